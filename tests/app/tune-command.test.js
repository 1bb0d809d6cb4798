import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sumOf } from '../../core/numbers';
import { SLOW } from '../support/cases';
import { cli, cliJson } from '../support/cli';
import { ROOT, scratchFile, scratchFolder } from '../support/files';
import { expectRatio } from '../support/statistics';

/** Normalized diffusion, with constants of Christensen and Burley's fit to a pencil beam (1.85, 7, 3) as parameters. */
const WITHOUT_CONSTANTS =
  `\uFEFF${readFileSync(join(ROOT, 'bssrdfs', 'normalized-diffusion.bssrdf'), 'utf8')}`
    .replace('(1.85 - A + 7 *', '(Offset - A + Cubic *')
    .replace(
      'A * Rate * (exp(-r * Rate) + exp(-r * Rate / 3))',
      'Gain * A * Rate * (exp(-r * Rate) + 3 * exp(-r * Rate / Ratio) / Ratio)',
    )
    .replace(
      '::end parameters',
      'float Offset 0 50 40  # µ\nfloat\tCubic 0 50 0;\nfloat Ratio 0.01 100 0.02\nfloat Gain 0 9 5\nfloat Idle 0 1 .50\n$&',
    )
    .replaceAll(/\r?\n/g, '\r\n');

test(
  'tune recovers constants from a poor start, and sweep gives its error for the written file',
  SLOW,
  async () => {
    const [model, out] = [
      scratchFile('blank.bssrdf', WITHOUT_CONSTANTS),
      join(scratchFolder(), 'tuned.bssrdf'),
    ];
    const media = ['--albedos', '0.3,0.6,0.9,0.98', '--gs', 0, '--iors', 1, '--photons', '400k', '--seed', 3];
    const free = ['--free', 'Offset,Cubic', '--free', 'Ratio,Idle', '--set', 'Gain=1'];
    const tuned = await cliJson(['tune', '--model', model, ...free, ...media, '--out', out]);
    const { Offset, Cubic, Ratio, ...others } = tuned.parameters;
    // The paper fitted other albedos by another measure, so its constants are near the best here, but are not the best.
    expectRatio([Offset, Cubic, Ratio], [1.85, 7, 3], 0.15);
    expect(others).toEqual({ Idle: 0.5 });
    expect(tuned.warnings).toEqual([expect.stringMatching(/^Idle has no effect/)]);
    expect(tuned.before).toBeGreaterThan(1);
    expect(readFileSync(out, 'utf8')).toBe(
      WITHOUT_CONSTANTS.replace('50 40 ', `50 ${Offset} `)
        .replace('50 0;', `50 ${Cubic};`)
        .replace('100 0.02', `100 ${Ratio}`)
        .replace('0 9 5', '0 9 1'),
    );

    const { models } = await cliJson(['sweep', '--model', out, '--model', 'normalized-diffusion', ...media]);
    const [written, published] = Object.values(models).map(
      (cells) => sumOf(cells.map(({ profile }) => profile)) / 4,
    );
    expect(written).toBeCloseTo(tuned.after, 9);
    expect(written).toBeLessThan(published);
  },
);

test(
  'tune fits one material, and warns of a limit and of a choice that the file cannot hold',
  SLOW,
  async () => {
    const dipole = readFileSync(join(ROOT, 'bssrdfs', 'dipole.bssrdf'), 'utf8');
    const model = scratchFile('bright.bssrdf', dipole.replace('Multiplier 0 10 1', 'Multiplier 2 10 4'));
    const flags = ['--preset', 'ketchup', '--noise', 0.05, '--threads', 1, '--set', 'Boundary=Moments'];
    const link = join(scratchFolder(), 'link.bssrdf');
    symlinkSync(model, link);
    const { stdout, stderr } = await cli(['tune', '--model', link, ...flags, '--scale', 60, '--out', link]);
    expect(stdout).toMatch(/Multiplier +4 +2\nprofile error +\d+% +[\d.]+%\nWrote /);
    expect(stderr).toMatch(/Multiplier ends at its lower limit, 2;.*\n.*use it with --set Boundary=Moments/);
    expect(readFileSync(model, 'utf8')).toBe(dipole.replace('Multiplier 0 10 1', 'Multiplier 2 10 2'));
  },
);

test.each([
  [
    ['--free', 'Multiplier,Width'],
    /--free: there is no parameter 'Width'; dipole.bssrdf can free Multiplier/,
  ],
  [['--free', 'Boundary'], /--free: 'Boundary' is a choice, not a float/],
  [['--model', 'better-dipole'], /better-dipole.bssrdf: it has no float parameters/],
  [['--model', 'reference'], /--model: 'reference' is not a .bssrdf model/],
  [['--theta', 30], /--theta: a model is tuned at normal incidence/],
  [['--preset', 'apple', '--gs', 0], /--preset: it describes one material/],
])('tune refuses %j', async (flags, message) => {
  const { code, stderr } = await cli(['tune', ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
