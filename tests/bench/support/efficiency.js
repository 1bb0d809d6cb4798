import assert from 'node:assert';
import { mean } from '../../support/pictures';

/**
 * From two renders with other seeds: the time to an RMS error of 1% of the mean, since errors fall as the root of the time.
 * `values` picks what counts from a picture's colours.
 */
export function efficiencyOf(runs, values) {
  const [a, b] = runs.map(({ picture }) => values(Array.from(picture.linear).filter((_, at) => at % 4 < 3)));
  const level = (mean(a) + mean(b)) / 2;
  const variance = mean(a.map((value, at) => (value - b[at]) ** 2)) / 2;
  assert(level > 0 && variance > 0, 'The two renders are black or equal, so they tell no error.');
  return { level, seconds: (mean(runs.map(({ seconds }) => seconds)) * variance) / (0.01 * level) ** 2 };
}
