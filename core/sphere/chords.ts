/**
 * Importance sampling of the chord from a pixel to an entry point on the model sphere. The points within
 * chord length r of a point on a sphere cover the area πr², as on a plane.
 */
import { upperBound } from '../numbers';
import { annulusArea, PROFILE_RADII, type RadialProfile } from '../optics/profile';
import { CHANNELS } from '../optics/rgb';

export const CHORD_BINS = 1024;
/**
 * The fraction of uniform samples (defensive sampling), which bounds the weights and covers light that the
 * profile misses.
 */
const UNIFORM_FRACTION = 0.15;

/**
 * The inverse CDF of (chord / diameter)², as the edges of equally likely bins from 0 to 1. A sample is
 * uniform within its bin, so its pdf is known exactly and the estimate is unbiased for any profile. Without a
 * profile the pdf is uniform.
 */
export function chordInverseCdf(profile: RadialProfile | undefined, diameter: number): Float32Array {
  const radii = [0, ...PROFILE_RADII.subarray(0, upperBound(PROFILE_RADII, 0.999 * diameter)), diameter];
  const integrals = CHANNELS.map((c) => {
    let sum = 0;
    return radii.map(
      (radius, k) => (sum += profile && k > 0 ? Math.abs(profile.at(radius, c)) * annulusArea(k - 1) : 0),
    );
  }).filter((sums) => sums[sums.length - 1] > 0);
  const uniform = integrals.length > 0 ? UNIFORM_FRACTION : 1;
  const areas = radii.map((radius) => (radius / diameter) ** 2);
  // The CDF weights the channels equally, however dark they are.
  const cdf = areas.map((area, k) =>
    integrals.reduce(
      (sum, sums) => sum + ((1 - uniform) * sums[k]) / sums[sums.length - 1] / integrals.length,
      uniform * area,
    ),
  );

  return Float32Array.from({ length: CHORD_BINS + 1 }, (_, edge) => {
    const k = Math.min(upperBound(cdf, edge / CHORD_BINS), cdf.length - 1);
    return edge === CHORD_BINS
      ? 1
      : areas[k - 1] + ((areas[k] - areas[k - 1]) * (edge / CHORD_BINS - cdf[k - 1])) / (cdf[k] - cdf[k - 1]);
  });
}
