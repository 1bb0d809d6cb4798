/** The ways in which renderers describe a medium, and the checks that all of them share. */
import { InputError } from '../../../core/errors';
import { clamp, formatNumber } from '../../../core/numbers';
import { type Boundary, solveCoAlbedo } from '../../../core/optics/half-space';
import type { Material } from '../../../core/optics/material';
import { rgb, type Rgb } from '../../../core/optics/rgb';
import { QUANTITIES } from '../../../core/session/quantities';

export type Coefficients = Pick<Material, 'sigmaA' | 'sigmaS'>;

/** A channel with a mean free path of 0 gets this share of the longest, since its extinction would be infinite. */
const SHORTEST_PATH = 1e-3;

export const ROUGHNESS_NOTE = "The surface's roughness is left out.";

export function formatTriple(values: Rgb): string {
  return (new Set(values).size === 1 ? [values[0]] : values).map((value) => formatNumber(value)).join(', ');
}

export function requireNonNegative(values: Rgb, label: string): Rgb {
  if (values.every((value) => value >= 0 && value < Infinity)) return values;
  throw new InputError(`its ${label} is ${formatTriple(values)}, but must be finite and not negative`);
}

export function scaledBy(factor: number, { sigmaA, sigmaS }: Coefficients): Coefficients {
  requireNonNegative([factor, factor, factor], 'scale');
  return { sigmaA: rgb((c) => factor * sigmaA[c]), sigmaS: rgb((c) => factor * sigmaS[c]) };
}

export function coefficientsOfAlbedo(albedo: Rgb, sigmaT: Rgb): Coefficients {
  return { sigmaA: rgb((c) => (1 - albedo[c]) * sigmaT[c]), sigmaS: rgb((c) => albedo[c] * sigmaT[c]) };
}

/** A colour outside Rec. 709's gamut has a channel below 0 or above 1, which no medium reflects. */
export function clampedColor(color: Rgb, label: string, notes: string[]): Rgb {
  if (!color.every(Number.isFinite)) throw new InputError(`its ${label} is not finite`);
  if (color.some((value) => value < -1e-4 || value > 1 + 1e-4))
    notes.push(
      `Its ${label} is ${formatTriple(color)} in linear Rec. 709, and is clamped to between 0 and 1.`,
    );
  return rgb((c) => clamp(color[c], 0, 1));
}

export function extinctionOfPaths(paths: Rgb, notes: string[]): Rgb {
  const longest = Math.max(...requireNonNegative(paths, 'mean free path'));
  if (longest === 0) throw new InputError('its mean free path is 0, so it is an opaque surface');
  if (paths.includes(0))
    notes.push(`A channel with a mean free path of 0 is given ${SHORTEST_PATH} times the longest.`);
  return rgb((c) => 1 / (paths[c] || SHORTEST_PATH * longest));
}

/** The medium with this mean free path, whose total reflectance through its boundary is `color` by exact transport. */
export function mediumOfReflectance(color: Rgb, paths: Rgb, given: Boundary, notes: string[]): Material {
  const { g, ior } = checkedBoundary(given, notes);
  const albedo = rgb((c) => {
    if (color[c] === 0 || color[c] === 1) return color[c];
    const coAlbedo = clamp(solveCoAlbedo(color[c], { g, ior }), 0, 1);
    return (1 - coAlbedo) / (1 - g * coAlbedo);
  });
  return { ...coefficientsOfAlbedo(albedo, extinctionOfPaths(paths, notes)), g, ior };
}

export function checkedBoundary({ g, ior }: Boundary, notes: string[]): Boundary {
  if (!(Math.abs(g) <= 1)) throw new InputError(`its anisotropy is ${g}, but must be from -1 to 1`);
  if (!(ior > 0 && ior < Infinity))
    throw new InputError(`its index of refraction is ${ior}, but must be above 0`);
  const limited = (value: number, label: string, [min, max]: number[]): number => {
    const kept = clamp(value, min, max);
    if (kept !== value) notes.push(`Its ${label} of ${formatNumber(value, 6)} is limited to ${kept}.`);
    return kept;
  };
  return {
    g: limited(g, 'anisotropy', QUANTITIES.g.limits),
    ior: limited(ior, 'index', QUANTITIES.ior.limits),
  };
}

export function checkedMedium(medium: Material, notes: string[]): Material {
  const sigmaA = requireNonNegative(medium.sigmaA, 'absorption');
  const sigmaS = requireNonNegative(medium.sigmaS, 'scattering');
  if (![...sigmaA, ...sigmaS].some(Boolean)) throw new InputError('it neither scatters nor absorbs');
  if (!sigmaS.some(Boolean)) notes.push('It only absorbs, so no light comes back out of a thick object.');
  return { sigmaA, sigmaS, ...checkedBoundary(medium, notes) };
}
