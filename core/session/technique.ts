/** The settings of the real-time techniques. */
import { IN_DIRECTIONAL_LIGHT } from './lighting';
import { COUNT } from './quantities';
import { choice, number, toggle, type ValuesOf } from './setting';

export const MAX_RANK = 3;

// prettier-ignore
export const TECHNIQUE = {
  discSamples: number({ ...COUNT, label: 'Disc samples', default: 64, limits: [1, 1024], slider: [8, 256], flag: '--disc-samples <n>', help: 'How many samples of the lit picture each pixel takes in a frame; engines take 20 to 80' }),
  taps: number({ ...COUNT, label: 'Taps', default: 25, limits: [3, 63], logarithmic: false, flag: '--taps <n>', help: 'The taps of each of the two passes of the separable blur; engines take 7 to 25' }),
  rank: number({ ...COUNT, label: 'Rank', default: MAX_RANK, limits: [1, MAX_RANK], logarithmic: false, flag: '--rank <n>', help: 'How many 1D kernels share the taps. Engines have 1; more correct corners and diagonal edges' }),
  lutSize: number({ ...COUNT, label: 'LUT size', unit: 'px', default: 256, limits: [4, 1024], slider: [16, 512], flag: '--lut-size <n>', help: 'The width and height of the pre-integrated table' }),
  integration: choice({ label: 'Integration', default: 'sphere', options: { sphere: 'Over the sphere', ring: 'Round a ring' }, flag: '--integration <domain>', help: "Where the pre-integrated table gathers light. The ring is Penner's; the sphere is exact for a sphere" }),
  curvature: choice({ label: 'Curvature', default: 'baked', options: { baked: 'Baked at vertices', derivatives: 'Screen derivatives' }, flag: '--curvature <source>', help: 'Where pre-integration gets the curvature' }),
  renormalize: toggle({ label: 'Renormalize at silhouettes', default: false, flag: '--renormalize', when: IN_DIRECTIONAL_LIGHT, help: 'Samples that miss the object give their weight to the others, as in Unity. Otherwise they count as dark' }),
  transmission: toggle({ label: 'Transmission', default: true, flag: '--no-transmission', when: IN_DIRECTIONAL_LIGHT, help: "Adds light from behind, by the object's thickness in the shadow map" }),
};
export type TechniqueOptions = ValuesOf<typeof TECHNIQUE>;
