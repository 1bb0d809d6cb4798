/** Radial profiles as the texels that shaders/model/profile.glsl reads. */
import {
  KNOTS,
  LOG_STEP,
  MIN_PROFILE_RADIUS,
  PROFILE_RADII,
  type RadialProfile,
} from '../../../core/optics/profile';
import { CHORD_BINS } from '../../../core/sphere/chords';

export const PROFILE_DEFINES = { CHORD_BINS, KNOTS, LOG_STEP, MIN_PROFILE_RADIUS };

/** A texel for each knot. The alpha channel holds the tables of `chordInverseCdf` one after another, to save a sampler. */
export function profileTexels(profile: RadialProfile, chordTables: Float32Array[]): Float32Array {
  const texels = new Float32Array(4 * KNOTS);
  for (const [knot, radius] of PROFILE_RADII.entries())
    for (let c = 0; c < 3; c++) texels[4 * knot + c] = profile.at(radius, c);
  for (const [table, edges] of chordTables.entries())
    for (const [bin, edge] of edges.entries()) texels[4 * (table * edges.length + bin) + 3] = edge;
  return texels;
}
