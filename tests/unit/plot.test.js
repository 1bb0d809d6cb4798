import { expect, test } from 'vitest';
import { LUMINANCE } from '../../core/optics/rgb';
import { plotsToSvg, plotToCsv } from '../../core/plot/export';
import { pencilPlots } from '../../core/plot/pencil-plot';
import { ticksOf } from '../../core/plot/plot';
import { rangeBetween } from '../../core/plot/ranges';
import { estimatorOfValues, FINE_BIN_CENTRES, tabulateFineBins } from '../../core/profiles/radial-estimator';
import { score } from '../../core/profiles/ranking';
import { DEFAULT_SESSION } from '../../core/session/session';
import { nonEmpty } from '../support/cases';

const gaussian = (r, width = 1) => Math.exp(-((r / width) ** 2)) / (Math.PI * width ** 2);
const curve = (name, valueAt) => ({
  name,
  color: '#56b4e9',
  estimator: estimatorOfValues(
    tabulateFineBins((ring, c, sector) => valueAt(FINE_BIN_CENTRES[ring], c, sector)),
  ),
});
const reference = curve('reference', (r) => gaussian(r));
const plots = (curves, options, rest) =>
  pencilPlots({
    curves,
    reference,
    options: { ...DEFAULT_SESSION.plot, ...options },
    byChannel: false,
    extent: 2,
    view: {},
    ...rest,
  });

test.each(['linear', 'log', 'sqrt'])('on a %s axis a curve has its own values, from end to end', (xScale) => {
  const { profile, error } = plots([curve('a', (r, c) => (c + 1) * gaussian(r))], {
    xScale,
    channel: 'blue',
    timesRadius: true,
  });
  const { points } = profile.series[1];
  for (const { x, y } of points) expect(y / (3 * x * gaussian(x))).toBeCloseTo(1, 1);
  expect([points[0].x < 0.02, points.at(-1).x >= 2, points.length > 60]).toEqual([true, true, true]);
  for (const { y } of nonEmpty(error.series[1].points)) expect(y).toBeCloseTo(200, 3);
});

test('a signed cross-section tells the two sides apart', () => {
  const lean = { towardsLight: 0.5, awayFromLight: 2, sideways: 1 };
  const { error } = plots([curve('a', (r, _, sector) => lean[sector] * gaussian(r))], { signed: true });
  for (const { x, y } of nonEmpty(error.series[1].points)) expect(y).toBeCloseTo(x > 0 ? -50 : 100, 3);
});

test('a model alone is split into its channels', () => {
  const { profile } = plots([curve('a', (r) => gaussian(r))], {}, { byChannel: true, reference: undefined });
  expect(profile.series.map(({ name }) => name)).toEqual(['a red', 'a green', 'a blue']);
});

test('the profile error is the fraction of light that is misplaced', () => {
  // Gaussians of widths 1 and 2 cross where the wider has 1 − 4^(−1/3) of its light, and the narrower 1 − 4^(−4/3).
  const { totalError, profileError } = score(
    curve('wide', (r) => gaussian(r, 2)).estimator,
    reference.estimator,
    LUMINANCE,
    false,
  );
  expect(totalError).toBeCloseTo(0, 3);
  expect(profileError).toBeCloseTo(2 * (4 ** (-1 / 3) - 4 ** (-4 / 3)), 1);
});

test('ticks are round and leave room', () => {
  expect(ticksOf({ scale: 'log', range: [1e-6, 1] }, 8)).toEqual([1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1]);
  expect(ticksOf({ scale: 'sqrt', range: [0, 1] }, 5)).toEqual([0, 0.02, 0.1, 0.2, 0.5, 1]);
  expect(ticksOf({ scale: 'log', range: [2, 3] }, 2)).toEqual([2, 2.5, 3]);
});

test('panning stops at the limits, and zooming before the range vanishes', () => {
  const axis = { scale: 'linear', range: [1, 3] };
  expect(rangeBetween(axis, -2, -1, [0, 100])).toEqual([0, 2]);
  expect(rangeBetween(axis, 0.5, 0.5 + 1e-9, [0, 100])).toEqual([1, 3]);
  expect(rangeBetween({ scale: 'log', range: [1, 100] }, 0.5, 1.5, [1e-30, 1e5])).toEqual([
    expect.closeTo(10),
    expect.closeTo(1000),
  ]);
});

test('names from files stay text in CSV and SVG', () => {
  const { profile, error } = plots([curve('=1+1, "<b>&', (r) => gaussian(r))]);
  expect(plotToCsv(profile).split('\n')[0]).toBe(
    'Radius (mm),reference (1/mm²),reference error (1/mm²),"\'=1+1, ""<b>& (1/mm²)"',
  );
  const svg = plotsToSvg([profile, error]);
  expect(svg).toContain('&#60;b&#62;&#38;');
  expect(svg).not.toMatch(/<b>|NaN|Infinity/);
});
