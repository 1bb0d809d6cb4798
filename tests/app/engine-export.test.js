/** The real-time techniques on the command line and in the app: their flags, their ranking and their exports. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode as decodePng } from 'fast-png';
import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { readRun } from '../../electron/formats/images/runs';
import { button, command, dotCount, downloaded, select, settle, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { quickSession, readJson, scratchFolder } from '../support/files';
import { dipole, fresnel, integrate, meanEntering } from '../support/optics';
import { relativeRms } from '../support/pictures';

const open = setUpServedApp();
const scratchPath = (name) => join(scratchFolder(), name);
const SKIN = presetMaterial('skin1');

test('the kernel is the profile integrated over the strip of each tap', async () => {
  const flags = ['--preset', 'skin1', '--scale', 500, '--taps', 11, '--rank', 2, '--lut-size', 8];
  const kernel = await cliJson(['export', '--to', 'kernel', ...flags]);
  expect(kernel.warnings).toEqual(['--lut-size: it has no effect on the kernel of dipole']);
  expect(kernel.offsets).toHaveLength(11);
  expect(kernel.offsets.map((offset, tap) => offset + kernel.offsets[10 - tap])).toEqual(Array(11).fill(0));
  for (const c of [0, 1, 2]) {
    const { within } = dipole(SKIN, c);
    const withinStrip = (x) =>
      (Math.sign(x) * integrate((angle) => within(Math.abs(x) / Math.cos(angle)), 0, Math.PI / 2)) / Math.PI;
    expect(kernel.total[c] / within(1e4)).toBeCloseTo(1, 3);
    for (const [tap, weight] of kernel.weights.entries())
      expect(weight[c]).toBeCloseTo(
        (withinStrip(kernel.edges[tap + 1]) - withinStrip(kernel.edges[tap])) / within(1e4),
        3,
      );
    expect(kernel.corrections[0].reduce((sum, weight) => sum + weight[c], 0)).toBeCloseTo(0, 6);
  }
});

test('the GLSL and HLSL arrays hold the numbers of the JSON', SLOW, async () => {
  for (const [extension, vector] of [
    ['glsl', 'vec3'],
    ['hlsl', 'float3'],
  ]) {
    const out = scratchPath(`kernel.${extension}`);
    const flags = ['--model', 'reference', '--photons', 5000, '--taps', 7, '--rank', 1, '--out', out];
    const { total, offsets, weights } = await cliJson(['export', '--to', 'kernel', ...flags]);
    const text = readFileSync(out, 'utf8');
    expect(text).toContain(`${vector} SSS_WEIGHTS[7]`);
    expect(text).toMatch(/^\/\/ offsets: In mm/m);
    const numbers = text.replaceAll(/\/\/.*/g, '').match(/-?\d\.\d+e[+-]\d+/g);
    expect(numbers.map((each) => Math.fround(each))).toEqual([total, offsets, weights].flat(2));
  }
});

test('the table, read by its conventions, gives the picture of the pre-integrated view', SLOW, async () => {
  const [exr, png, picture] = ['lut.exr', 'lut.png', 'a.pfm'].map(scratchPath);
  const flags = ['--preset', 'skin1', '--scale', 6, '--lut-size', 16, '--integration', 'ring'];
  const { maxRadius, minRadius, conventions } = await cliJson([
    'export',
    '--to',
    'lut',
    ...flags,
    '--out',
    exr,
  ]);
  await cliJson(['export', '--to', 'lut', ...flags, '--out', png]);
  const view = [
    '--view',
    'pre-integrated',
    '--geometry',
    'sphere',
    '--curvature',
    'baked',
    '--no-transmission',
  ];
  await cliJson([
    'render',
    ...view,
    ...flags,
    '--theta',
    100,
    '--fov',
    0.1,
    '--spp',
    1,
    '--size',
    '1x1',
    '--out',
    picture,
  ]);

  // `readRun` gives the bottom row first.
  const { linear } = await readRun({ path: exr, name: 'lut' });
  const u = 0.5 + 0.5 * Math.cos((100 * Math.PI) / 180);
  const v = Math.log(maxRadius / 3) / Math.log(maxRadius / minRadius);
  const tent = (texel, at) => Math.max(1 - Math.abs(texel + 0.5 - 16 * at), 0);
  const exit = (1 - fresnel(1, SKIN.ior)) / (Math.PI * meanEntering(SKIN.ior));
  for (const c of [0, 1, 2]) {
    let value = 0;
    for (let texel = 0; texel < 256; texel++)
      value += tent(texel % 16, u) * tent(texel >> 4, v) * linear[4 * texel + c];
    expect((exit * value) / readPfm(picture).linear[c]).toBeCloseTo(1, 2);
  }

  const { data, text } = decodePng(readFileSync(png));
  const topRight = linear[4 * 255];
  expect(data[3 * 15]).toBe(Math.round(255 * (1.055 * topRight ** (1 / 2.4) - 0.055)));
  for (const header of [text.Description, readFileSync(exr, 'latin1')])
    expect(header).toContain(conventions.v);
});

