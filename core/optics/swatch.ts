import { halfSpaceAppearance } from './half-space';
import type { Appearance } from './inversion';
import { type Material, reducedScattering } from './material';
import { rgb, type Rgb } from './rgb';

/** In mm. */
const SAMPLE_DEPTH = 10;
const appearances = new WeakMap<Material, Appearance>();

/** A thick sample's total reflectance and diffuse mean free path, kept since each takes an adding-doubling run. */
export function lookOf(material: Material): Appearance {
  const appearance = appearances.get(material) ?? halfSpaceAppearance(material);
  appearances.set(material, appearance);
  return appearance;
}

/** The fraction of diffuse light that is left at a depth in mm. */
export function glowAt(material: Material, depth: number): Rgb {
  const [{ sigmaA }, scattering] = [material, reducedScattering(material)];
  // The decay rate matches diffusion theory at a high albedo, and Beer's law at a low one.
  return rgb((c) => Math.exp(-depth * Math.sqrt(sigmaA[c] * (sigmaA[c] + 3 * scattering[c]))));
}

/**
 * Roughly the colour of a sample in a white dish. That is the total reflectance of a dense material, and it shows
 * the tint of a clear liquid, whose reflectance is black.
 */
export function swatchOf(material: Material): Rgb {
  const [{ reflectance }, returned] = [lookOf(material), glowAt(material, 2 * SAMPLE_DEPTH)];
  return rgb((c) => reflectance[c] + (1 - reflectance[c]) * returned[c]);
}
