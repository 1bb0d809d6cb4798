import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { luminances } from '../../core/monte-carlo/estimate';
import { isFirst, SLOW, testCases } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { quickSession, scratchFolder } from '../support/files';

const SPHERE = ['--geometry', 'sphere', '--preset', 'skin1', '--scale', 10, '--theta', 60];
const SMALL = [...SPHERE, '--size', '24x24'];

async function rendered(args, name = 'a.pfm') {
  const out = join(scratchFolder(), name);
  const result = await cliJson(['render', ...args, '--out', out]);
  return { ...result, out, values: name.endsWith('.pfm') && luminances(readPfm(out).linear) };
}

const distance = (a, b) => Math.hypot(...a.map((value, at) => value - b[at])) / Math.hypot(...b);
const sum = (values) => values.reduce((total, value) => total + value, 0);

test.each([['random-walk', '--light-angle', 0], ['sphere-model'], ['sphere-reference', '--backend', 'cpu']])(
  'the noise of %s matches the difference between two seeds',
  SLOW,
  async (...view) => {
    const args = [...SPHERE, '--size', '48x48', '--spp', 16, '--view', ...view];
    const [first, second] = [await rendered(args), await rendered([...args, '--seed', 2])];
    expect(first.samples).toBe(16);
    const scatter = distance(first.values, second.values) / Math.SQRT2;
    expect(Math.abs(first.noise / scatter - 1)).toBeLessThan(0.25);
  },
);

test(
  '--noise gives the same bytes twice, --seconds uses its time, and merge weighs both by their real samples',
  SLOW,
  async () => {
    const args = [...SMALL, '--view', 'sphere-reference'];
    const [first, again] = [
      await rendered([...args, '--noise', '15%'], 'a.exr'),
      await rendered([...args, '--noise', 0.15], 'a.exr'),
    ];
    expect(first.noise).toBeLessThanOrEqual(0.15);
    expect(first.noise).toBeGreaterThan(0.1);
    expect(readFileSync(again.out).equals(readFileSync(first.out))).toBe(true);

    const timed = await rendered([...args, '--seconds', 2, '--seed', 2], 'b.exr');
    expect(timed.seconds.render).toBeGreaterThan(1.4);
    const merged = await cliJson(['merge', first.out, timed.out, '--out', join(scratchFolder(), 'c.exr')]);
    expect(merged.samples).toBe(first.samples + timed.samples);
  },
);

test('one sample gives no noise estimate, and --noise has no effect on the cloud', SLOW, async () => {
  expect((await rendered([...SMALL, '--view', 'sphere-model', '--spp', 1])).noise).toBeNull();
  const cloud = await rendered([...SMALL, '--points', 2000, '--noise', 0.1]);
  expect(cloud.noise).toBeUndefined();
  expect(cloud.warnings).toEqual([expect.stringMatching(/^--noise: it has no effect/)]);
});

test('compare on a sphere, with 32 samples, gives the figures of converged pictures', SLOW, async () => {
  const args = [...SPHERE, '--size', '64x64'];
  const model = await rendered([...args, '--view', 'sphere-model', '--spp', 1024]);
  const truth = await rendered([...args, '--view', 'sphere-reference', '--spp', 256]);
  const rms = Math.sqrt(
    (distance(model.values, truth.values) ** 2 - truth.noise ** 2) / (1 - truth.noise ** 2),
  );
  const total = sum(model.values) / sum(truth.values) - 1;

  const views = ['--view', 'cloud', '--view', 'sphere-model'];
  const result = await cliJson(['compare', ...args, ...views, '--points', 20_000, '--spp', 32]);
  expect(result).toMatchObject({ truth: { samples: 32 }, warnings: [] });
  expect(Object.keys(result.models)).toEqual(['dipole', 'dipole/sphere-model']);
  for (const [name, error] of Object.entries(result.models)) {
    expect(Math.abs(error.rms - rms), name).toBeLessThan(0.02);
    expect(Math.abs(error.total - total), name).toBeLessThan(0.02);
    // The lower bound catches NaN, which JSON writes as null and which would pass the upper bound.
    expect(Math.min(error.rmsUncertainty, error.totalUncertainty), name).toBeGreaterThan(0);
    expect(Math.max(error.rmsUncertainty, error.totalUncertainty), name).toBeLessThan(0.02);
  }
});

test(
  'a wide light is the same for the cloud and the path tracer, and the sheet holds what was measured',
  SLOW,
  async () => {
    const out = join(scratchFolder(), 'sheet.pfm');
    const args = [...SMALL, '--points', 2000, '--light-angle', 60, '--spp', 16, '--out', out];
    const { models } = await cliJson(['compare', ...args, '--view', 'cloud', '--view', 'sphere-model']);
    const sheet = readPfm(out);
    expect([sheet.width, sheet.height]).toEqual([72, 48]);
    const cell = (column, row) =>
      luminances(sheet.linear).filter(
        (_, at) => Math.floor((at % 72) / 24) === column && Math.floor(at / 72 / 24) === 1 - row,
      );
    expect(sum(cell(1, 0)) / sum(cell(0, 0)) - 1).toBeCloseTo(models.dipole.total, 4);
    expect(sum(cell(1, 1)) / sum(cell(0, 0))).toBeCloseTo(models.dipole.total, 4);

    const traced = await rendered([
      ...SMALL,
      '--view',
      'scene',
      '--boundary',
      'model',
      '--surface',
      'none',
      '--light-angle',
      60,
      '--spp',
      2048,
    ]);
    for (const column of [1, 2]) expect(distance(cell(column, 0), traced.values)).toBeLessThan(0.06);
  },
);

test("compare prints a ranking of the models, labels a PNG, and leaves out a session's gobo", async () => {
  const out = join(scratchFolder(), 'sheet.png');
  const session = quickSession({
    geometry: { shape: 'box' },
    lighting: { mode: 'filtered' },
    light: { theta: 30, phi: 0 },
  });
  const models = ['--model', 'single-scattering', '--model', 'dipole'];
  const { code, stdout, stderr } = await cli([
    'compare',
    session,
    ...models,
    '--size',
    '32x32',
    '--spp',
    8,
    '--out',
    out,
  ]);
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(
    /^Model +RMS error +Error of total +Frame time\ndipole +[\d.]+% ± [\d.]+ .* ms\nsingle-scattering .*\nGround truth has [\d.]+% noise after 8 samples/,
  );
  expect(stderr).toMatch(/gobo is left out/);
  expect(decode(readFileSync(out))).toMatchObject({ width: 3 * 256, height: 2 * (256 + 44) });
});

testCases(
  [
    [['--view', 'random-walk'], /--view: random-walk shows no model/],
    [['--view', 'sphere-model', '--geometry', 'box'], /--geometry: .* only the sphere/],
    [['--filter', 'checker'], /--filter: the random walk cannot/],
    [['--surface', 'ggx'], /--surface: the random walk cannot/],
    [['--spp', 1], /--spp: .* at least 2/],
    [['--noise', 0], /--noise: 0 is outside/],
    [['--model', 'dipoel'], /--model: 'dipoel' is neither/],
  ],
  isFirst,
)('compare refuses %j', async (args, message) => {
  const out = join(scratchFolder(), 'sheet.png');
  const { code, stderr } = await cli(['compare', ...args, '--out', out]);
  expect([code, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});
