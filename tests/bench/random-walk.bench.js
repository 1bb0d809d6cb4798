import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bvhMeshOf } from '../../core/geometry/bvh-mesh';
import { presetMaterial } from '../../core/optics/material';
import { luminance } from '../../core/optics/rgb';
import { lightDirection } from '../../core/session/lighting';
import { DEFAULT_SESSION } from '../../core/session/session';
import { readGeometry } from '../../electron/services/read-geometry';
import { CLI, cliJson, readPfm } from '../support/cli';
import { scratchFolder } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { renderScene } from '../support/render';
import { assetsWith, MESH, sceneOf } from '../support/scenes';
import { efficiencyOf } from './support/efficiency';
import { BUNNY, BUST } from './support/inputs';
import { commandOf, hasBlender, hasCommit, runBlender, runNode } from './support/programs';
import { against, duration, percent, report } from './support/report';

const gpu = setUpGpu();
/** The last commit whose walk finds the light only by chance. */
const PLAIN_WALK = '899aaa2';
const [SCALE, SIZE, SAMPLES, SEEDS] = [30, 256, 32, [1, 2]];
const { camera, light } = DEFAULT_SESSION;

/** Noise is that of the luminance, as `render` reports it, over the pixels that are not the `background`. */
function compare(label, [ours, theirs], background, target) {
  const values = (colours) =>
    Array.from({ length: SIZE * SIZE }, (_, k) => luminance(colours.slice(3 * k, 3 * k + 3))).filter(
      (_, k) => ours[0].picture.linear[4 * k] !== background,
    );
  const [we, they] = [ours, theirs].map((runs) => efficiencyOf(runs, values));
  const difference = we.level / they.level - 1;
  const times = `${duration(we.seconds)} against ${duration(they.seconds)}, ${against(they.seconds / we.seconds, target)}`;
  report([`${label}, to 1% RMS error: ${times}; the means differ by ${percent(difference)}`], gpu.driver());
  return Math.abs(difference);
}

/** Each run is a new process, so its time has all the work that depends on the light or the material. */
function renderWith(command, flags, seed) {
  const out = join(scratchFolder(), 'walk.pfm');
  const common = ['--view', 'random-walk', '--scale', SCALE, '--size', `${SIZE}x${SIZE}`, '--spp', SAMPLES];
  const args = ['render', ...common, ...flags, '--seed', seed, '--out', out, '--json'];
  return { seconds: runNode(command, ...args.map(String)).seconds.render, picture: readPfm(out) };
}

/** Flat-shaded, with the caps that the random walk puts over the mesh's holes. */
function closedFaces(mesh) {
  const { positions: corners } = bvhMeshOf(mesh);
  const vertices = Array.from({ length: corners.length / 4 }, (_, k) => [
    ...corners.subarray(4 * k, 4 * k + 3),
  ]);
  return {
    vertices,
    faces: Array.from({ length: vertices.length / 3 }, (_, k) => [3 * k, 3 * k + 1, 3 * k + 2]),
  };
}

/** The diffuse boundary reflects nothing back inside, as with an index of 1. */
async function exported(preset) {
  const script = join(scratchFolder(), 'material.py');
  await cliJson([
    'export',
    '--to',
    'blender',
    '--preset',
    preset,
    '--ior',
    1,
    '--scale',
    SCALE,
    '--out',
    script,
  ]);
  return script;
}

describe.each([
  ['bunny', 'skin1', BUNNY],
  ['bunny', 'marble', BUNNY],
  ['bust', 'skin1', BUST],
  ['bust', 'marble', BUST],
])('the %s of %s', (name, preset, path) => {
  test.skipIf(!hasCommit(PLAIN_WALK)).each([
    ['the default light', ['--theta', light.theta, '--phi', light.phi], 100],
    ['forest', ['--environment', 'forest', '--no-background'], 15],
  ])('under %s, against the plain walk', (lit, flags, target) => {
    const runs = [[], []];
    // The two take turns, since the machine's speed drifts.
    for (const seed of SEEDS)
      for (const [k, command] of [CLI, commandOf(PLAIN_WALK)].entries())
        runs[k].push(renderWith(command, ['--geometry', path, '--preset', preset, ...flags], seed));
    expect(
      compare(`The ${name} of ${preset} under ${lit}, against ${PLAIN_WALK}`, runs, 0, target),
    ).toBeLessThan(0.06);
  });

  test.skipIf(!hasBlender).each([
    ['a sun', 'volume', 30],
    ['white', 'volume', 1.5],
    ['white', 'subsurface shader', 0.7],
  ])("under %s, against Cycles' %s", async (lit, method, target) => {
    const { mesh } = (await readGeometry({ path, name })).surface;
    const [material, isVolume, hasSun] = [presetMaterial(preset), method === 'volume', lit === 'a sun'];
    const background = hasSun ? 0 : 1;
    const world = sceneOf({
      objects: [{ shape: MESH }],
      materials: [{ kind: isVolume ? 'smooth' : 'diffuse' }],
      background: [background, background, background],
      sharesLight: hasSun,
    });
    const scene = {
      world,
      material,
      scale: SCALE,
      size: SIZE,
      assets: assetsWith({ ...mesh, normals: undefined }),
    };
    const ours = [];
    for (const seed of SEEDS)
      ours.push(await renderScene(gpu, { ...scene, tracing: { samples: SAMPLES, maxDepth: 100, seed } }));

    const [sigmaA, sigmaS] = [material.sigmaA, material.sigmaS].map((rgb) => rgb.map((each) => SCALE * each));
    const theirs = runBlender('walk.py', {
      ...closedFaces(mesh),
      ...(isVolume ? { sigmaA, sigmaS, ior: material.ior } : { script: await exported(preset) }),
      ...(hasSun && { sun: { direction: lightDirection(light), diameter: 2 * world.sharedLightAngle } }),
      camera,
      size: SIZE,
      samples: SAMPLES,
    });

    const label = `The ${name} of ${preset} under ${lit}, against Cycles' ${method}`;
    // The shader draws a darker picture than any of the app's boundaries, so its time is only a guide.
    expect(compare(label, [ours, theirs], background, target)).toBeLessThan(
      !isVolume ? 0.2 : hasSun ? 0.06 : 0.02,
    );
  });
});
