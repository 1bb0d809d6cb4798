/** Exports a material as the parameters of other renderers, fitted to what each of them does. */
import { type Material, sameMaterial, withoutSkin } from '../optics/material';
import { rgb } from '../optics/rgb';
import type { ShadowEdge } from '../optics/shadow-edge';
import { BLENDER } from './blender';
import { type ExportedMap, medianMedium } from './color-map';
import { GLTF } from './gltf';
import { describeLoss, isMatch, type Ratios, ratiosOf } from './loss';
import { MITSUBA } from './mitsuba';
import { OPENPBR } from './openpbr';
import { PBRT } from './pbrt';
import { referenceEdges, type Tracing } from './reference-edges';
import {
  type ExportTarget,
  type Fields,
  fieldsToCopy,
  formatValues,
  type Prediction,
  type Values,
  type Written,
} from './target';
import { UNITY } from './unity';
import { UNREAL } from './unreal';

export const TARGETS = {
  pbrt: PBRT,
  mitsuba: MITSUBA,
  openpbr: OPENPBR,
  gltf: GLTF,
  blender: BLENDER,
  unity: UNITY,
  unreal: UNREAL,
};
export type TargetName = keyof typeof TARGETS;

/** A material with its reference, which every target is fitted to. */
export interface Original {
  material: Material;
  reference: ShadowEdge[];
  colorMap?: ExportedMap;
}

export interface Outcome extends Prediction {
  version: string;
  predicted: Ratios;
  /** What is lost, in a sentence. */
  loss: string;
}

export interface FittedExport extends Original {
  target: ExportTarget;
  outcomes: Outcome[];
  /** What is lost, and what becomes of the colour map. */
  remarks: string[];
  mapNotes: string[];
  write(unit: number): Written;
}

export interface Exported {
  sceneUnit: number;
  values: Values;
  predicted: Ratios;
  /** The reference's total, and its width in mm. */
  reference: Ratios;
  versions: { version: string; fields: Fields; predicted: Ratios; loss: string }[];
  notes: string[];
  text: string;
}

const MAP_NOTE =
  "The radius is for the colour map's median colour, so darker parts will glow less far than here, and brighter ones farther.";

export async function traceOriginal(
  base: Material,
  colorMap: ExportedMap | undefined,
  tracing: Tracing,
): Promise<Original> {
  const material = colorMap ? medianMedium(base, colorMap) : base;
  return { material, colorMap, reference: await referenceEdges(material, tracing) };
}

export async function fitExport(
  name: TargetName,
  original: Original,
  tracing: Tracing,
): Promise<FittedExport> {
  const [target, { material, reference }] = [TARGETS[name], original];
  const refusal = original.colorMap && target.refusesMap?.(original.colorMap);
  const colorMap = refusal ? undefined : original.colorMap;
  const trace = async (medium: Material): Promise<ShadowEdge[]> =>
    !material.skin && sameMaterial(medium, material)
      ? reference
      : referenceEdges(withoutSkin(medium), tracing);
  const fit = await target.fit({ material, reference, trace, colorMap, sampling: tracing });
  const outcomes = fit.predictions.map((prediction, index) => {
    const [version, predicted] = [target.versions[index], ratiosOf(prediction.edges, reference)];
    const subject =
      target.versions.length > 1 && !isMatch(predicted) ? `${target.label} ${version}` : target.label;
    return { ...prediction, version, predicted, loss: describeLoss(subject, target, prediction, predicted) };
  });
  const misses = outcomes.filter(({ predicted }) => !isMatch(predicted)).map(({ loss }) => loss);
  const mapNotes = [
    ...(refusal
      ? [`The colour map is left out, because ${refusal}. The material has its median colour.`]
      : []),
    ...(colorMap ? [MAP_NOTE] : []),
  ];
  const remarks = [...(misses.length > 0 ? misses : [outcomes[0].loss]), ...mapNotes];
  return { ...original, colorMap, target, outcomes, remarks, mapNotes, write: (unit) => fit.write(unit) };
}

export function writeExport(fitted: FittedExport, unit: number): Exported {
  const { target, material, reference, outcomes } = fitted;
  const { sigmaA, sigmaS, g, ior } = material;
  const { values, notes: usage, body } = fitted.write(unit);
  const notes = [...fitted.remarks, ...usage];
  const header = [
    `For ${target.label}, from sigma_a ${formatValues(sigmaA)} and sigma_s ${formatValues(sigmaS)} per mm, g ${formatValues(g)}, index ${formatValues(ior)}.`,
    `One scene unit is ${formatValues(unit)} mm.`,
    ...notes,
  ];
  const { comment = (line: string): string => `# ${line}` } = target;
  return {
    sceneUnit: unit,
    values,
    predicted: outcomes[0].predicted,
    reference: { total: rgb((c) => reference[c].total), width: rgb((c) => reference[c].width) },
    versions: outcomes.map((outcome) => {
      const { version, predicted, loss } = outcome;
      return { version, fields: fieldsToCopy(outcome, unit), predicted, loss };
    }),
    notes,
    text: `${typeof body === 'string' ? `${header.map(comment).join('\n')}\n\n${body}` : body(header)}\n`,
  };
}
