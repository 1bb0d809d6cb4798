/** Checks each flag's effect on a picture, against a closed form where there is one. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import { decode } from 'fast-png';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SLOW } from '../support/cases';
import { CLI, cli, cliJson, readPfm } from '../support/cli';
import { readJson, ROOT, scratchFile, scratchFolder } from '../support/files';
import { BOX, gltfDocument } from '../support/geometry-files';
import { hdrOf } from '../support/image-files';
import { boxObj } from '../support/meshes';
import { modelText } from '../support/models';
import { channelOf, mean, relativeRms } from '../support/pictures';
import { brokenPromises } from '../support/releases';
import { expectWithin } from '../support/statistics';

/** Renders, and expects no warning. Each part is a file's path, or flags and values separated by spaces. */
async function renderTo(name, parts) {
  const out = join(scratchFolder(), name);
  const words = parts.flatMap((part) => (part.startsWith('--') ? part.split(' ') : [part]));
  expect((await cliJson(['render', '--size', '16x16', ...words, '--out', out])).warnings).toEqual([]);
  return out;
}

const render = async (...parts) => readPfm(await renderTo('picture.pfm', parts));
const reds = async (...parts) => channelOf(await render(...parts), 0);
const deviation = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));

function expectAllWithin(values, expected, share) {
  for (const value of [Math.min(...values), Math.max(...values)]) expectWithin(value, expected, share);
}

const sessionOf = (session) => scratchFile('scene.bsx', JSON.stringify({ bssrdfExplorer: 1, ...session }));

/** A model with a reflectance of 0.5 and a Gaussian profile about 1 mm wide, whatever the material is. */
const halfModel = () =>
  scratchFile('half.bssrdf', modelText('float r = distance(Xi, Xo);\nreturn vec3(0.5 * exp(-r * r) / PI);'));

