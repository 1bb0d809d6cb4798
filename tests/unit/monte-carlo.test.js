import { expect, test } from 'vitest';
import { dot } from '../../core/geometry/vector';
import { coneLights } from '../../core/lighting/cone';
import { nextSamples } from '../../core/monte-carlo/budget';
import { luminances, noiseFree, noiseOf } from '../../core/monte-carlo/estimate';
import { renderInHalves } from '../../core/monte-carlo/half-buffers';
import { formatError, imageError } from '../../core/monte-carlo/image-error';
import { radians } from '../../core/numbers';
import { seededRandom } from '../../core/random';
import { lightDirection } from '../../core/session/lighting';
import { SLOW } from '../support/cases';
import { mean } from '../support/pictures';

const SIZE = { width: 48, height: 48 };

/** A grey picture of a disc, whose x and y run from −1 to 1. */
function discOf(valueAt) {
  const linear = new Float32Array(4 * SIZE.width * SIZE.height);
  for (let pixel = 0; pixel < linear.length / 4; pixel++) {
    const [x, y] = [pixel % SIZE.width, Math.floor(pixel / SIZE.width)].map(
      (at) => (2 * at + 1) / SIZE.width - 1,
    );
    if (Math.hypot(x, y) < 0.8) linear.fill(valueAt(x, y, pixel), 4 * pixel, 4 * pixel + 3);
  }
  return linear;
}

const TRUTH = (x) => Math.exp(2 * x);
const MODEL = (x, y) => Math.exp(2 * x) * (0.8 + 0.3 * y);

/**
 * A synthetic Monte Carlo render. As in a random walk, a sample is mostly 0 and sometimes large. Pixels in each
 * `shared` × `shared` square have the same samples.
 */
async function sampled(valueAt, samples, seed, { budget = {}, shared = 1, rounds = [] } = {}) {
  const draw = async function* ({ tracing, samplesBefore }) {
    rounds.push({ ...tracing, samplesBefore });
    const random = seededRandom(tracing.seed);
    const factors = [];
    const factor = () =>
      mean(
        Array.from({ length: tracing.samples }, () => (random() < 0.4 ? -Math.log(1 - random()) / 0.4 : 0)),
      );
    yield await Promise.resolve(1);
    return discOf((x, y, pixel) => {
      const cell =
        Math.floor(pixel / SIZE.width / shared) * SIZE.width + Math.floor((pixel % SIZE.width) / shared);
      return valueAt(x, y) * (factors[cell] ??= factor());
    });
  };
  const tracing = { renderer: 'path', progressive: true, samples, seed };
  const work = renderInHalves({ view: 'scene', ...SIZE, tracing }, budget, draw);
  for (let step = await work.next(); ; step = await work.next()) if (step.done) return step.value;
}

const exact = (valueAt) => noiseFree(SIZE, discOf(valueAt));

test.each([
  ['a model without noise', { samples: 64 }],
  ['an error that is near its uncertainty', { samples: 8 }],
  ['halves of unequal size', { samples: 3, model: (x, y) => 2 * MODEL(x, y) }],
  ['a noisy model', { samples: 32, isNoisy: true }],
  ['pixels that share samples', { samples: 64, shared: 3 }],
  ['a model that is right', { samples: 8, model: TRUTH }],
])(
  'the uncertainties cover the true errors two times in three: %s',
  SLOW,
  async (_, { samples, isNoisy, shared, model = MODEL }) => {
    const converged = imageError(exact(model), exact(TRUTH));
    const errors = [];
    for (let seed = 0; seed < 300; seed++) {
      const picture = isNoisy ? await sampled(model, samples, 1000 + seed) : exact(model);
      errors.push(imageError(picture, await sampled(TRUTH, samples, seed, { shared })));
    }
    for (const key of ['rms', 'total']) {
      const covered = mean(
        errors.map((error) => Number(Math.abs(error[key] - converged[key]) <= error[`${key}Uncertainty`])),
      );
      expect(covered, key).toBeGreaterThan(0.57);
      expect(covered, key).toBeLessThan(0.78);
    }
  },
);

