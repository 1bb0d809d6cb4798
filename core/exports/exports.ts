/** Exports a material as the parameters of other renderers. */
import type { Material } from '../optics/material';
import { type Rgb, rgb } from '../optics/rgb';
import { inAir } from '../transport/medium';
import { Reference } from '../transport/reference';
import { lightIn } from '../transport/tally';
import type { Tracer } from '../transport/tracer';
import { BLENDER } from './blender';
import { OPENPBR } from './openpbr';
import { MITSUBA, PBRT } from './physical';
import { type ExportInput, written } from './target';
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

export async function totalReflectance(material: Material, tracer: Tracer, seed: number): Promise<Rgb> {
  const reference = new Reference({ seed, rings: 'fine', storedExits: 0 });
  reference.aim(inAir([{ ...material, thickness: null }]), 0);
  for await (const _ of reference.refine(tracer, PHOTONS));
  return rgb((c) => Math.min(lightIn(reference.tallies[c], { side: 'reflectance' }).value, 1));
}

export function exportMaterial(name: TargetName, input: ExportInput): Exported {
  const target = TARGETS[name];
  const { sigmaA, sigmaS, g, ior } = input.material;
  const { values, notes, body } = target.convert(input);
  const header = [
    `For ${target.label}, from sigma_a ${written(sigmaA)} and sigma_s ${written(sigmaS)} per mm, g ${written(g)}, index ${written(ior)}.`,
    `One scene unit is ${written(input.unit)} mm.`,
    ...notes,
  ];
  return {
    sceneUnit: input.unit,
    values,
    notes,
    text: `${header.map(target.comment).join('\n')}\n\n${body}\n`,
  };
}
