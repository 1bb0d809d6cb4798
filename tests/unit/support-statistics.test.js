/** The statistical checks must pass on right input and fail on each kind of wrong input. */
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../core/random';
import { meanWithError } from '../support/scenes';
import {
  expectAgreement,
  expectChiSquare,
  expectRatio,
  expectUniformSamples,
  expectWithin,
} from '../support/statistics';

describe('expectAgreement', () => {
  test('passes within four combined errors, and no further', () => {
    expectAgreement({ value: 1.019, error: 0.003 }, 1, 0.004);
    expect(() => expectAgreement({ value: 1.021, error: 0.003 }, 1, 0.004)).toThrow(
      '1.021 ± 0.003 against 1',
    );
  });

  test('fails on a black picture with one very bright pixel', () => {
    const linear = new Float32Array(4 * 32 * 32).fill(1e6, 400, 403);
    expect(() => expectAgreement(meanWithError({ width: 32, height: 32, linear }), 0.33)).toThrow(
      'too noisy',
    );
  });

  test.each([
    [Infinity, Infinity, 1, 0, 'not finite'],
    [NaN, 0.001, 1, 0, 'not finite'],
    [1, null, 1, 0, 'not finite'],
    [1, 0.001, Infinity, 0, 'not finite'],
    [5, 0.001, 1, Infinity, 'not finite'],
    [1, 0.02, 1, 0, 'too noisy'],
    [1, 0, 1, 0.02, 'too noisy'],
    [0, 0, 0, 0, 'needs a maxError'],
  ])('fails on %s ± %s against %s ± %s', (value, error, expected, expectedError, message) => {
    expect(() => expectAgreement({ value, error }, expected, expectedError)).toThrow(message);
  });

  test.each([
    [2, { maxRelativeError: 0.05 }],
    [0, { maxError: 0.1 }],
  ])('against %d, takes the ceiling %j', (value, ceiling) => {
    expectAgreement({ value, error: 0.09 }, value, 0, ceiling);
    expect(() => expectAgreement({ value, error: 0.11 }, value, 0, ceiling)).toThrow('too noisy');
  });
});

describe('expectRatio', () => {
  test('passes within its tolerance', () => expectRatio([1.009, 2], [1, 2], 0.01));

  test.each([
    [[], []],
    [[1], [1, 2]],
    [[1.011], [1]],
    [[0], [0]],
    [[NaN], [1]],
    [[Infinity], [Infinity]],
  ])('fails on %o against %o', (values, expected) => {
    expect(() => expectRatio(values, expected, 0.01)).toThrow();
  });
});

describe('expectWithin', () => {
  test('passes within its share', () => expectWithin(1.009, 1, 0.01));

  test.each([
    [1.011, 1],
    [0.989, 1],
    [0, 0],
    [NaN, 1],
    [Infinity, Infinity],
  ])('fails on %d against %d', (actual, expected) => {
    expect(() => expectWithin(actual, expected, 0.01)).toThrow('against');
  });
});

describe('expectChiSquare', () => {
  test('passes near its degrees of freedom', () => expectChiSquare(110, 100));

  test.each([
    [200, 100],
    [30, 100],
    [NaN, 100],
    [Infinity, 100],
    [0, 0],
  ])('fails on %d of %d', (statistic, freedom) => {
    expect(() => expectChiSquare(statistic, freedom)).toThrow('χ²');
  });
});

describe('expectUniformSamples', () => {
  const random = seededRandom(1);
  const uniform = Array.from({ length: 5000 }, () => [random(), random()]);

  test('passes on independent, uniform numbers', () => expectUniformSamples(uniform, 5));

  test.each([
    ['no samples', [], 'for each bin'],
    ['too few samples', uniform.slice(0, 100), 'for each bin'],
    ['one NaN', uniform.with(7, [NaN, 0.5]), 'outside'],
    ['one number above 1', uniform.with(7, [1.001, 0.5]), 'outside'],
    ['one negative number', uniform.with(7, [0.5, -0.001]), 'outside'],
    ['a sample that lacks a number', uniform.with(7, [0.5]), 'outside'],
    ['a skewed distribution', uniform.map(([u, v]) => [u ** 1.3, v]), 'χ²'],
    ['dependent numbers', uniform.map(([u]) => [u, u]), 'χ²'],
  ])('fails on %s', (_, samples, message) => {
    expect(() => expectUniformSamples(samples, 5)).toThrow(message);
  });
});
