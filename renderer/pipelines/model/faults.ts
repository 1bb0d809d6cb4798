/** BSSRDF queries between surface points, and a count of the results that pictures must draw as 0. */
import type { SurfacePoint } from '../../../core/geometry/cloud/surface-samples';
import { directionAbout, times, type Vec3 } from '../../../core/geometry/vector';
import type { RadialProfile } from '../../../core/optics/profile';
import { seededRandom } from '../../../core/random';
import { type Bssrdf, profileWarnings } from './bssrdf-profile';

/** The fractions of the queries that gave NaN or infinity, and that hit the loop limit. */
export interface Faults {
  nonFinite: number;
  runaway: number;
}

export const NO_FAULTS: Faults = { nonFinite: 0, runaway: 0 };

/** A query of `probe` for each entry and exit, with cosine-weighted directions. `scale` turns positions into mm. */
export function queriesBetween(pairs: [SurfacePoint, SurfacePoint][], scale: number): Vec3[][] {
  const random = seededRandom(2);
  const above = (normal: Vec3): Vec3 => directionAbout(normal, Math.sqrt(random()), 2 * Math.PI * random());
  return pairs.map(([entry, exit]) => [
    times(entry.position, scale),
    above(entry.normal),
    times(exit.position, scale),
    above(exit.normal),
    entry.normal,
    exit.normal,
  ]);
}

/** Counts faults in the results of `probeUnchecked`. NaN is not counted if the profile's own warning covers it. */
export function faultsIn(
  values: Float32Array,
  bssrdf: Bssrdf,
  profile: RadialProfile,
  scale: number,
): Faults {
  const count = values.length / 4;
  let [nonFinite, runaway] = [0, 0];
  for (let query = 0; query < count; query++) {
    if (values[4 * query + 3] === 0) runaway++;
    else if (!values.subarray(4 * query, 4 * query + 3).every(Number.isFinite)) nonFinite++;
  }
  const isKnown = profileWarnings(bssrdf, profile, scale).length > 0;
  return { nonFinite: isKnown ? 0 : nonFinite / count, runaway: runaway / count };
}