test.each([
  [['--to', 'lut'], /--out: the table is an image/],
  [['--to', 'kernel', '--out', 'kernel.png'], /must end in \.json or \.glsl or \.hlsl/],
])('export %j is refused', async (flags, message) => {
  const { code, stderr } = await cli(['export', ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a technique's flags change its picture, and warn in another view", SLOW, async () => {
  const render = async (...flags) => {
    const out = scratchPath('a.pfm');
    const { warnings } = await cliJson([
      'render',
      '--geometry',
      'box',
      '--size',
      '16x16',
      '--spp',
      1,
      '--out',
      out,
      ...flags,
    ]);
    return { ...readPfm(out), warnings };
  };
  const plain = await render('--view', 'screen-space', '--taps', 7);
  expect(plain.warnings).toEqual(['--taps: it has no effect without --view separable']);
  for (const flags of [['--disc-samples', 4], ['--renormalize']])
    expect(relativeRms(await render('--view', 'screen-space', ...flags), plain)).toBeGreaterThan(0.01);
});

test('compare gives each view its error and its frame time', SLOW, async () => {
  const views = ['cloud', 'separable'].flatMap((view) => ['--view', view]);
  const { models } = await cliJson([
    'compare',
    ...views,
    '--geometry',
    'box',
    '--points',
    5000,
    '--size',
    '16x16',
    '--spp',
    16,
  ]);
  expect(Object.keys(models)).toEqual(['dipole', 'dipole/separable']);
  expect(models['dipole/separable'].total).toBeCloseTo(models.dipole.total, 1);
  for (const { frameMs } of Object.values(models)) expect(frameMs).toBeGreaterThan(0);
});

test(
  'the app opens a technique, exports the kernel of the command line, and ranks it with its time',
  SLOW,
  async () => {
    const compare = { sides: [{ view: 'cloud' }, { view: 'random-walk' }], resolution: 32 };
    const session = quickSession({
      geometry: { shape: 'box' },
      material: SKIN,
      compare,
      tracing: { samples: 8 },
    });
    const { page } = await open([session], { width: 1000, height: 600 });
    await command(page, 'Separable');
    await settle(page);
    await button(page, 'Export the kernel…').click();
    const dialog = page.getByRole('dialog');
    await type(dialog, 'Taps', '9');
    await select(dialog, 'Format').selectOption('.json');
    await expect.poll(() => dotCount(dialog), WAIT).toBe(15);
    const saved = readJson(await downloaded(page, () => button(dialog, 'Save…').click()));
    expect(
      await cliJson([
        'export',
        '--to',
        'kernel',
        '--model',
        saved.model,
        '--preset',
        'skin1',
        '--scale',
        saved.scale,
        '--taps',
        9,
      ]),
    ).toMatchObject(saved);
    await button(dialog, 'Close').click();

    await button(page, 'Compare with the random walk').click();
    const rows = page.getByRole('table', { name: 'Errors of the models' }).locator('tbody tr');
    for (const label of ['Point Cloud', 'Screen Space', 'Separable', 'Pre-integrated'])
      await expect.poll(() => rows.filter({ hasText: label }).first().textContent(), WAIT).toMatch(/±.* ms$/);
  },
);
