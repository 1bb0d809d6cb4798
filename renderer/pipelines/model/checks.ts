import type { BrdfFunction } from '../../../core/brdf/lobe';
import { type Check, checkBrdf, checkModel } from '../../../core/checks';
import { appearanceOf } from '../../../core/optics/inversion';
import { onlyChannel, type Rgb, rgb } from '../../../core/optics/rgb';
import type { BoundModel } from '../../../core/job/job';
import type { Gpu } from '../gpu/gpu';
import { probe, reflectanceFunction } from './evaluate';
import { lightOfModel } from './on-slab';

export async function totalOfModel(gpu: Gpu, bound: BoundModel, theta: number): Promise<Rgb> {
  const light = await lightOfModel(gpu, bound, theta);
  return rgb((c) => light(onlyChannel(c)).value);
}

export function runChecks(gpu: Gpu, bound: BoundModel, isBrdf: boolean): Promise<Check[]> {
  const evaluate: BrdfFunction = (queries) => probe(gpu, bound, queries);
  if (isBrdf) return checkBrdf(evaluate);
  return checkModel(bound, {
    evaluate,
    total: (theta) => totalOfModel(gpu, bound, theta),
    reflectance: async () =>
      (await appearanceOf(bound.material, reflectanceFunction(gpu, bound))).reflectance,
  });
}
