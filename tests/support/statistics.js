import { expect } from 'vitest';

/** Two estimates agree if they are within four combined standard errors. */
export function expectAgreement({ value, error }, expected, expectedError = 0, label = '') {
  expect(
    Math.abs(value - expected),
    `${label}: ${value} ± ${error} against ${expected} ± ${expectedError}`,
  ).toBeLessThanOrEqual(4 * Math.hypot(error, expectedError));
}

/** Wilson and Hilferty's cube root makes χ² nearly normal, so this allows four standard deviations either way. */
export function expectChiSquare(statistic, freedom) {
  const variance = 2 / (9 * freedom);
  expect(
    Math.abs(Math.cbrt(statistic / freedom) - 1 + variance) / Math.sqrt(variance),
    `χ² ${statistic} of ${freedom}`,
  ).toBeLessThan(4);
}

/** Each sample is some numbers that should be independent and uniform on [0, 1]. */
export function expectUniformSamples(samples, binsPerAxis) {
  const counts = new Float64Array(binsPerAxis ** samples[0].length);
  for (const sample of samples)
    counts[
      sample.reduce(
        (cell, u) => cell * binsPerAxis + Math.min(Math.max(Math.floor(u * binsPerAxis), 0), binsPerAxis - 1),
        0,
      )
    ]++;
  const expected = samples.length / counts.length;
  expectChiSquare(
    counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0),
    counts.length - 1,
  );
}
