/** The settings of a scene and its objects, materials and lights. The session's scale is one scene unit. */
import { POSITION } from '../session/camera';
import { IN_DIRECTIONAL_LIGHT, LIGHT } from '../session/lighting';
import { ANGLE, FRACTION, QUANTITIES, type Quantity } from '../session/quantities';
import {
  choice,
  number,
  type NumberSetting,
  optional,
  toggle,
  vector,
  vectorWithin,
} from '../session/setting';

const fraction = (label: string, initial: number, help: string): NumberSetting =>
  number({ ...FRACTION, label, default: initial, help });

// prettier-ignore
const SHARED = {
  color: { ...FRACTION, label: 'Colour', help: 'The colour, in linear Rec. 709' },
  size: { label: 'Size', unit: '', limits: [1e-4, 1e4], slider: [0.01, 10], logarithmic: true, help: 'The size, in scene units' },
  radius: { ...ANGLE, label: 'Light radius', limits: [0, 90], slider: [0, 30], help: 'The angular radius of the directional light' },
} satisfies Record<string, Quantity>;

// prettier-ignore
export const OBJECT_SETTINGS = {
  position: vector({ ...POSITION, default: [0, 0, 0] }),
  rotation: vector({ ...ANGLE, label: 'Rotation', default: [0, 0, 0], limits: [-360, 360], help: 'The rotation about X, then Y, then Z' }),
  size: vector({ ...SHARED.size, default: [1, 1, 1] }),
};

export const DIFFUSE_TRANSMISSION_COLOR = {
  ...FRACTION,
  label: 'Transmitted colour',
  help: 'The colour of the light that is transmitted diffusely',
} satisfies Quantity;

// prettier-ignore
export const MATERIAL_SETTINGS = {
  /** The last four kinds have the session's material as their interior medium. */
  kind: choice({ label: 'Kind', default: 'disney', options: { disney: 'Disney principled', matte: 'Matte', smooth: 'Walk, smooth boundary', rough: 'Walk, rough boundary', diffuse: 'Walk, diffuse boundary', model: 'The selected model' }, help: 'A BSDF alone, or an interior medium that a random walk or the selected BSSRDF renders' }),
  color: vector({ ...SHARED.color, default: [0.8, 0.8, 0.8] }),
  metallic: fraction('Metallic', 0, 'Blends from a dielectric to a metal of this colour'),
  roughness: fraction('Roughness', 0.4, "The square root of the microfacet distribution's α"),
  anisotropic: fraction('Anisotropy', 0, "Stretches highlights around the object's Y axis"),
  subsurface: fraction('Subsurface', 0, 'Flattens the diffuse lobe, as light that scatters just below the surface does'),
  sheen: fraction('Sheen', 0, 'Extra light at grazing angles, as on cloth'),
  sheenTint: fraction('Sheen tint', 0.5, 'Tints the sheen towards the colour'),
  clearcoat: fraction('Clearcoat', 0, 'A second, colourless highlight'),
  clearcoatGloss: fraction('Coat gloss', 0.9, 'Takes the clearcoat from satin to gloss'),
  transmission: fraction('Transmission', 0, 'Blends from an opaque dielectric to glass'),
  ior: number({ ...QUANTITIES.ior, label: 'Surface index', default: 1.5 }),
  extinction: vector({ ...FRACTION, label: 'Extinction colour', default: [1, 1, 1], help: 'What is left of white light after the extinction distance' }),
  extinctionDistance: number({ label: 'Distance', unit: '', default: 1, limits: [1e-6, 1e6], slider: [0.01, 10], logarithmic: true, help: 'The distance, in scene units, after which white light has the extinction colour' }),
  emission: vector({ label: 'Emission', unit: '', default: [0, 0, 0], limits: [0, 1e6], slider: [0, 10], help: 'Emitted radiance. Next-event estimation does not sample it, so a light is better for a small source' }),
  specular: fraction('Specular', 0.5, "Scales a dielectric's reflection head on. At 0.5 it is what the surface index gives"),
  specularTint: fraction('Specular tint', 0, "Tints a dielectric's reflection towards the colour"),
  thin: toggle({ label: 'Thin surface', default: false, help: 'A sheet with no interior, such as a leaf or a pane. Light passes it without being refracted' }),
  diffuseTransmission: fraction('Diffuse transmission', 0, "The share of a thin surface's diffuse light that leaves on the far side"),
  /** Without it, diffuse transmission has the base colour. */
  diffuseTransmissionColor: optional(vectorWithin(DIFFUSE_TRANSMISSION_COLOR)),
};

/** The settings that the first release's materials lack, which the digests for `merge` must allow for. */
export const LATER_MATERIAL_KEYS = [
  'specular',
  'specularTint',
  'thin',
  'diffuseTransmission',
  'diffuseTransmissionColor',
] as const;

// prettier-ignore
export const EMITTER_SETTINGS = {
  color: vector({ ...SHARED.color, default: [1, 1, 1] }),
  intensity: number({ label: 'Intensity', unit: '', default: 1, limits: [0, 1e9], slider: [0.01, 1000], logarithmic: true, help: "An area light's radiance, or a directional light's irradiance" }),
};

/** A quad light shines towards its own −Y. */
export const QUAD_LIGHT_SETTINGS = {
  ...EMITTER_SETTINGS,
  position: OBJECT_SETTINGS.position,
  rotation: OBJECT_SETTINGS.rotation,
  size: number({ ...SHARED.size, default: 0.5 }),
};

export const DISTANT_LIGHT_SETTINGS = {
  ...EMITTER_SETTINGS,
  theta: number({ ...LIGHT.theta, label: 'Angle θ', default: 45 }),
  phi: number({ ...LIGHT.phi, label: 'Angle φ', default: 90 }),
  angle: number({ ...SHARED.radius, label: 'Radius', default: 2 }),
};

// prettier-ignore
export const SCENE_SETTINGS = {
  background: vector({ label: 'Background', unit: '', default: [0, 0, 0], limits: [0, 1e6], slider: [0, 1], help: 'Radiance from every direction, where there is no environment' }),
  sharesLight: toggle({ label: "Use the explorer's light", default: false, help: 'The directional light or the environment of the other pictures lights the scene too' }),
  sharedLightAngle: number({ ...SHARED.radius, default: 8, flag: '--light-angle <deg>', when: IN_DIRECTIONAL_LIGHT }),
};
