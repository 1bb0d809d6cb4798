/**
 * Two-layer spectral skin, after Donner and Jensen, "A Spectral BSSRDF for Shading Human Skin" (2006): an epidermis
 * with melanin, on a dermis with blood.
 */
import { totalReflectance } from '../optics/adding-doubling';
import { WAVELENGTHS } from '../optics/spectrum';
import { BLOOD_ABSORPTION } from './blood';

export interface Skin {
  /** The fraction of the epidermis that is melanin. */
  melanin: number;
  /** The fraction of the dermis that is blood. */
  blood: number;
  /** The share of the melanin that is eumelanin. The rest is pheomelanin. */
  eumelanin: number;
}

/** A layer at one wavelength, in mm. It scatters isotropically. */
export interface Tissue {
  sigmaA: number;
  sigmaS: number;
}

export const SKIN_IOR = 1.4;
export const EPIDERMIS_THICKNESS = 0.25;
/** The dermis's σs, over the epidermis's. */
export const DERMIS_SCATTERING = 0.5;

export const DEFAULT_SKIN: Skin = { melanin: 0.01, blood: 0.01, eumelanin: 0.7 };

/** From light to dark. They are starting points, not measurements. */
export const SKIN_TONES: readonly Skin[] = [
  { melanin: 0.001, blood: 0.005, eumelanin: 0.3 },
  { melanin: 0.004, blood: 0.01, eumelanin: 0.3 },
  DEFAULT_SKIN,
  { melanin: 0.025, blood: 0.01, eumelanin: 0.3 },
  { melanin: 0.05, blood: 0.01, eumelanin: 0.3 },
  { melanin: 0.09, blood: 0.01, eumelanin: 0.4 },
  { melanin: 0.15, blood: 0.02, eumelanin: 0.5 },
  { melanin: 0.3, blood: 0.02, eumelanin: 0.7 },
];

/** The two layers at each of `WAVELENGTHS`. */
export function tissuesOf({ melanin, blood, eumelanin }: Skin): [epidermis: Tissue, dermis: Tissue][] {
  return WAVELENGTHS.map((nm, index) => {
    const base = 0.0244 + 8.53 * Math.exp(-(nm - 154) / 66.2);
    const pigment = eumelanin * 6.6e10 * nm ** -3.33 + (1 - eumelanin) * 2.9e14 * nm ** -4.75;
    const sigmaS = 14.74 * nm ** -0.22 + 2.2e11 * nm ** -4;
    return [
      { sigmaA: melanin * pigment + (1 - melanin) * base, sigmaS },
      { sigmaA: blood * BLOOD_ABSORPTION[index] + (1 - blood) * base, sigmaS: DERMIS_SCATTERING * sigmaS },
    ];
  });
}

/** The total reflectance at each of `WAVELENGTHS`. */
export function reflectanceSpectrum(skin: Skin): number[] {
  return tissuesOf(skin).map((tissues) => {
    const layers = tissues.map(({ sigmaA, sigmaS }, index) => ({
      albedo: sigmaS / (sigmaA + sigmaS),
      g: 0,
      opticalThickness: index === 0 ? (sigmaA + sigmaS) * EPIDERMIS_THICKNESS : Infinity,
    }));
    return totalReflectance({ layers, ior: SKIN_IOR });
  });
}
