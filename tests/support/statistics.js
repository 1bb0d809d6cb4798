import { expect } from 'vitest';

/** With four standard errors allowed, this ceiling exposes any bias of more than about 4%. */
const MAX_RELATIVE_ERROR = 0.01;
/** How far rounding may carry a sample outside [0, 1]. */
const ROUNDING = 1e-9;
/** Cochran's rule: χ² is a fair approximation only if each bin expects this many samples. */
const MIN_BIN_COUNT = 5;

/**
 * Two estimates agree if they are within four combined standard errors, and that error is small enough to tell.
 * Its ceiling is `maxRelativeError` times the expected value, or `maxError`, which an expected 0 needs.
 */
export function expectAgreement({ value, error }, expected, expectedError = 0, options = {}) {
  const { label = 'estimate', maxRelativeError = MAX_RELATIVE_ERROR, maxError } = options;
  const text = `${label}: ${value} ± ${error} against ${expected} ± ${expectedError}`;
  const ceiling = maxError ?? maxRelativeError * Math.abs(expected);
  const combined = Math.hypot(error, expectedError);
  expect(
    [value, error, expected, expectedError, ceiling].every(Number.isFinite),
    `${text} is not finite`,
  ).toBe(true);
  expect(expected !== 0 || maxError !== undefined, `${text} needs a maxError`).toBe(true);
  expect(combined, `${text} is too noisy to tell`).toBeLessThanOrEqual(ceiling);
  expect(Math.abs(value - expected), text).toBeLessThanOrEqual(4 * combined);
}

/** Expects each value to be within this relative tolerance of the expected one at its index. */
export function expectRatio(values, expected, tolerance) {
  expect(values.length, 'the number of values').toBeGreaterThan(0);
  expect(values.length, 'the number of values').toBe(expected.length);
  for (const [index, value] of values.entries())
    expect(
      Math.abs(value / expected[index] - 1),
      `${value} against ${expected[index]}, at ${index}`,
    ).toBeLessThan(tolerance);
}

/** Checks a χ² statistic to four standard deviations either way, by Wilson and Hilferty's normal approximation. */
export function expectChiSquare(statistic, freedom) {
  const variance = 2 / (9 * freedom);
  expect(
    Math.abs(Math.cbrt(statistic / freedom) - 1 + variance) / Math.sqrt(variance),
    `χ² ${statistic} of ${freedom}`,
  ).toBeLessThan(4);
}

/** A χ² test that the components of the samples are independent and uniform on [0, 1]. */
export function expectUniformSamples(samples, binsPerAxis) {
  const dimensions = samples[0]?.length ?? 1;
  const counts = new Float64Array(binsPerAxis ** dimensions);
  const expected = samples.length / counts.length;
  expect(expected, 'the samples for each bin').toBeGreaterThanOrEqual(MIN_BIN_COUNT);
  const isInRange = (u) => u >= -ROUNDING && u <= 1 + ROUNDING;
  expect(
    samples.find((sample) => sample.length !== dimensions || !sample.every(isInRange)),
    'a sample outside the unit cube',
  ).toBeUndefined();

  const binOf = (u) => Math.min(Math.trunc(u * binsPerAxis), binsPerAxis - 1);
  for (const sample of samples) counts[sample.reduce((cell, u) => cell * binsPerAxis + binOf(u), 0)]++;
  expectChiSquare(
    counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0),
    counts.length - 1,
  );
}

/** Expects a number to differ from `expected` by less than this share of it. */
export function expectWithin(actual, expected, share, label = `${actual} against ${expected}`) {
  expect(Math.abs(actual / expected - 1), label).toBeLessThan(share);
}
