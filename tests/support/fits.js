/** Random profiles for testing that a fit finds the best minimum. */
import { expect } from 'vitest';
import { grey } from '../../core/optics/rgb';
import { seededRandom } from '../../core/random';

export const profileOf = (radius, values) => ({
  file: 'a.csv',
  radius,
  value: values.map(grey),
  warnings: [],
});

/** A random medium, and rings out to between 0.3 and 10 of its decay lengths. Some of the first may be left out. */
export function randomCase(seed, minAbsorption) {
  const random = seededRandom(seed);
  const pick = (...options) => options[Math.floor(random() * options.length)];
  const logUniform = (min, max) => min * (max / min) ** random();
  const [g, ior] = [pick(-0.3, 0, 0, 0.5, 0.8, 0.9), 1 + 1.5 * random()];
  const [ratio, extinction] = [logUniform(minAbsorption, 3), logUniform(0.1, 10)];
  const sigmaA = (extinction * ratio) / (1 + ratio);
  const count = pick(20, 40, 100);
  const width = logUniform(0.3, 10) / Math.sqrt(3 * sigmaA * extinction) / count;
  const rings = [...Array.from({ length: count }).keys()].slice(count * pick(0, 0, 0.05, 0.25));
  const noise = pick(0, 0.01, 0.05, 0.15);
  const errors = rings.map(
    () => noise * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  );
  return {
    seed,
    medium: { sigmaA, sigmaS: (extinction - sigmaA) / (1 - g), g, ior },
    count,
    width,
    rings,
    errors,
  };
}

/**
 * Expects a fit as close as the truth's, and the truth within its errors unless it warns that the samples leave the
 * answer open. Returns whether it warns so. The fit is weighted, so its plain RMS may pass the truth's a little.
 */
export async function expectBestMinimum({ seed, medium, width, rings, errors }, values, exact, fitOf) {
  const noisy = values.map((value, k) => value * Math.exp(errors[k]));
  const radii = rings.map((ring) => (ring + 0.5) * width);
  const fit = await fitOf(profileOf(radii, noisy), medium);
  const truth = Math.hypot(...noisy.map((value, k) => Math.log(exact[k] / value))) / Math.sqrt(rings.length);
  expect(fit.residual[0], `seed ${seed}`).toBeLessThan(1.05 * truth + 1e-4);
  const isOpen = /about as well|do not determine/.test(fit.warnings.join());
  for (const key of isOpen ? [] : ['sigmaA', 'sigmaS'])
    expect(Math.abs(Math.log(fit[key][0] / medium[key])), `${key}, seed ${seed}`).toBeLessThan(
      (5 * fit[`${key}Error`][0]) / fit[key][0] + 1e-3,
    );
  return isOpen;
}
