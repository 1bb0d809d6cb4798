import gallery from '../../presets/gallery.json';
import jensen from '../../presets/materials.json';
import narasimhan from '../../presets/narasimhan.json';
import physicallyBased from '../../presets/physically-based.json';
import type { Skin } from '../skin/skin';
import { rgb, type Rgb } from './rgb';
import { vanDeHulstColor } from './van-de-hulst';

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
  /** A short name for the source of its figures. */
  credit: string;
  material: Material;
}

interface PresetFile {
  credit: string;
  materials: Record<string, { label: string; sigmaA: number[]; sigmaS: number[]; ior: number }>;
}

function presetsIn({ credit, materials }: PresetFile): Preset[] {
  return Object.entries(materials).map(([name, { label, sigmaA, sigmaS, ior }]) => ({
    name,
    label,
    credit,
    material: { sigmaA: rgb((c) => sigmaA[c]), sigmaS: rgb((c) => sigmaS[c]), g: 0, ior },
  }));
}

/** Only these names are reserved. Users' presets may be older than the other bundled ones, and so come before them. */
export const JENSEN_PRESETS: readonly Preset[] = presetsIn(jensen);
export const PRESETS: readonly Preset[] = [
  ...JENSEN_PRESETS,
  ...presetsIn(gallery),
  ...presetsIn(physicallyBased),
  ...presetsIn(narasimhan),
];

/** The presets that have every word of the query. Those whose label or name starts with it come first. */
export function searchPresets(presets: readonly Preset[], query: string): Preset[] {
  const words = query.toLowerCase().split(/\s+/);
  const start = query.trim().toLowerCase();
  const rank = ({ label, name }: Preset): number =>
    Number([label, name].some((text) => text.toLowerCase().startsWith(start))) +
    Number(label.toLowerCase().includes(start));
  return presets
    .filter(({ name, label, credit }) =>
      words.every((word) => `${label} ${name} ${credit}`.toLowerCase().includes(word)),
    )
    .toSorted((a, b) => rank(b) - rank(a));
}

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

/** The reflectance of an index-matched half-space under diffuse illumination. */
export function indexMatchedReflectance({ sigmaA, sigmaS, g }: Material): Rgb {
  return rgb((c) => vanDeHulstColor(sigmaA[c] > 0 ? sigmaS[c] / (sigmaA[c] + sigmaS[c]) : 1, g));
}
