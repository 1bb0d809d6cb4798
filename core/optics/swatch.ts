import { halfSpaceAppearance } from './half-space';
import { type Material, reducedScattering } from './material';
import { rgb, type Rgb } from './rgb';

/** In mm. */
const SAMPLE_DEPTH = 10;
const swatches = new WeakMap<Material, Rgb>();

/**
 * Roughly the colour of a sample in a white dish. That is the total reflectance of a dense material, and it shows
 * the tint of a clear liquid, whose reflectance is black.
 */
export function swatchOf(material: Material): Rgb {
  const known = swatches.get(material);
  if (known) return known;
  const { reflectance } = halfSpaceAppearance(material);
  const [{ sigmaA }, scattering] = [material, reducedScattering(material)];
  const swatch = rgb((c) => {
    // The decay rate matches diffusion theory at a high albedo, and Beer's law at a low one.
    const decay = Math.sqrt(sigmaA[c] * (sigmaA[c] + 3 * scattering[c]));
    return reflectance[c] + (1 - reflectance[c]) * Math.exp(-2 * decay * SAMPLE_DEPTH);
  });
  swatches.set(material, swatch);
  return swatch;
}
