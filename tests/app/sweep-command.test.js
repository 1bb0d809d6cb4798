import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sumOf } from '../../core/numbers';
import { SLOW } from '../support/cases';
import { cli, cliJson } from '../support/cli';
import { scratchFile, scratchFolder } from '../support/files';
import { modelText } from '../support/models';

const ONE_MEDIUM = ['--albedos', 0.8, '--gs', 0.5, '--iors', 1.3];

test('sweep agrees with the errors worked out from the curves of profile', SLOW, async () => {
  const models = ['--model', 'dipole', '--model', 'normalized-diffusion'];
  const swept = await cliJson(['sweep', ...models, ...ONE_MEDIUM, '--photons', '4M', '--seed', 2]);
  const material = ['--sigma-a', 0.2, '--sigma-s', 1.6, '--g', 0.5, '--ior', 1.3];
  const bins = ['--bins', 300, '--bin-width', 0.05];
  const { radius, curves } = await cliJson(['profile', '--reference', ...models, ...material, ...bins]);
  const { value, total, totalError } = curves.reference;
  for (const [name, [cell, ...others]] of Object.entries(swept.models)) {
    expect([cell, others]).toMatchObject([{ albedo: 0.8, g: 0.5, ior: 1.3 }, []]);
    const misplaced = radius.map(
      (r, k) => 2 * Math.PI * r * 0.05 * Math.abs(curves[name].value[k][0] - value[k][0]),
    );
    // Noise can move a profile error by no more than the error that it gives an exact model.
    expect(Math.abs(cell.profile - sumOf(misplaced) / total[0]), name).toBeLessThan(2 * cell.noise);
    expect(cell.noise).toBeLessThan(0.005);
    const ratio = curves[name].total[0] / total[0];
    expect(Math.abs((cell.total + 1) / ratio - 1), name).toBeLessThan(
      (4 * Math.SQRT2 * totalError[0]) / total[0],
    );
  }
});

test('sweep gives the same figures on any number of threads, and from a damaged cache', SLOW, async () => {
  const lists = ['--albedos', '0.5,0.9', '--gs', '0,0.3', '--iors', '1,1.5', '--noise', 0.02];
  const [first, second] = [scratchFolder(), scratchFolder()];
  const sweep = async (home, threads) =>
    (await cliJson(['sweep', ...lists, '--threads', threads], { BSSRDF_EXPLORER_HOME: home })).models.dipole;
  const cells = await sweep(first, 1);
  expect(cells.map(({ albedo, g, ior }) => [albedo, g, ior].join()).slice(0, 3)).toEqual([
    '0.5,0,1',
    '0.5,0,1.5',
    '0.5,0.3,1',
  ]);
  expect(cells.map(({ noise }) => noise > 0.01 && noise <= 0.02)).toEqual(
    Array.from({ length: 8 }, () => true),
  );
  expect(await sweep(second, 3)).toEqual(cells);

  const cached = readdirSync(join(first, 'cache', 'references'));
  expect(cached).toHaveLength(8);
  writeFileSync(join(first, 'cache', 'references', cached[0]), 'damaged');
  expect(await sweep(first, 2)).toEqual(cells);
});

test('sweep writes CSV, takes --set, and warns of values that are not finite', SLOW, async () => {
  const broken = scratchFile('=broken.bssrdf', modelText('return vec3(sqrt(-SigmaA));'));
  const out = join(scratchFolder(), 'errors.csv');
  const models = ['--model', 'dipole', '--model', broken, '--set', 'Multiplier=0'];
  const { stdout, stderr } = await cli([
    'sweep',
    ...models,
    ...ONE_MEDIUM,
    '--backend',
    'gpu',
    '--noise',
    0.05,
    '--out',
    out,
  ]);
  expect(stderr).toMatch(/=broken.bssrdf: it gives NaN or infinity in 1 medium/);
  expect(stdout).toMatch(/dipole +100% +100% +100% +−100%/);
  expect(readFileSync(out, 'utf8')).toMatch(
    /^model,albedo,g,ior,total,profile,noise\ndipole,0.8,0.5,1.3,-1,1,0\.0\d+\n'=broken,0.8,/,
  );
});

test('sweep draws each model, and the best one, for each index', SLOW, async () => {
  const out = join(scratchFolder(), 'errors.svg');
  const lists = ['--albedos', '0.9,0.5', '--gs', 0, '--iors', '1.5,1', '--noise', 0.04];
  const { models } = await cliJson([
    'sweep',
    '--model',
    'dipole',
    '--model',
    'fitted-exponentials',
    ...lists,
    '--out',
    out,
  ]);
  const panels = readFileSync(out, 'utf8')
    .split(/<text [^>]*font-size="13">/)
    .slice(1);
  expect(panels).toHaveLength(2 * 3 * 2);
  const values = [...panels[0].matchAll(/font-size="10"[^>]*>([^<]*)/g)].map(([, text]) => Number(text));
  const matched = models.dipole.filter(({ ior }) => ior === 1).toReversed();
  expect(panels[0]).toMatch(/^dipole: profile error \(%\), η = 1, noise up to [34]\.\d%</);
  expect(values).toEqual(matched.map(({ profile }) => expect.closeTo(100 * profile, 0)));
  expect(panels[4]).toMatch(/dipole \(0\)[^]*fitted-exponentials \(2\)/);
});

test.each([
  [['--albedos', '0.5,0'], /--albedos: 0 is outside the range/],
  [['--gs', '0,,1'], /--gs: '' is not a number/],
  [['--model', 'reference'], /--model: 'reference' is not a .bssrdf model/],
  [['--out', 'errors.png'], /--out: 'errors.png' must end in/],
])('sweep refuses %j', async (flags, message) => {
  const { code, stderr } = await cli(['sweep', ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
