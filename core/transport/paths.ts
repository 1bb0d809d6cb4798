/**
 * In a half-space, and in mean free paths, a path does not depend on σa or σs: they only set its
 * scale, and its weight through the albedo. So paths traced for one pair serve for any other.
 */
import { type Experiment, isHalfSpace } from './medium';
import type { Rings } from './rings';
import { addExits, emptyTally, type Tally } from './tally';

/** Where each of a number of photons left, and how often it had scattered. */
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

/** The noise grows as the albedo moves away from the one that was traced, faster when it rises. */
export function reweight(
  { experiment, photons, exits }: StoredPaths,
  to: { sigmaA: number; sigmaS: number },
  rings: Rings,
): Tally {
  const [from] = experiment.layers;
  const scale = (from.sigmaA + from.sigmaS) / (to.sigmaA + to.sigmaS);
  const logAlbedoRatio = Math.log1p(from.sigmaA / from.sigmaS) - Math.log1p(to.sigmaA / to.sigmaS);
  const tally = emptyTally(rings, photons);
  addExits(tally, exits, scale, logAlbedoRatio);
  return tally;
}
