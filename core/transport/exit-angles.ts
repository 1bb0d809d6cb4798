/** Tallies of the light that leaves over its angle from the normal, outside the medium, at all radii and azimuths. */
import { type AngleTally, EXIT_LENGTH, SCATTERING_ORDERS, SIDES } from './tally';

export const [DEFAULT_ANGLE_BINS, MAX_ANGLE_BINS] = [30, 900];

export function emptyAngles(count: number): AngleTally {
  return { count, sums: new Float64Array(2 * SIDES.length * SCATTERING_ORDERS.length * count) };
}

export function angleIndex({ count }: AngleTally, side: number, order: number, bin: number): number {
  return (side * SCATTERING_ORDERS.length + order) * count + bin;
}

/** Adds exit records, given the z component of each one's direction. */
export function addAngles(tally: AngleTally, exits: Float32Array, cosines: Float32Array): void {
  const { count, sums } = tally;
  for (let exit = 0; exit < cosines.length; exit++) {
    const weight = exits[EXIT_LENGTH * exit + 2];
    const order = Math.min(Math.floor(exits[EXIT_LENGTH * exit + 3]), 2);
    const angle = Math.acos(Math.min(Math.abs(cosines[exit]), 1));
    const bin = Math.min(Math.floor((count * angle) / (Math.PI / 2)), count - 1);
    const at = 2 * angleIndex(tally, +(weight < 0), order, bin);
    sums[at] += Math.abs(weight);
    sums[at + 1] += weight * weight;
  }
}
