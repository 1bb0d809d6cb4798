/** Traces a half-space at normal incidence until its bins are precise enough to judge a model by. */
import { Cancelled } from '../errors';
import { clamp } from '../numbers';
import type { Material } from '../optics/material';
import { CHANNELS } from '../optics/rgb';
import { layerTable } from '../transport/layer-table';
import { experimentOn, slabOf } from '../transport/medium';
import { Reference } from '../transport/reference';
import type { PhotonTracer } from '../transport/tracer';
import { type ReferenceBins, binsOfTallies } from './bins';

/** The tracing ends at a noise (see `ReferenceBins`), or at a photon count if one is given. */
export interface Precision {
  seed: number;
  noise: number;
  photons?: number;
}

export const DEFAULT_NOISE = 0.01;

const PILOT_PHOTONS = 8192;
/** Each round's noise sizes the next. A noise from few exits is unreliable, which limits the growth. */
const [MIN_GROWTH, MAX_GROWTH] = [1.1, 16];
/** The most photon steps that the default noise may cost: about two minutes of one core. */
const MAX_STEPS = 2e10;

export async function traceBins(
  material: Material,
  { seed, noise, photons }: Precision,
  tracer: PhotonTracer,
  signal?: { aborted: boolean },
): Promise<ReferenceBins> {
  const medium = slabOf(material);
  const reference = new Reference({ seed, bins: 'fine', storedExits: 0 });
  reference.setMedium(medium, 0);
  const steps = Math.max(...CHANNELS.map((c) => layerTable(experimentOn(medium, c, 0)).stepsPerPhoton));
  const limit = photons ?? Math.ceil((MAX_STEPS / steps) * (DEFAULT_NOISE / noise) ** 2);
  const scatters = material.sigmaS.some((value) => value > 0);

  for (let budget = photons ?? Math.min(PILOT_PHOTONS, limit); ;) {
    for await (const _ of reference.refine(tracer, budget)) if (signal?.aborted) throw new Cancelled();
    const bins = binsOfTallies(reference.tallies);
    if (bins.noise <= noise || budget >= limit || !scatters) return bins;
    const growth = clamp(1.05 * (bins.noise / noise) ** 2 || MAX_GROWTH, MIN_GROWTH, MAX_GROWTH);
    budget = Math.min(Math.ceil(budget * growth), limit);
  }
}
