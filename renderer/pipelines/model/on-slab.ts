/** A model under a pencil beam: as the plot needs it, and fitted to a measured profile. */
import { type Checkpoint, InputError } from '../../../core/errors';
import type { ModelInstance } from '../../../core/job/job';
import { CHANNELS } from '../../../core/optics/rgb';
import { type Fit, fitProfile } from '../../../core/profiles/fit';
import { modelFitter } from '../../../core/profiles/fitters';
import type { MeasuredProfile } from '../../../core/profiles/measured';
import {
  estimatorOfValues,
  FINE_BIN_CENTRES,
  type RadialEstimator,
  tabulateFineBins,
} from '../../../core/profiles/radial-estimator';
import type { Gpu } from '../gpu/gpu';
import { nonFiniteWarnings } from './bssrdf-profile';
import { evaluateRings, FURTHEST_CHECKED } from './evaluate';
import { radialModelOf } from './radial-model';

/** The model's radial estimator. `warn` is always called, with any warnings about non-finite values. */
export async function radialEstimatorOfModel(
  gpu: Gpu,
  instance: ModelInstance,
  theta: number,
  warn?: (warnings: string[]) => void,
): Promise<RadialEstimator> {
  const valueAt = await evaluateRings(gpu, instance, FINE_BIN_CENTRES, theta);
  const isFaulty = (radius: number, ring: number): boolean =>
    radius < FURTHEST_CHECKED && CHANNELS.some((c) => !Number.isFinite(valueAt(ring, c)));
  warn?.(nonFiniteWarnings(FINE_BIN_CENTRES.filter(isFaulty), instance.model.file));
  return estimatorOfValues(tabulateFineBins(valueAt));
}

export function fitWithModel(
  gpu: Gpu,
  instance: ModelInstance,
  profile: MeasuredProfile,
  checkpoint?: Checkpoint,
): Promise<Fit> {
  const { model, material } = instance;
  if (!model.attributes.includes('radial'))
    throw new InputError('a fit needs a radial model, and this is not one', model.file);
  return fitProfile(profile, material, modelFitter(radialModelOf(gpu, instance, checkpoint), material));
}
