/**
 * Van de Hulst's (1974) fit to the reflectance of an index-matched half-space in diffuse light. Several renderers
 * define their colour by it.
 */
import { clamp } from '../numbers';

/** The colour of a medium with this single-scattering albedo. */
export function vanDeHulstColor(albedo: number, g: number): number {
  const s = Math.sqrt((1 - albedo) / (1 - g * albedo));
  return ((1 - s) * (1 - 0.139 * s)) / (1 + 1.17 * s);
}

/** The single-scattering albedo of a colour, by Kulla and Conty's (2017) inverse. */
export function vanDeHulstAlbedo(color: number, g: number): number {
  const s = 4.09712 + 4.20863 * color - Math.sqrt(9.59217 + 41.6808 * color + 17.7126 * color ** 2);
  return clamp((1 - s * s) / (1 - g * s * s), 0, 1);
}