describe('the scene', SLOW, () => {
  const MATTE = { name: 'Grey', kind: 'matte', color: [0.5, 0.5, 0.5] };
  const FLOOR = { name: 'Floor', shape: { kind: 'plane' }, size: [100, 1, 100] };
  const ROOF = { ...FLOOR, name: 'Roof', position: [0, 2, 0] };
  const SUN = { name: 'Sun', kind: 'directional', theta: 90, phi: 90, angle: 0 };
  /** The radiance of MATTE under an irradiance of 1. */
  const LIT = 0.5 / Math.PI;
  const floorScene = (world, fov = 2) =>
    sessionOf({
      camera: { position: [0, 1, 0.001], fov },
      world: { objects: [FLOOR], materials: [MATTE], ...world },
    });
  /** A furnace seen from inside: the wall emits a radiance of 1, and each bounce adds half as much as the last. */
  const FURNACE = {
    camera: { position: [0, 0, 0.1], fov: 30 },
    world: {
      objects: [{ name: 'Room', shape: { kind: 'sphere' } }],
      materials: [{ ...MATTE, emission: [1, 1, 1] }],
    },
  };

  test('--all-lights removes the noise of light selection, and keeps the mean', async () => {
    const scene = floorScene({ lights: [SUN, { ...SUN, theta: 30, intensity: 3 }] });
    const expected = LIT * (1 + 3 * Math.sin(Math.PI / 6));
    expectAllWithin(await reds(scene, '--spp 1 --all-lights'), expected, 1e-3);
    const chosen = await reds(scene, '--spp 1');
    expectWithin(mean(chosen), expected, 0.05);
    expect(deviation(chosen)).toBeGreaterThan(0.1 * expected);
  });

  test('--strategy changes the noise of a glossy metal, but not its mean', async () => {
    const metal = { name: 'Metal', color: [1, 1, 1], metallic: 1, roughness: 0.5 };
    const scene = floorScene({ materials: [metal], background: [1, 1, 1] });
    const noise = [];
    for (const strategy of ['bsdf', 'cosine', 'uniform']) {
      const values = await reds(scene, `--spp 256 --strategy ${strategy}`);
      // 0.916 is the albedo of GGX with α = 0.25 at normal incidence.
      expectWithin(mean(values), 0.916, 0.03);
      noise.push(deviation(values));
    }
    expect(noise[1]).toBeGreaterThan(1.2 * noise[0]);
    expect(noise[2]).toBeGreaterThan(1.2 * noise[1]);
  });

  test('--max-depth truncates the series of bounces, and Russian roulette adds noise but no bias', async () => {
    const scene = sessionOf(FURNACE);
    const series = (depth) => 2 - 2 ** -depth;
    expectAllWithin(await reds(scene, '--spp 16 --max-depth 7 --no-roulette'), series(7), 1e-3);
    expectAllWithin(await reds(scene, '--spp 16 --max-depth 6 --roulette-depth 7'), series(6), 1e-3);
    const ended = await reds(scene, '--spp 16 --max-depth 7 --roulette-depth 1');
    expectWithin(mean(ended), series(7), 0.03);
    expect(deviation(ended)).toBeGreaterThan(0.02);
  });

  test('beyond --shadow-depth, light passes through a roof', async () => {
    const scene = floorScene({ objects: [FLOOR, ROOF], lights: [SUN] });
    expect(Math.max(...(await reds(scene, '--spp 1 --max-depth 1 --shadow-depth 1')))).toBe(0);
    expectAllWithin(await reds(scene, '--spp 1 --max-depth 1 --shadow-depth 0'), LIT, 1e-3);
  });

  test('--effects makes the edge of a shadow hard or soft', async () => {
    const objects = [FLOOR, { ...ROOF, position: [50, 2, 0] }];
    const scene = floorScene({ objects, lights: [{ ...SUN, angle: 20 }] });
    const sidesOf = async (effects) => {
      const picture = await render(scene, `--renderer hybrid --buffer shadow --spp 64 --effects ${effects}`);
      return [-1, 1].map((side) => mean(channelOf(picture, 0, (x) => side * x > 0.2)));
    };
    expect(await sidesOf('sharp')).toEqual([expect.closeTo(1, 3), expect.closeTo(0, 3)]);
    // The picture is a small part of the penumbra, where the roof hides half of the light.
    for (const share of await sidesOf('sampled')) expectWithin(share, 0.5, 0.08);
  });

  test('--no-rasterize finds the depths that rasterizing does', async () => {
    const box = scratchFile('box.obj', boxObj([1, 1, 1]));
    const flags = ['--view scene --renderer hybrid --buffer depth --camera 1,1,2 --fov 45 --geometry', box];
    const traced = await render(...flags, '--no-rasterize');
    expect(relativeRms(traced, await render(...flags))).toBeLessThan(1e-3);
    // The middle ray meets the front face a quarter of the way from the origin to the camera.
    const middle = channelOf(traced, 0, (x, y) => Math.max(Math.abs(x), Math.abs(y)) < 0.1);
    expectWithin(mean(middle), 0.75 * Math.sqrt(6), 0.01);
  });

  test("--no-denoise overrides a saved session's denoiser", async () => {
    const scene = sessionOf({ ...FURNACE, models: [], exposure: -2, tracing: { denoise: true } });
    const levels = async (...flags) => {
      const path = await renderTo('picture.png', [scene, '--spp 2 --roulette-depth 1', ...flags]);
      const { data, channels } = decode(readFileSync(path));
      return Array.from(data).filter((_, k) => k % channels === 0);
    };
    const [filtered, plain] = [await levels(), await levels('--no-denoise')];
    expect(deviation(plain)).toBeGreaterThan(2 * deviation(filtered));
    expectWithin(mean(plain), mean(filtered), 0.08);
  });

  test('--light-angle is the radius of the disc that a mirror shows', async () => {
    const mirror = { name: 'Mirror', color: [1, 1, 1], metallic: 1, roughness: 0 };
    const scene = floorScene({ materials: [mirror] }, 60);
    for (const degrees of [12, 24]) {
      const values = await reds(scene, `--spp 64 --theta 90 --phi 90 --light-angle ${degrees}`);
      const angle = (degrees * Math.PI) / 180;
      const radiance = 1 / (Math.PI * Math.sin(angle) ** 2);
      const covered = (Math.PI / 4) * (Math.tan(angle) / Math.tan(Math.PI / 6)) ** 2;
      expectWithin(Math.max(...values), radiance, 0.06);
      expectWithin(mean(values), radiance * covered, 0.06);
    }
  });

  test('--boundary chooses the BSDF of the surface', async () => {
    const face = (flags, ...files) =>
      reds(`--view scene --geometry box --fov 2 --ior 1.5 --spp 256 ${flags}`, ...files).then(mean);
    const black = '--sigma-a 10 --sigma-s 0';
    // A smooth boundary reflects the Fresnel fraction of the environment, and nothing of a light to the side.
    expectWithin(await face(`${black} --boundary smooth --environment white`), 0.04, 0.06);
    expect(await face(`${black} --boundary smooth --theta 30`)).toBe(0);
    expect(await face(`${black} --boundary rough --theta 30`)).toBeGreaterThan(1e-3);
    // A clear box would show the black behind it, but a diffuse boundary scatters the light from the side.
    expect(await face('--sigma-a 0 --sigma-s 0 --boundary diffuse --theta 90')).toBeGreaterThan(0.01);
    const modelled = await face(`${black} --boundary model --environment white --model`, halfModel());
    expectWithin(modelled, 0.04 + 0.96 * 0.5, 0.03);
  });

  test('--clip chooses the animation', async () => {
    const document = gltfDocument(BOX);
    const [node] = document.getRoot().listScenes()[0].listChildren();
    const accessor = (type, ...values) =>
      document
        .createAccessor()
        .setType(type)
        .setArray(Float32Array.from(values))
        .setBuffer(document.getRoot().listBuffers()[0]);
    for (const x of [-3, 3]) {
      const sampler = document
        .createAnimationSampler()
        .setInput(accessor('SCALAR', 0, 2))
        .setOutput(accessor('VEC3', 0, 1, 0, x, 1, 0));
      const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath('translation');
      document.createAnimation().addSampler(sampler).addChannel(channel.setSampler(sampler));
    }
    const file = scratchFile('moving.glb', await new NodeIO().writeBinary(document));
    for (const [clip, side] of [-1, 1].entries()) {
      const picture = await render(file, `--renderer hybrid --buffer material --time 1 --clip ${clip}`);
      const [towards, away] = [side, -side].map((sign) => mean(channelOf(picture, 0, (x) => sign * x > 0)));
      expect([towards > 0.1, away]).toEqual([true, 0]);
    }
  });
});

