import type { Rgb } from '../optics/rgb';
import { binAt, binCount, SECTORS } from '../transport/radial-bins';
import { lastRadius, type MeasuredProfile } from './measured';
import type { RadialEstimator } from './radial-estimator';

/** Merging this many fine bins gives a width of a fifth of the radius, which keeps the shape but averages the noise. */
const MERGED_BINS = 8;
const HALF_BIN_RATIO = 1.01;

export interface ProfileScore {
  total: number;
  /** The relative error of the total: total / reference − 1. */
  totalError: number;
  /** The relative L1 error, ∫ |Rd − reference| / ∫ reference. */
  profileError: number;
}

/**
 * The edges, as indices of fine bins, of the intervals over which two profiles are compared. A measured
 * profile limits them to its own range, and to its own bins if it has any.
 */
export function comparisonEdges(measured?: MeasuredProfile): number[] {
  const nearest = (radius: number): number => binAt('fine', (radius * HALF_BIN_RATIO) ** 2);
  if (measured?.edges) return [...new Set(measured.edges.map(nearest))];
  const [first, last] = measured
    ? [measured.radius[0], lastRadius(measured)].map(nearest)
    : [0, binCount('fine')];
  return [
    ...Array.from({ length: Math.ceil((last - first) / MERGED_BINS) }, (_, k) => first + MERGED_BINS * k),
    last,
  ];
}

/** Scores a profile against the reference. At oblique incidence each sector is compared separately. */
export function score(
  estimator: RadialEstimator,
  reference: RadialEstimator,
  channelWeights: Rgb,
  isOblique: boolean,
  measured?: MeasuredProfile,
): ProfileScore {
  const edges = comparisonEdges(measured);
  let [difference, compared] = [0, 0];
  for (let k = 1; k < edges.length; k++) {
    for (const sector of isOblique ? SECTORS : [undefined]) {
      const expected = reference(channelWeights, edges[k - 1], edges[k], sector).value;
      difference += Math.abs(estimator(channelWeights, edges[k - 1], edges[k], sector).value - expected);
      compared += expected;
    }
  }
  const total = measured?.total ?? estimator(channelWeights).value;
  return {
    total,
    totalError: total / reference(channelWeights).value - 1,
    profileError: difference / compared,
  };
}
