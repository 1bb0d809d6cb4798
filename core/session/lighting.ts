import type { Vec3 } from '../geometry/vector';
import { radians } from '../numbers';
import { ANGLE } from './quantities';
import { FILE } from './schemas';
import { choice, type Condition, number, optional, toggle, type ValuesOf } from './setting';

export const IN_ENVIRONMENT: Condition = {
  holds: ({ lighting }) => usesEnvironment(lighting),
  needs: '--environment',
};
export const IN_DIRECTIONAL_LIGHT: Condition = {
  holds: ({ lighting }) => !usesEnvironment(lighting),
  needs: 'the directional light, which --environment replaces',
};
const HAS_BACKGROUND: Condition = {
  holds: ({ lighting, world }) => usesEnvironment(lighting) || world.background.some(Boolean),
  needs: '--environment',
};
const SHOWS_PLAIN_GAMMA: Condition = {
  holds: ({ tone }) => tone.transform === 'gamma',
  needs: '--view-transform gamma, since the other transforms end in the sRGB encoding',
};

/** The direction to the light is (sin θ cos φ, sin θ sin φ, cos θ). */
// prettier-ignore
export const LIGHT = {
  theta: number({ ...ANGLE, label: 'Light θ', default: 80, limits: [-360, 360], slider: [0, 180], flag: '--theta <deg>', when: IN_DIRECTIONAL_LIGHT, help: 'The angle between the light and +Z: 0 is in front, 180 behind' }),
  phi: number({ ...ANGLE, label: 'Light φ', default: 20, limits: [-360, 360], slider: [-180, 180], flag: '--phi <deg>', when: IN_DIRECTIONAL_LIGHT, help: 'The angle of the light around Z: 0 is to the right, 90 above' }),
};
export type Light = ValuesOf<typeof LIGHT>;

// prettier-ignore
export const LIGHTING = {
  mode: choice({ label: 'Lighting', default: 'directional', options: { directional: 'Directional', filtered: 'Directional, with a gobo', environment: 'Environment', occluded: 'Environment, occluded' }, help: 'What lights the object' }),
  /** Without a file, the environment is white and the gobo is a checker. */
  environment: optional(FILE),
  filter: optional(FILE),
  rotation: number({ ...ANGLE, label: 'Rotation', default: 0, limits: [-360, 360], slider: [-180, 180], flag: '--rotation <deg>', when: IN_ENVIRONMENT, help: 'Turns the environment about Y' }),
  background: toggle({ label: 'Show as the background', default: true, flag: '--no-background', when: HAS_BACKGROUND, help: 'Shows the environment behind the object, where the picture is otherwise black' }),
  showsSurface: toggle({ label: 'Specular reflection', default: false, when: IN_ENVIRONMENT, help: 'Adds what a smooth boundary reflects. The random walks also add the light that passes unscattered' }),
};
export type LightingOptions = ValuesOf<typeof LIGHTING>;
export type LightingMode = LightingOptions['mode'];

// prettier-ignore
export const TONE = {
  exposure: number({ label: 'Exposure', unit: 'EV', default: defaultExposure({ mode: 'directional' }), limits: [-100, 100], slider: [-4, 10], flag: '--exposure <stops>', help: 'Each stop doubles the brightness. The default is 2, or 0 in an environment' }),
  transform: choice({ label: 'View transform', default: 'gamma', options: { gamma: 'Plain gamma', agx: 'AgX', aces: 'ACES', neutral: 'Khronos PBR Neutral' }, flag: '--view-transform <name>', help: 'How radiance becomes a displayed colour. Plain gamma clips highlights, and the others roll them off' }),
  gamma: number({ label: 'Gamma', unit: '', default: 2.2, limits: [0.1, 10], slider: [1, 3], flag: '--gamma <gamma>', when: SHOWS_PLAIN_GAMMA, help: "The display's gamma; 1 shows linear values" }),
};
export type ViewTransform = (typeof TONE.transform)['default'];
/** How a picture is displayed. One that holds no radiance, such as an AOV, has no view transform. */
export type Tone = Omit<ValuesOf<typeof TONE>, 'transform'> & { transform?: ViewTransform };

export function usesEnvironment({ mode }: { mode: LightingMode }): boolean {
  return mode === 'environment' || mode === 'occluded';
}

/** An irradiance of 1 gives a radiance of at most 1/π, so a directional light needs more exposure. */
export function defaultExposure(lighting: { mode: LightingMode }): number {
  return usesEnvironment(lighting) ? 0 : 2;
}

export function lightDirection(light: Light): Vec3 {
  const [theta, phi] = [radians(light.theta), radians(light.phi)];
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
}
