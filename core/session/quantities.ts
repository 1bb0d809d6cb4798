import { MAX_POINTS, MIN_POINTS } from '../geometry/cloud/cloud';
import { InputError } from '../errors';
import { parseDecimal } from '../numbers';

/** A number that users set. The controls and the command line accept the same values. */
export interface Quantity {
  label: string;
  help: string;
  unit: string;
  /** Other units that may be typed, and how many of `unit` each one is. */
  otherUnits?: Record<string, number>;
  /** What may be typed. */
  limits: [min: number, max: number];
  /** What the slider covers, if that is less. */
  slider?: [min: number, max: number];
  logarithmic?: boolean;
  integer?: boolean;
}

export const MILLIMETRES_IN: Record<string, number> = {
  um: 1e-3,
  µm: 1e-3,
  μm: 1e-3,
  mm: 1,
  cm: 10,
  m: 1000,
  in: 25.4,
};

const LENGTH = { unit: 'mm', otherUnits: MILLIMETRES_IN, logarithmic: true };
const PER_LENGTH = {
  unit: '/mm',
  otherUnits: Object.fromEntries(
    Object.entries(MILLIMETRES_IN).flatMap(([name, mm]) =>
      [`/${name}`, `${name}-1`, `${name}^-1`, `${name}⁻¹`].map((unit) => [unit, 1 / mm]),
    ),
  ),
  logarithmic: true,
};
const ANGLE = { unit: '°', otherUnits: { deg: 1, rad: 180 / Math.PI } };

