/** The subsurface materials of another renderer's file, and their conversion from its scene units to mm. */
import type { FileRef } from '../bridge';
import { formatNumber } from '../numbers';
import { type Material, reducedScattering } from '../optics/material';
import { rgb } from '../optics/rgb';
import { MILLIMETRES_IN, QUANTITIES } from '../session/quantities';

/** `unit` is the default length of a scene unit in mm, as in the export to that format. */
export const MATERIAL_FORMATS = {
  materialx: { label: 'MaterialX', unit: 1 },
  gltf: { label: 'glTF', unit: 1000 },
  pbrt: { label: 'pbrt', unit: 1 },
  mitsuba: { label: 'Mitsuba', unit: 1 },
};

export interface FileSubsurface {
  name: string;
  /** The coefficients are per scene unit, or per mm if `isPerMm`. */
  medium: Material;
  /** Whether the file gives this material's lengths a unit of their own. */
  isPerMm?: boolean;
  /** An image of the total reflectance. The medium has its mean colour. */
  colorMap?: FileRef;
  /** What was assumed or lost, as sentences. */
  notes: string[];
}

export interface MaterialFile {
  format: keyof typeof MATERIAL_FORMATS;
  /** The length of a scene unit in mm, which the files that this app exports state. */
  statedUnit?: number;
  materials: FileSubsurface[];
  /** The paths of the other files that were read for it: includes, spectra and images. */
  linkedPaths: string[];
}

export interface ImportedMaterial {
  name: string;
  material: Material;
  /** In mm. */
  sceneUnit: number;
  /** A unit that gives a more plausible material, if the scene unit was only a default. */
  likelyUnit?: string;
  colorMap?: FileRef;
  notes: string[];
}

/** The reduced mean free paths, in mm, beyond which a material looks opaque or clear on objects of everyday size. */
const PLAUSIBLE_PATHS = [0.02, 2000];
const MAX_COEFFICIENT = QUANTITIES.sigmaS.limits[1];

export function defaultSceneUnit({ statedUnit, format }: MaterialFile): number {
  return statedUnit ?? MATERIAL_FORMATS[format].unit;
}

export function importMaterial(
  file: MaterialFile,
  { name, medium, isPerMm, colorMap, notes }: FileSubsurface,
  givenUnit?: number,
): ImportedMaterial {
  const sceneUnit = givenUnit ?? defaultSceneUnit(file);
  const unit = isPerMm ? 1 : sceneUnit;
  // Dividing both coefficients by the same length keeps the albedo of a channel that is over the limit.
  const divisor = rgb((c) => Math.max(unit, Math.max(medium.sigmaA[c], medium.sigmaS[c]) / MAX_COEFFICIENT));
  const material = {
    ...medium,
    sigmaA: rgb((c) => medium.sigmaA[c] / divisor[c]),
    sigmaS: rgb((c) => medium.sigmaS[c] / divisor[c]),
  };
  const isAssumed = !isPerMm && givenUnit === undefined && file.statedUnit === undefined;
  const doubt = isAssumed ? doubtOf(material, sceneUnit) : undefined;
  const length = `${formatNumber(sceneUnit, 6)} mm`;
  const unitNotes = [
    isPerMm && 'The file gives its lengths a unit, so the scene unit has no effect.',
    isAssumed && `One scene unit is taken as ${length}.`,
    !isPerMm && !isAssumed && givenUnit === undefined && `One scene unit is ${length}, as the file states.`,
    doubt?.note,
    divisor.some((each) => each > unit) &&
      `The coefficients are scaled down to the limit of ${MAX_COEFFICIENT} per mm.`,
  ].filter((note) => typeof note === 'string');
  return { name, material, sceneUnit, likelyUnit: doubt?.unit, colorMap, notes: [...unitNotes, ...notes] };
}

/** For an implausible mean free path, the usual scene unit that brings it nearest to 1 mm. */
function doubtOf(material: Material, sceneUnit: number): { unit: string; note: string } | undefined {
  const scattering = reducedScattering(material);
  const path = rgb((c) => 1 / (material.sigmaA[c] + scattering[c])).toSorted((a, b) => a - b)[1];
  if (path >= PLAUSIBLE_PATHS[0] && path <= PLAUSIBLE_PATHS[1]) return undefined;
  const distance = (unit: string): number => Math.abs(Math.log((path * MILLIMETRES_IN[unit]) / sceneUnit));
  const [unit] = ['mm', 'cm', 'm'].toSorted((a, b) => distance(a) - distance(b));
  if (!Number.isFinite(path) || MILLIMETRES_IN[unit] === sceneUnit) return undefined;
  return {
    unit,
    note: `That gives a mean free path of ${formatNumber(path, 2)} mm, so the scene unit is more likely 1 ${unit}.`,
  };
}
