/**
 * Path reweighting (perturbation Monte Carlo). In a half-space, a path measured in mean free paths does not
 * depend on σa or σs: they only set its scale and, through the albedo, its weight. So paths traced for one
 * pair of coefficients can be reused for any other.
 */
import { type Experiment, isHalfSpace } from './medium';
import type { RadialBins } from './radial-bins';
import { addExits, emptyTally, type Tally } from './tally';

/** The exit records of traced photons: where each left the medium, its weight, and how often it scattered. */
export interface StoredPaths {
  experiment: Experiment;
  photons: number;
  exits: Float32Array[];
}

export function canReweight({ experiment: from, photons }: StoredPaths, to: Experiment): boolean {
  const [a, b] = [from.layers[0], to.layers[0]];
  const sameWalk = a.g === b.g && a.ior === b.ior && from.above === to.above && from.theta === to.theta;
  return photons > 0 && isHalfSpace(from) && isHalfSpace(to) && sameWalk && a.sigmaS > 0 && b.sigmaS > 0;
}

/**
 * Tallies stored paths for new coefficients. The variance grows as the albedo moves away from the traced one,
 * and faster when it rises.
 */
export function reweight(
  { experiment, photons, exits }: StoredPaths,
  to: { sigmaA: number; sigmaS: number },
  bins: RadialBins,
): Tally {
  const [from] = experiment.layers;
  const scale = (from.sigmaA + from.sigmaS) / (to.sigmaA + to.sigmaS);
  const logAlbedoRatio = Math.log1p(from.sigmaA / from.sigmaS) - Math.log1p(to.sigmaA / to.sigmaS);
  const tally = emptyTally(bins, photons);
  addExits(tally, exits, scale, logAlbedoRatio);
  return tally;
}
