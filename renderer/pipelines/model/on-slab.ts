/** A model under a pencil beam: as the plot needs it, and fitted to a measured profile. */
import type { BoundModel } from '../../../core/scene';
import { InputError } from '../../../core/errors';
import { grey } from '../../../core/optics/rgb';
import { type Fit, fitProfile } from '../../../core/profiles/fit';
import { type Checkpoint, modelFitter, type RadialModel } from '../../../core/profiles/fitters';
import { FINE_MIDDLES, fineValues, type Light, lightOfValues } from '../../../core/profiles/light';
import type { MeasuredProfile } from '../../../core/profiles/measured';
import type { Gpu } from '../gpu/gpu';
import { evaluateRings } from './evaluate';

export async function lightOfModel(gpu: Gpu, bound: BoundModel, theta: number): Promise<Light> {
  return lightOfValues(fineValues(await evaluateRings(gpu, bound, FINE_MIDDLES, theta)));
}

export function fitWithModel(
  gpu: Gpu,
  bound: BoundModel,
  profile: MeasuredProfile,
  checkpoint?: Checkpoint,
): Promise<Fit> {
  const { model, material } = bound;
  if (!model.attributes.includes('radial'))
    throw new InputError('a fit needs a radial model, and this is not one', model.file);
  const radial: RadialModel = async (sigmaA, sigmaS, radii, channel) => {
    await checkpoint?.();
    const valueAt = await evaluateRings(
      gpu,
      { ...bound, material: { ...material, sigmaA: grey(sigmaA), sigmaS: grey(sigmaS) } },
      radii,
    );
    return radii.map((_, ring) => valueAt(ring, channel));
  };
  return fitProfile(profile, material, modelFitter(radial, material));
}
