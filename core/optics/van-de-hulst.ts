/**
 * Van de Hulst's (1974) fit to the reflectance of an index-matched half-space in diffuse light. Several renderers
 * define their colour by it. In the formulas, s is √(1 − α′).
 */
import { clamp } from '../numbers';

function colorOf(s: number): number {
  return ((1 - s) * (1 - 0.139 * s)) / (1 + 1.17 * s);
}

/** Kulla and Conty's (2017) inverse. */
function similarityOf(color: number): number {
  return 4.09712 + 4.20863 * color - Math.sqrt(9.59217 + 41.6808 * color + 17.7126 * color ** 2);
}

/** The colour of a medium with this single-scattering albedo. */
export function vanDeHulstColor(albedo: number, g: number): number {
  const s = Math.sqrt((1 - albedo) / (1 - g * albedo));
  // The inverse has rounded constants. Making up for them lets a renderer get the albedo back, even near 0 or 1.
  return clamp(colorOf(2 * s - similarityOf(colorOf(s))), 0, 1);
}

/** The single-scattering albedo of a colour. */
export function vanDeHulstAlbedo(color: number, g: number): number {
  const s = similarityOf(color);
  return clamp((1 - s * s) / (1 - g * s * s), 0, 1);
}
