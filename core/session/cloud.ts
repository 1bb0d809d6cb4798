/** The settings of the point cloud. */
import { z } from 'zod';
import { MAX_POINTS, MIN_POINTS } from '../geometry/cloud/cloud';
import { IN_DIRECTIONAL_LIGHT, usesEnvironment } from './lighting';
import { COUNT, QUANTITIES } from './quantities';
import { choice, type Condition, data, number, SEED, toggle } from './setting';

const SHOWS_RADIANCE: Condition = {
  holds: ({ cloud }) => cloud.display === 'radiance',
  needs: '--display radiance',
};
const SHOWS_ENVIRONMENT: Condition = {
  holds: ({ cloud, lighting }) => cloud.display === 'radiance' && usesEnvironment(lighting),
  needs: '--environment and --display radiance',
};
const IS_OCCLUDED: Condition = {
  holds: ({ lighting }) => lighting.mode === 'occluded',
  needs: '--occlusion',
};

// prettier-ignore
export const CLOUD = {
  points: number({ ...COUNT, label: 'Points', default: 100_000, limits: [MIN_POINTS, MAX_POINTS], slider: [2000, 1e6], flag: '--points <n>', help: 'How many irradiance samples cover the surface' }),
  /** Whether to use the points of the geometry's file, if it has any, in place of generated ones. */
  fromFile: data(z.boolean(), true),
  seed: SEED,
  epsilon: number({ label: 'Error bound ε', unit: 'sr', default: 0.5, limits: [0, 100], slider: [0.02, 4], logarithmic: true, flag: '--epsilon <e>', when: SHOWS_RADIANCE, help: 'The largest solid angle that a cluster of points may span; 0 sums every point' }),
  directions: number({ ...COUNT, label: 'Occlusion samples', default: 256, limits: [1, 4096], slider: [16, 4096], flag: '--directions <n>', when: IS_OCCLUDED, help: 'How many shadow maps sample the visibility of the environment' }),
  reducedRadiance: toggle({ label: 'Add reduced radiance', default: false, flag: '--reduced-radiance', when: SHOWS_ENVIRONMENT, help: 'Adds the environment as it is seen through the object, unscattered' }),
  singleScattering: toggle({ label: 'Add single scattering', default: false, flag: '--single-scattering', when: SHOWS_RADIANCE, help: 'Adds light that scatters once. Leave it off for a model that already includes it' }),
  shadows: choice({ label: 'Shadows', default: 'jittered', options: { off: 'Off', offset: 'Offset', pcf: 'Percentage-closer', jittered: 'Jittered' }, flag: '--shadows <mode>', when: IN_DIRECTIONAL_LIGHT, help: "How the shadow map is read: once, on a grid, or at random over each point's area" }),
  display: choice({ label: 'Display', default: 'radiance', options: { radiance: 'Radiance', irradiance: 'Irradiance samples' }, flag: '--display <what>', help: 'The finished picture, or the light that enters at each point' }),
  samples: number({ ...QUANTITIES.samples, default: 8, slider: [1, 64], flag: '--spp <n>', when: SHOWS_RADIANCE }),
};