describe('the point cloud', SLOW, () => {
  const FACE = '--geometry box --points 2000 --fov 2 --ior 1';
  const blackModel = () => scratchFile('black.bssrdf', modelText('return vec3(0);'));

  test('--display irradiance shows dots as bright as a white matte surface', async () => {
    const dots = await reds(FACE, '--display irradiance --theta 60');
    expectWithin(Math.max(...dots), 0.5 / Math.PI, 0.01);
    expect(Math.min(...dots)).toBeLessThan(0.05);
  });

  test('--shadows off lets light through a blocker, and every other mode does not', async () => {
    const mesh = scratchFile('two.obj', boxObj([1, 1, 0.1]) + boxObj([0.3, 0.3, 0.05], [0.3, 0, 0.35]));
    const flags = ['--geometry', mesh, '--points 2000 --fov 2 --ior 1 --theta 45 --model', halfModel()];
    expectWithin(mean(await reds(...flags, '--shadows off')), (0.5 * Math.SQRT1_2) / Math.PI, 0.03);
    for (const mode of ['offset', 'pcf', 'jittered'])
      expect(mean(await reds(...flags, `--shadows ${mode}`)), mode).toBeLessThan(0.002);
  });

  test('a smaller --epsilon comes closer to the sum of every point', async () => {
    const at = (epsilon) => render(`--geometry box --points 2000 --theta 100 --scale 8 --epsilon ${epsilon}`);
    const exact = await at(0);
    const [fine, coarse] = [relativeRms(await at(0.1), exact), relativeRms(await at(4), exact)];
    expect(fine).toBeLessThan(0.01);
    expect(coarse).toBeGreaterThan(3 * fine);
  });

  test('--single-scattering adds what a half-space scatters once', async () => {
    const flags = [FACE, '--sigma-a 1 --sigma-s 3 --theta 60 --spp 16 --model', blackModel()];
    expect(Math.max(...(await reds(...flags)))).toBe(0);
    // Chandrasekhar: albedo · phase function · μi / (μi + μo).
    const expected = (0.75 / (4 * Math.PI)) * (0.5 / 1.5);
    expectWithin(mean(await reds(...flags, '--single-scattering')), expected, 0.03);
  });

  test("--reduced-radiance adds the environment, dimmed by Beer's law", async () => {
    const flags = [FACE, '--sigma-a 0.1 --sigma-s 0.05 --scale 10 --environment white --model', blackModel()];
    expect(Math.max(...(await reds(...flags)))).toBe(0);
    expectAllWithin(await reds(...flags, '--reduced-radiance'), Math.exp(-1.5), 0.01);
  });

  test('--no-background leaves the object as it is, on black', async () => {
    const flags = ['--geometry box --points 2000 --fov 60 --ior 1 --environment white --model', halfModel()];
    const picture = await render(...flags, '--no-background');
    const offCentre = (x, y) => Math.max(Math.abs(x), Math.abs(y));
    expectAllWithin(
      channelOf(picture, 0, (x, y) => offCentre(x, y) < 0.2),
      0.5,
      0.03,
    );
    expect(Math.max(...channelOf(picture, 0, (x, y) => offCentre(x, y) > 0.7))).toBe(0);
  });

  test('--rotation of the environment equals orbiting the camera the other way', async () => {
    const sky = scratchFile(
      'sky.hdr',
      hdrOf(16, 8, (x) => [1 + x, 4, 16 - x]),
    );
    const flags = ['--geometry box --points 2000 --fov 60 --environment', sky];
    const turned = await render(...flags, '--rotation 90');
    expect(relativeRms(turned, await render(...flags, '--camera -2.6,0,0'))).toBeLessThan(0.02);
    expect(relativeRms(turned, await render(...flags))).toBeGreaterThan(0.2);
  });
});

