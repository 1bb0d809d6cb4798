/** Exports a material as the parameters of other renderers. */
import { type Material, withoutSkin } from '../optics/material';
import { rgb, type Rgb } from '../optics/rgb';
import { slabOf } from '../transport/medium';
import { Reference } from '../transport/reference';
import { powerIn } from '../transport/tally';
import type { PhotonTracer } from '../transport/tracer';
import { BLENDER } from './blender';
import { OPENPBR } from './openpbr';
import { MITSUBA, PBRT } from './physical';
import { type ExportInput, formatValues } from './target';
import { UNITY } from './unity';

export const TARGETS = { pbrt: PBRT, mitsuba: MITSUBA, openpbr: OPENPBR, blender: BLENDER, unity: UNITY };
export type TargetName = keyof typeof TARGETS;

export interface Exported {
  sceneUnit: number;
  values: Record<string, number | Rgb>;
  notes: string[];
  text: string;
}

/** This many photons give the total reflectance to about 0.5%, even for a dark material. */
const PHOTONS = 200_000;

export async function totalReflectance(material: Material, tracer: PhotonTracer, seed: number): Promise<Rgb> {
  const reference = new Reference({ seed, bins: 'fine', storedExits: 0 });
  reference.setMedium(slabOf(withoutSkin(material)), 0);
  for await (const _ of reference.refine(tracer, PHOTONS));
  return rgb((c) => Math.min(powerIn(reference.tallies[c], { side: 'reflectance' }).value, 1));
}

export function exportMaterial(name: TargetName, input: ExportInput): Exported {
  const target = TARGETS[name];
  const { sigmaA, sigmaS, g, ior } = input.material;
  const { values, notes, body } = target.convert(input);
  const header = [
    `For ${target.label}, from sigma_a ${formatValues(sigmaA)} and sigma_s ${formatValues(sigmaS)} per mm, g ${formatValues(g)}, index ${formatValues(ior)}.`,
    `One scene unit is ${formatValues(input.unit)} mm.`,
    ...notes,
  ];
  return {
    sceneUnit: input.unit,
    values,
    notes,
    text: `${header.map(target.comment).join('\n')}\n\n${body}\n`,
  };
}