// prettier-ignore
export const QUANTITIES = {
  sigmaA: { ...PER_LENGTH, label: 'Absorption σa', limits: [0, 1e5], slider: [1e-4, 10], help: 'The chance per millimetre that light is absorbed' },
  sigmaS: { ...PER_LENGTH, label: 'Scattering σs', limits: [0, 1e5], slider: [0.01, 100], help: 'The chance per millimetre that light scatters; not reduced by g' },
  reflectance: { label: 'Reflectance', unit: '', otherUnits: { '%': 0.01 }, limits: [0, 100], slider: [0, 0.999], help: 'The share of entering light that comes back out: the colour where the light falls' },
  dmfp: { ...LENGTH, label: 'Diffuse mean free path', limits: [1e-4, 1e6], slider: [0.05, 200], help: 'How far light spreads: the colour in the shadows' },
  ior: { label: 'Index η', unit: '', limits: [0.3, 3.5], slider: [1, 2.5], help: 'The index of refraction inside, over that outside' },
  g: { label: 'Anisotropy g', unit: '', limits: [-0.9999, 0.9999], slider: [-0.99, 0.99], help: 'The mean cosine of the scattering angle; above 0 is forwards' },
  scale: { ...LENGTH, label: 'Scale', limits: [0.001, 1e5], slider: [1, 2000], help: "The length of the object's longest side" },
  theta: { ...ANGLE, label: 'Light θ', limits: [-360, 360], slider: [0, 180], help: 'The angle between the light and +Z: 0 is in front, 180 behind' },
  phi: { ...ANGLE, label: 'Light φ', limits: [-360, 360], slider: [-180, 180], help: 'The angle of the light around Z: 0 is to the right, 90 above' },
  points: { label: 'Points', unit: '', otherUnits: { k: 1e3, M: 1e6 }, limits: [MIN_POINTS, MAX_POINTS], slider: [2000, 1e6], logarithmic: true, integer: true, help: 'How many irradiance samples cover the surface' },
  epsilon: { label: 'Error bound ε', unit: 'sr', limits: [0, 100], slider: [0.02, 4], logarithmic: true, help: 'The largest solid angle that a cluster of points may span; 0 sums every point' },
  samples: { label: 'Samples', unit: '/px', limits: [1, 65536], slider: [1, 64], logarithmic: true, integer: true, help: 'Samples in each pixel, for smooth edges' },
  exposure: { label: 'Exposure', unit: 'EV', limits: [-30, 30], slider: [-4, 10], help: 'Each stop doubles the brightness' },
  gamma: { label: 'Gamma', unit: '', limits: [0.1, 10], slider: [1, 3], help: "The display's gamma; 1 shows linear values" },
  fov: { ...ANGLE, label: 'Field of view', limits: [0.01, 170], slider: [5, 90], help: 'Vertical' },
  thickness: { ...LENGTH, label: 'Thickness', limits: [1e-6, 1e9], slider: [0.01, 100], help: 'From the top of the layer to its bottom' },
  incidence: { ...ANGLE, label: 'Incidence', limits: [0, 89.9], slider: [0, 85], help: 'The angle between the beam and the normal' },
  photons: { label: 'Photons', unit: '', otherUnits: { k: 1e3, M: 1e6, G: 1e9 }, limits: [1, 1e12], slider: [1e4, 1e9], logarithmic: true, integer: true, help: 'How many photons the reference traces in each channel' },
  rotation: { ...ANGLE, label: 'Rotation', limits: [-360, 360], slider: [-180, 180], help: 'Turns the environment about Y' },
  directions: { label: 'Directions', unit: '', limits: [1, 4096], slider: [16, 4096], logarithmic: true, integer: true, help: 'How many shadow maps stand for the environment' },
  sphereSamples: { label: 'Samples', unit: '/px', otherUnits: { k: 1e3, M: 1e6 }, limits: [1, 4e6], slider: [1, 65536], logarithmic: true, integer: true, help: 'Monte Carlo samples in each pixel' },
  noise: { label: 'Noise', unit: '', otherUnits: { '%': 0.01 }, limits: [1e-5, 1], help: 'Goes on until the relative RMS noise of the luminance is this low' },
  seconds: { label: 'Time', unit: 's', otherUnits: { min: 60, h: 3600 }, limits: [0.01, 1e7], help: 'Goes on until this time is spent' },
  resolution: { label: 'Resolution', unit: 'px', limits: [16, 4096], slider: [64, 1440], logarithmic: true, integer: true, help: 'The most rows that are rendered; the picture is enlarged to fit' },
  range: { label: 'Range', unit: '%', limits: [0.01, 1000], slider: [1, 100], logarithmic: true, help: "The difference that gets the full colour, as a share of B's highlights" },
  seed: { label: 'Seed', unit: '', limits: [0, 2 ** 32 - 1], integer: true, help: 'The same seed gives the same result' },
  threads: { label: 'Threads', unit: '', limits: [1, 1024], integer: true, help: 'Threads for work on the processor' },
} satisfies Record<string, Quantity>;

/** Reads "2.5", "2.5 mm" or "0.25cm". */
export function parseQuantity(
  text: string,
  { unit, otherUnits = {}, limits: [min, max], integer }: Quantity,
): number {
  const [, digits, typedUnit] = /^([-+\u2212]?[\d.,]*(?:e[-+]?\d+)?)(.*)$/is.exec(text.trim()) ?? [
    '',
    '',
    '',
  ];
  const number = parseDecimal(
    integer && /^\d{1,3}(,\d{3})+$/.test(digits) ? digits.replaceAll(',', '') : digits,
  );
  if (number === undefined) {
    throw new InputError(
      `'${text}' is not a number${digits.includes(',') ? '; write decimals with a point' : ''}`,
    );
  }
  const name = typedUnit.replaceAll(' ', '').replace(/^1\//, '/');
  if (name !== '' && name !== unit && !Object.hasOwn(otherUnits, name)) {
    throw new InputError(`'${name}' is not a unit of this value${unit && `, which is in ${unit}`}`);
  }
  const value = Object.hasOwn(otherUnits, name)
    ? Number((number * otherUnits[name]).toPrecision(14))
    : number;
  if (integer && !Number.isInteger(value)) throw new InputError(`'${text}' is not a whole number`);
  if (value < min || value > max)
    throw new InputError(`${text.trim()} is outside the range ${min} to ${max}`);
  return value;
}
