import { join } from 'node:path';
import { expect, test } from 'vitest';
import { typicalMedium } from '../../core/maps/walk-medium';
import { presetMaterial } from '../../core/optics/material';
import { loadImageMap } from '../../electron/services/maps/load-map';
import { cliJson } from '../support/cli';
import { scratchFolder } from '../support/files';
import { HEAD } from './support/inputs';
import { atMost, duration, median, report } from './support/report';

const RUNS = 3;

/** A brighter medium has longer walks, so the map is also timed against the uniform medium of its mean colour. */
async function meanMediumFlags(preset) {
  const color = await loadImageMap('color', { path: HEAD.map, name: 'map' });
  const { sigmaA, sigmaS } = typicalMedium(presetMaterial(preset), { color });
  return ['--sigma-a', sigmaA.join(), '--sigma-s', sigmaS.join()];
}

test.skipIf(!HEAD).each([
  ['skin2', 'a directional light', ['--theta', 50, '--phi', 40]],
  ['skin2', 'white light', ['--environment', 'white']],
  ['skin1', 'a directional light', ['--theta', 50, '--phi', 40]],
])('the walk on a head of %s in %s, with its colour map against without', async (preset, light, flags) => {
  const head = [
    '--view',
    'random-walk',
    '--geometry',
    HEAD.mesh,
    '--scale',
    400,
    '--preset',
    preset,
    ...flags,
  ];
  const variants = [['--color-map', HEAD.map], [], await meanMediumFlags(preset)];
  const runs = variants.map(() => []);
  // They take turns, since the machine's speed drifts.
  for (let run = 0; run < RUNS; run++)
    for (const [k, variant] of variants.entries()) {
      const out = join(scratchFolder(), 'walk.pfm');
      runs[k].push(
        await cliJson(['render', ...head, ...variant, '--size', '256x256', '--spp', 32, '--out', out]),
      );
    }
  const [mapped, plain, uniform] = runs.map((each) => median(each.map(({ seconds }) => seconds.render)));
  const lines = [
    `A head of ${preset} in ${light}, with its colour map: ${duration(mapped)}`,
    `against the preset: ${duration(plain)}, ${atMost(mapped / plain, 1.3)}`,
    `against the map's mean colour: ${duration(uniform)}, ${atMost(mapped / uniform, 1.3)}`,
  ];
  report(lines, runs[0][0].gpu);
  expect(runs[0][0].warnings).toEqual(runs[1][0].warnings);
});
