import presets from '../../presets/materials.json';
import type { Skin } from '../skin/skin';
import { rgb, type Rgb } from './rgb';

export interface Material {
  /** The absorption coefficient, per mm. */
  sigmaA: Rgb;
  /** The scattering coefficient (not the reduced one), per mm. */
  sigmaS: Rgb;
  /** The mean cosine of the phase function. */
  g: number;
  /** The relative index of refraction: inside over outside. */
  ior: number;
  /** The spectral skin to which these coefficients were fitted. Only the Monte Carlo reference traces it. */
  skin?: Skin;
}

export interface Preset {
  name: string;
  label: string;
  material: Material;
}

export const PRESETS: readonly Preset[] = Object.entries(presets.materials).map(([name, entry]) => ({
  name,
  label: entry.label,
  material: {
    sigmaA: rgb((c) => entry.sigmaA[c]),
    sigmaS: rgb((c) => entry.sigmaS[c]),
    g: 0,
    ior: entry.ior,
  },
}));

export function presetMaterial(name: string): Material {
  const preset = PRESETS.find((each) => each.name === name);
  if (!preset) throw new Error(`There is no preset named ${name}.`);
  return preset.material;
}

export function sameMaterial(a: Material, b: Material): boolean {
  const numbers = ({ sigmaA, sigmaS, g, ior }: Material): string => [sigmaA, sigmaS, g, ior].join();
  return numbers(a) === numbers(b);
}

/** The coefficients alone, to edit or to use in a layer. */
export function withoutSkin({ sigmaA, sigmaS, g, ior }: Material): Material {
  return { sigmaA, sigmaS, g, ior };
}

export function reducedScattering({ sigmaS, g }: Material): Rgb {
  return rgb((c) => sigmaS[c] * (1 - g));
}

/** Van de Hulst's (1974) fit to the reflectance of an index-matched half-space under diffuse illumination. */
export function indexMatchedReflectance(material: Material): Rgb {
  const scattering = reducedScattering(material);
  return rgb((c) => {
    const s = Math.sqrt(material.sigmaA[c] / (material.sigmaA[c] + scattering[c]) || 0);
    return ((1 - s) * (1 - 0.139 * s)) / (1 + 1.17 * s);
  });
}
