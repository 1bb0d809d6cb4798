/** A model under a pencil beam: as the plot needs it, and fitted to a measured profile. */
import type { BoundModel } from '../../../core/job/job';
import { InputError } from '../../../core/errors';
import { CHANNELS, grey } from '../../../core/optics/rgb';
import { type Fit, fitProfile } from '../../../core/profiles/fit';
import { type Checkpoint, modelFitter, type RadialModel } from '../../../core/profiles/fitters';
import { FINE_MIDDLES, fineValues, type Light, lightOfValues } from '../../../core/profiles/light';
import type { MeasuredProfile } from '../../../core/profiles/measured';
import type { Gpu } from '../gpu/gpu';
import { nonFiniteWarnings } from './bound-profile';
import { evaluateRings } from './evaluate';

/** In mm. */
const FURTHEST_PLOTTED = 1000;

/** `warn` is always called, with what there is to say about values that are not finite. */
export async function lightOfModel(
  gpu: Gpu,
  bound: BoundModel,
  theta: number,
  warn?: (warnings: string[]) => void,
): Promise<Light> {
  const valueAt = await evaluateRings(gpu, bound, FINE_MIDDLES, theta);
  const isFaulty = (radius: number, ring: number): boolean =>
    radius < FURTHEST_PLOTTED && CHANNELS.some((c) => !Number.isFinite(valueAt(ring, c)));
  warn?.(nonFiniteWarnings(FINE_MIDDLES.filter(isFaulty), bound.model.file));
  return lightOfValues(fineValues(valueAt));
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
