import { expect, test } from 'vitest';
import { cliJson } from '../support/cli';
import { scratchPath } from '../support/files';
import { HEAD } from './support/inputs';
import { atMost, duration, median, report } from './support/report';

const RUNS = 3;

test.skipIf(!HEAD).each([
  ['skin1', 'the default light', ['--theta', 50, '--phi', 40]],
  ['skin2', 'the default light', ['--theta', 50, '--phi', 40]],
  ['skin2', 'white light', ['--environment', 'white']],
])('a colour map slows the walk little, on a head of %s in %s', async (preset, light, flags) => {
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
  const render = (...map) =>
    cliJson(['render', ...head, ...map, '--size', '384x384', '--spp', 32, '--out', scratchPath('walk.pfm')]);
  const runs = [[], []];
  // The two take turns, since the machine's speed drifts.
  for (let run = 0; run < RUNS; run++) {
    runs[0].push(await render());
    runs[1].push(await render('--color-map', HEAD.map));
  }
  const [plain, mapped] = runs.map((each) => median(each.map(({ seconds }) => seconds.render)));
  const times = `${duration(mapped)} against ${duration(plain)}, ${atMost(mapped / plain, 1.3)}`;
  report([`The walk on a head of ${preset} in ${light}, with its colour map: ${times}`], runs[0][0].gpu);
  expect(runs[1][0].warnings).toEqual(runs[0][0].warnings);
});
