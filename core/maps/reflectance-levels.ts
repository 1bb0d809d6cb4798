/**
 * The fixed reflectances at which a model is tabulated for a colour map. They are even in atanh √R, so the profiles of
 * neighbouring levels differ in width by about the same factor, 1.35. shaders/maps/reflectance-levels.glsl agrees.
 */
import { clamp } from '../numbers';

export const REFLECTANCE_LEVELS = 24;
/** atanh √R at the first level, and its step. The levels run from R = 0.0025 to 0.99. */
export const [FIRST_LEVEL, LEVEL_STEP] = [0.05, 0.128];

/** The level may be fractional. */
export function reflectanceAt(level: number): number {
  return Math.tanh(FIRST_LEVEL + LEVEL_STEP * level) ** 2;
}

/** The fractional level of a reflectance. One beyond the levels gets the nearest. */
export function levelOf(reflectance: number): number {
  const position = Math.atanh(Math.sqrt(clamp(reflectance, 0, 1)));
  return clamp((position - FIRST_LEVEL) / LEVEL_STEP, 0, REFLECTANCE_LEVELS - 1);
}
