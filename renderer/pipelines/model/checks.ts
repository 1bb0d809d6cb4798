import type { BrdfFunction } from '../../../core/brdf/lobe';
import { type Check, checkBrdf, checkModel } from '../../../core/checks';
import type { ModelInstance } from '../../../core/job/job';
import { appearanceOf } from '../../../core/optics/inversion';
import { channelMask, rgb, type Rgb } from '../../../core/optics/rgb';
import type { Gpu } from '../gpu/gpu';
import { probe, reflectanceFunction } from './evaluate';
import { radialEstimatorOfModel } from './on-slab';

export async function totalReflectanceOf(gpu: Gpu, instance: ModelInstance, theta: number): Promise<Rgb> {
  const light = await radialEstimatorOfModel(gpu, instance, theta);
  return rgb((c) => light(channelMask(c)).value);
}

export function runChecks(gpu: Gpu, instance: ModelInstance, isBrdf: boolean): Promise<Check[]> {
  const evaluate: BrdfFunction = (queries) => probe(gpu, instance, queries);
  if (isBrdf) return checkBrdf(evaluate);
  return checkModel(instance, {
    evaluate,
    total: (theta) => totalReflectanceOf(gpu, instance, theta),
    reflectance: async () =>
      (await appearanceOf(instance.material, reflectanceFunction(gpu, instance))).reflectance,
  });
}