test('pictures without noise give the plain figures, and a black ground truth gives none', () => {
  const darker = imageError(
    exact((x) => 0.75 * TRUTH(x)),
    exact(TRUTH),
  );
  expect(darker).toEqual({
    rms: expect.closeTo(0.25, 6),
    rmsUncertainty: 0,
    total: expect.closeTo(-0.25, 6),
    totalUncertainty: 0,
  });
  const black = exact(() => 0);
  expect(imageError(exact(TRUTH), black)).toEqual({
    rms: NaN,
    rmsUncertainty: NaN,
    total: NaN,
    totalUncertainty: NaN,
  });
  expect([
    formatError(0.3121, 0.004),
    formatError(-0.2, 0.0004, true),
    formatError(0.2, NaN, true),
    formatError(NaN, NaN),
  ]).toEqual(['31.2% ± 0.4', '−20.00% ± 0.04', '+20.0%', '–']);
});

test.each([3, 32])('the noise of %i samples is their distance from the true picture', async (samples) => {
  const estimate = await sampled(TRUTH, samples, 1);
  const [values, truth] = [estimate.linear, discOf(TRUTH)].map(luminances);
  const distance = Math.hypot(...values.map((value, at) => value - truth[at])) / Math.hypot(...values);
  expect(Math.abs(noiseOf(estimate) / distance - 1)).toBeLessThan(0.15);
});

test('a sample count takes two rounds, a noise target is just met, and no two rounds share a seed', async () => {
  const [fixed, first, second] = [[], [], []];
  expect((await sampled(TRUTH, 7, 3, { rounds: fixed })).samples).toBe(7);
  expect(fixed.map(({ samples }) => samples)).toEqual([4, 3]);
  expect(noiseOf(await sampled(TRUTH, 1, 1))).toBeUndefined();

  const budget = { noise: 0.15 };
  const estimate = await sampled(TRUTH, 1e6, 1, { budget, rounds: first });
  expect(noiseOf(estimate)).toBeLessThanOrEqual(0.15);
  expect(noiseOf(estimate)).toBeGreaterThan(0.13);
  expect(first.at(-1).samplesBefore + 2 * first.at(-1).samples).toBe(estimate.samples);
  await sampled(TRUTH, 1e6, 2, { budget, rounds: second });
  const seeds = [...first, ...second].map(({ seed }) => seed);
  expect(new Set(seeds).size).toBe(seeds.length);
  expect((await sampled(TRUTH, 25, 1, { budget })).samples).toBe(25);
  expect((await sampled(() => 0, 1e6, 1, { budget })).samples).toBeGreaterThanOrEqual(64);
});

test.each([0, 0.2, 1])(
  'rounds fill the time, and stay short when updates are wanted, with a tail of %f s',
  (tail) => {
    const run = (maxSamples, budget) => {
      const pairs = [];
      for (let spent, count; (count = nextSamples(maxSamples, budget, spent)); pairs.push(spent)) {
        const lastSeconds = tail + 0.01 * count;
        spent = {
          samples: (spent?.samples ?? 0) + count,
          seconds: (spent?.seconds ?? 0) + lastSeconds,
          lastSamples: count,
          lastSeconds,
        };
      }
      return pairs;
    };
    expect(Math.abs(run(1e6, { seconds: 20 }).at(-1).seconds - 20)).toBeLessThan(1);
    const watched = run(5000, { updateSeconds: 3 });
    expect(watched.at(-1).samples).toBe(5000);
    expect(Math.max(...watched.map(({ lastSeconds }) => lastSeconds))).toBeLessThanOrEqual(3);
  },
);

test.each([0, 2, 30, 90])('the lights of a cone of %i° lie in it, and give an irradiance of 1', (angle) => {
  const light = { theta: 70, phi: -30 };
  const { lights, gain } = coneLights(light, angle);
  const cosines = lights.map((each) => dot(lightDirection(each), lightDirection(light)));
  expect(Math.min(...cosines)).toBeGreaterThan(Math.cos(radians(angle)) - 1e-12);
  expect(gain * mean(cosines)).toBeCloseTo(1, 9);
});
