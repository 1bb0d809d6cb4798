import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SLOW } from '../support/cases';
import { cli, cliJson } from '../support/cli';
import { fixture, readJson, scratchFolder } from '../support/files';
import { layerFlags } from '../support/mcml';
import { expectAgreement } from '../support/statistics';

const mcml = readJson(fixture('fluence-mcml.json')).cases.find(({ name }) => name === 'three-layers');
const BINS = ['--fluence-bins', '3,8', '--fluence-bin-width', '0.6,0.05cm', '--angle-bins', 9];

async function expectRefusal(args, message) {
  expect(await cli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
}

test('profile gives fluence, absorption and exit angles, and merge combines them', async () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  const run = async (name, seed, photons) =>
    (
      await cliJson([
        'profile',
        ...layerFlags(mcml),
        ...BINS,
        '--seed',
        seed,
        '--photons',
        photons,
        '--out',
        at(name),
      ])
    ).curves.reference;
  const [few, many] = await Promise.all([run('a.json', 1, 20_000), run('b.json', 2, 60_000)]);
  const { reference } = (await cliJson(['merge', at('a.json'), at('b.json'), '--out', at('ab.csv')])).curves;
  const { fluence, absorption, exitAngles } = reference;

  expect(fluence).toMatchObject({ radius: [0.3, 0.9, 1.5], depth: few.fluence.depth, boundaries: [1, 2, 4] });
  const [value, error] = ['value', 'error'].map((key) =>
    [few, many].map((each) => each.fluence[key][3][1][0]),
  );
  expect(fluence.value[3][1][0]).toBeCloseTo(0.25 * value[0] + 0.75 * value[1], 12);
  expect(fluence.error[3][1][0]).toBeCloseTo(Math.hypot(0.25 * error[0], 0.75 * error[1]), 12);
  const agree = (estimate, itsError, key, index) =>
    expectAgreement({ value: estimate, error: itsError }, mcml[key][index], mcml[`${key}Error`][index], {
      maxRelativeError: 0.03,
    });
  agree(fluence.value[3][1][0], fluence.error[3][1][0], 'fluence', 3 * 8 + 1);
  agree(absorption.layers[2][0], absorption.layersError[2][0], 'absorbed', 2);
  const solidAngle = 2 * Math.PI * (Math.cos(Math.PI / 6) - Math.cos((2 * Math.PI) / 9));
  expect(exitAngles.angle[3]).toBe(35);
  for (const side of ['reflectance', 'transmittance'])
    agree(solidAngle * exitAngles[side].value[3][0], solidAngle * exitAngles[side].error[3][0], side, 3);
  expect(absorption.total[0] + reference.total[0] + reference.totalTransmittance[0]).toBeCloseTo(1, 3);

  const text = (name) => readFileSync(at(name), 'utf8');
  expect(text('ab-fluence.csv')).toMatch(
    /^Radius \(mm\),Depth \(mm\),fluence red \(1\/mm²\),.*\n0.3,0.25,.*\n0.9,0.25,/,
  );
  expect(text('ab-absorption.csv')).toMatch(/^Layer,absorbed red,.*\n1,.*\n2,.*\n3,.*\ntotal,0\.6/);
  expect(text('ab-exit-angles.csv')).toMatch(
    /^Exit angle.*,reference red \(1\/sr\),.*cos θ transmittance blue \(1\/sr\)\n5,/,
  );
});

test('merge refuses runs that differ in their fluence or exit angles', SLOW, async () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, `${name}.json`);
  const runs = {
    plain: ['--reference'],
    fine: ['--fluence'],
    coarse: ['--fluence-bins', 4],
    angles: ['--exit-angles'],
  };
  for (const [seed, [name, flags]] of Object.entries(runs).entries())
    await cliJson(['profile', ...flags, '--seed', seed, '--photons', 100, '--out', at(name)]);
  const cut = readJson(at('coarse'));
  cut.curves.reference.fluence.value[1].pop();
  writeFileSync(at('cut'), JSON.stringify(cut));
  for (const [first, second, cause] of [
    ['fine', 'plain', 'it lacks the fluence that'],
    ['plain', 'angles', 'it has the exit angles that'],
    ['fine', 'coarse', 'it has other bins for its fluence'],
    ['coarse', 'cut', 'one value for each bin'],
  ])
    await expectRefusal(['merge', at(first), at(second), '--out', at('no')], cause);
});

test('spectral skin has two layers, and its figures go beside the profile', SLOW, async () => {
  const folder = scratchFolder();
  const flags = ['--skin', '0.05,0.02', '--fluence', '--exit-angles', '--radii', '1,2', '--photons', '20k'];
  const { curves } = await cliJson(['profile', ...flags, '--out', join(folder, 'skin.svg')]);
  const { total, absorption, fluence } = curves.reference;
  expect([fluence.boundaries, absorption.layers.length]).toEqual([[0.25], 2]);
  for (const c of [0, 1, 2]) expect(total[c] + absorption.total[c]).toBeCloseTo(1, 2);
  expect(readdirSync(folder).toSorted()).toEqual(['skin-exit-angles.svg', 'skin-fluence.svg', 'skin.svg']);
  expect(readFileSync(join(folder, 'skin-fluence.svg'), 'utf8')).toMatch(
    /class="contour"[^]*class="boundary"[^]*Layer 2/,
  );

  const { stdout } = await cli(['profile', '--exit-angles', '--multiple-only', '--photons', 1000]);
  expect(stdout).toMatch(/^Radius \(mm\),[^]*\n\nExit angle from the normal \(°\),/);
});

test.each([
  [['--fluence-bins', '1,2,3'], "--fluence-bins: '1,2,3' must be one number or two"],
  [['--fluence-bins', '10,501'], '--fluence-bins: 501 is outside the range 1 to 500'],
  [['--angle-bins', 0], '--angle-bins: 0 is outside the range'],
  [['--sigma-a', 0, '--fluence-bin-width', '1e6'], '--fluence-bin-width: the fluence grid spans too many'],
])('profile refuses %j', SLOW, (flags, message) => expectRefusal(['profile', ...flags], message));
