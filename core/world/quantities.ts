import { QUANTITIES, type Quantity } from '../session/quantities';

const share = (label: string, help: string): Quantity => ({
  label,
  help,
  unit: '',
  otherUnits: { '%': 0.01 },
  limits: [0, 1],
});
const count = (label: string, help: string, slider: [number, number]): Quantity => ({
  label,
  help,
  unit: '',
  limits: [slider[0], 100],
  slider,
  integer: true,
});

/** Lengths are in units of the scene, each of which is the explorer's scale in mm. */
// prettier-ignore
export const WORLD_QUANTITIES = {
  position: { label: 'Position', unit: '', limits: [-1e4, 1e4], help: 'Of the centre. One unit is as long as the scale' },
  rotation: { ...QUANTITIES.rotation, help: 'About X, then Y, then Z' },
  size: { label: 'Size', unit: '', limits: [1e-4, 1e4], slider: [0.01, 10], logarithmic: true, help: 'In units of the scene' },
  color: share('Colour', 'In linear Rec. 709'),
  metallic: share('Metallic', 'Blends from a dielectric to a metal of this colour'),
  roughness: share('Roughness', 'The root of the width of the microfacet lobes'),
  anisotropic: share('Anisotropy', "Stretches highlights around the object's Y axis"),
  subsurface: share('Subsurface', 'Flattens the diffuse lobe, as light that scatters just below the surface does'),
  sheen: share('Sheen', 'Extra light at grazing angles, as on cloth'),
  sheenTint: share('Sheen tint', 'Tints the sheen towards the colour'),
  clearcoat: share('Clearcoat', 'A second, colourless highlight'),
  clearcoatGloss: share('Coat gloss', 'From satin to gloss'),
  transmission: share('Transmission', 'Blends from an opaque dielectric to glass'),
  ior: QUANTITIES.ior,
  extinction: share('Extinction colour', 'What is left of white light after the extinction distance'),
  extinctionDistance: { label: 'Distance', unit: '', limits: [1e-6, 1e6], slider: [0.01, 10], logarithmic: true, help: 'In units of the scene, after which light has the extinction colour' },
  emission: { label: 'Emission', unit: '', limits: [0, 1e6], slider: [0, 10], help: 'Radiance. Paths find it only by chance, so a light is better for a small source' },
  background: { label: 'Background', unit: '', limits: [0, 1e6], slider: [0, 1], help: 'Radiance from every direction, where there is no environment' },
  intensity: { label: 'Intensity', unit: '', limits: [0, 1e9], slider: [0.01, 1000], logarithmic: true, help: "A square's radiance, or a directional light's irradiance" },
  angle: { ...QUANTITIES.theta, label: 'Light radius', limits: [0, 90], slider: [0, 30], help: 'The angle from the middle of the light to its rim' },
  time: { label: 'Time', unit: 's', otherUnits: { ms: 1e-3, min: 60 }, limits: [0, 1e6], help: 'The moment that animations show, in seconds. Past its end, each starts again' },
  maxDepth: count('Path depth', 'The most surfaces that a path meets. What happens inside a filled object does not count', [1, 32]),
  shadowDepth: count('Shadow depth', 'Surfaces further along a path are lit as if nothing cast a shadow', [0, 100]),
  rouletteDepth: count('From depth', 'Dim paths may end at random from this surface on', [1, 16]),
} satisfies Record<string, Quantity>;
