/** The settings of the model sphere and the reference sphere. */
import { BACKEND } from './pencil';
import { QUANTITIES } from './quantities';
import { choice, number, SEED } from './setting';

// prettier-ignore
export const SPHERE = {
  modelSamples: number({ ...QUANTITIES.samples, default: 256, flag: '--spp <n>' }),
  referenceSamples: number({ ...QUANTITIES.samples, label: 'Paths', default: 256, flag: '--spp <n>', help: 'Random walks in each pixel and channel' }),
  sampling: choice({ label: 'Sampling', default: 'importance', options: { importance: 'Importance sampling', uniform: 'Uniform' }, flag: '--sampling <how>', help: "How the model sphere samples points of entry: by the model's profile, or uniformly. Both are unbiased" }),
  backend: choice({ ...BACKEND, default: 'gpu' }),
  resolution: number({ ...QUANTITIES.renderHeight, default: 360 }),
  seed: SEED,
};
