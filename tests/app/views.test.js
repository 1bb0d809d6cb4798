/** Checks that a widget and the `render` command make the same picture from a session. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { VIEW_NAMES, VIEWS } from '../../core/views';
import { readRun } from '../../electron/formats/images/runs';
import { button, downloaded, select, settle, tab, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW, testCases } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { quickSession, readJson, scratchFile, scratchFolder } from '../support/files';
import { relativeRms } from '../support/pictures';

const open = setUpServedApp();

async function render(flags, name = 'a.pfm') {
  const out = join(scratchFolder(), name);
  const { warnings } = await cliJson(['render', '--size', '24x16', '--out', out, ...flags]);
  return { ...(name.endsWith('.pfm') && readPfm(out)), out, warnings };
}

/** No value here is a default, so the pictures differ if either side ignores one. */
const SETTINGS = {
  geometry: { shape: 'box' },
  scale: 12,
  light: { theta: 50, phi: 10 },
  camera: { position: [1, 1, 2], target: [0, 0.1, 0], fov: 35 },
  cloud: { points: 3000, seed: 4, epsilon: 1, samples: 2, shadows: 'pcf', singleScattering: true },
  sphere: { modelSamples: 6, referenceSamples: 4, sampling: 'uniform', resolution: 32, seed: 5 },
  tracing: {
    samples: 4,
    resolution: 32,
    seed: 6,
    strategy: 'cosine',
    roulette: false,
    jitter: false,
    maxDepth: 3,
  },
  world: {
    objects: [{ name: 'Box', shape: { kind: 'geometry' } }],
    materials: [{ name: 'Wax', kind: 'rough' }],
    sharesLight: true,
    sharedLightAngle: 15,
  },
};

testCases(VIEW_NAMES, (view) => view === 'sphere-reference')(
  'render draws a saved session as the widget exports its view %s',
  async (view) => {
    const compare = { sides: [{ view }, { view }], mode: 'flip', resolution: 32 };
    const path = quickSession({ ...SETTINGS, view, compare });
    const { page } = await open([path], { width: 1000, height: 300 });
    await tab(page, VIEWS[view].hasWidget ? VIEWS[view].label : 'Compare');
    await settle(page);
    await button(page, 'Export the picture').click();
    await type(page, 'Width', '24');
    await type(page, 'Height', '16');
    await select(page, 'Format').selectOption('.exr');
    const exported = await readRun({
      path: await downloaded(page, () => button(page, 'Export').click()),
      name: view,
    });
    await page.keyboard.press('Control+s');
    await expect.poll(() => readJson(path).models, WAIT).toBeDefined();

    const rendered = await render([path, '--view', view, ...(view === 'scene' ? ['--no-denoise'] : [])]);
    expect(rendered.warnings).toEqual([]);
    expect(relativeRms(rendered, exported)).toBeLessThan(1e-4);
  },
);

test("render traces a session's reference with that session's seed", SLOW, async () => {
  const models = [{ kind: 'reference', path: 'reference', name: 'reference' }];
  const withSeed = (seed) =>
    quickSession({ view: 'sphere-model', models, reference: { photons: 2000, seed } });
  const [first, other, flagged] = [
    await render([withSeed(1)]),
    await render([withSeed(7)]),
    await render([withSeed(7), '--seed', 1]),
  ];
  expect(relativeRms(other, first)).toBeGreaterThan(1e-3);
  expect(flagged.linear).toEqual(first.linear);
});

test('ground truth ignores --renderer and --boundary model, and says so', SLOW, async () => {
  const walk = ['--view', 'random-walk', '--geometry', 'box', '--spp', 2];
  const [plain, hybrid] = [
    await render(walk),
    await render([...walk, '--renderer', 'hybrid', '--boundary', 'model', '--no-background']),
  ];
  expect(hybrid.warnings).toEqual([
    expect.stringMatching(/^--boundary: .*ground truth never uses a model/),
    '--no-background: it has no effect without --environment',
    expect.stringMatching(/^--renderer: .*ground truth is always path traced/),
  ]);
  expect(plain.linear.some((value, at) => at % 4 < 3 && value > 0)).toBe(true);
  expect(hybrid.linear).toEqual(plain.linear);
});

/** These pyramids have the same name, counts and bounds, and only their tips differ. */
const pyramid = (tip, name = 'mesh.obj') =>
  scratchFile(
    name,
    `v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv ${tip} 0.5 1\nf 4 3 2 1\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n`,
  );

test.each(['scene', 'cloud'])(
  'merge tells the meshes of --view %s apart by their content',
  SLOW,
  async (view) => {
    const quick = view === 'cloud' ? ['--points', 2000] : [];
    const run = async (mesh, seed) =>
      (await render(['--view', view, '--geometry', mesh, '--spp', 2, '--seed', seed, ...quick], 'run.exr'))
        .out;
    const [first, copy, other] = [
      await run(pyramid(0.2), 1),
      await run(pyramid(0.2, 'copy.obj'), 2),
      await run(pyramid(0.8), 3),
    ];
    const out = join(scratchFolder(), 'merged.exr');
    expect((await cliJson(['merge', first, copy, '--out', out])).seeds).toEqual([1, 2]);
    for (const earlier of [first, out]) {
      const { code, stderr } = await cli(['merge', earlier, other, '--out', join(scratchFolder(), 'b.exr')]);
      expect([code, stderr]).toEqual([
        2,
        expect.stringMatching(/run\.exr: it was made (from other meshes|with other settings)/),
      ]);
    }
  },
);

test('merge tells apart two scenes whose objects share the same meshes differently', SLOW, async () => {
  const [left, right] = [pyramid(0.2), pyramid(0.8)];
  const runs = [];
  for (const [seed, last] of [left, right].entries()) {
    const objects = [left, right, last].map((path) => ({ name: 'Pyramid', shape: { kind: 'mesh', path } }));
    const session = quickSession({ world: { objects, materials: [{ name: 'Grey', kind: 'matte' }] } });
    runs.push((await render([session, '--seed', seed + 1], 'run.exr')).out);
  }
  const { code, stderr } = await cli(['merge', ...runs, '--out', join(scratchFolder(), 'merged.exr')]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('it was made from other meshes')]);
});

test('the camera mode and the Appearance switch are undone, saved and opened again', SLOW, async () => {
  const path = quickSession({ view: 'scene', geometry: { shape: 'box' } });
  const pressed = (page) =>
    expect.poll(
      () => Promise.all(['Fly', 'Appearance'].map((name) => button(page, name).getAttribute('aria-pressed'))),
      WAIT,
    );
  const { page } = await open([path]);
  for (const name of ['Fly', 'Appearance']) await button(page, name).click();
  await pressed(page).toEqual(['true', 'true']);
  await page.keyboard.press('Control+s');
  await expect
    .poll(() => readJson(path), WAIT)
    .toMatchObject({ cameraMode: 'fly', materialMode: 'appearance' });
  await page.keyboard.press('Control+z');
  await pressed(page).toEqual(['true', 'false']);
  await page.keyboard.press('Control+z');
  await pressed(page).toEqual(['false', 'false']);
  await pressed((await open([path])).page).toEqual(['true', 'true']);
});