test('--check finds a model that returns more light than it gets', SLOW, async () => {
  const model = scratchFile('bright.bssrdf', modelText('return vec3(exp(-distance(Xi, Xo)));'));
  const { checks } = await cliJson(['info', model, '--check']);
  expect(checks.filter(({ passed }) => passed === false).map(({ name }) => name)).toEqual(['Energy']);
});

test('--threads changes nothing in the result', async () => {
  const traced = async (threads) =>
    (await cliJson(['profile', '--reference', '--bins', 4, '--photons', '30k', '--threads', threads])).curves;
  const alone = await traced(1);
  expect(Math.min(...alone.reference.total)).toBeGreaterThan(0.1);
  expect(brokenPromises(await traced(3), alone, { tolerance: 1e-9 })).toEqual([]);
});

test('--port is where the app is served, and one that is taken is refused', async () => {
  const holder = createServer();
  await once(holder.listen(0, '127.0.0.1'), 'listening');
  const { port } = holder.address();
  const refused = await cli(['serve', '--port', port]);
  await once(holder.close(), 'close');
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining(`port ${port} is in use`)]);

  const server = spawn(process.execPath, [CLI, 'serve', '--port', port, '--json']);
  onTestFinished(() => void server.kill());
  const { url } = JSON.parse((await once(server.stdout, 'data'))[0]);
  expect(new URL(url).port).toBe(String(port));
  expect(await (await fetch(url)).text()).toContain('<title>BSSRDF Explorer</title>');
});

test("--version prints the package's version", async () => {
  expect((await cli(['--version'])).stdout).toBe(`${readJson(join(ROOT, 'package.json')).version}\n`);
});
