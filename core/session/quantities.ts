import { InputError } from '../errors';
import { parseDecimal } from '../numbers';
import { MIN_THICKNESS } from '../transport/medium';

/** A number that users set. The controls and the command line accept the same values. */
export interface Quantity {
  label: string;
  help: string;
  unit: string;
  /** Other units that may be typed, and how many of `unit` each one is. */
  otherUnits?: Record<string, number>;
  /** The range of accepted values. */
  limits: [min: number, max: number];
  /** The slider's range, where it is narrower than `limits`. */
  slider?: [min: number, max: number];
  /** The slider's step, where few values are wanted. Any value can still be typed. */
  step?: number;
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

export const LENGTH = { unit: 'mm', otherUnits: MILLIMETRES_IN, logarithmic: true };
const PER_LENGTH = {
  unit: '/mm',
  otherUnits: Object.fromEntries(
    Object.entries(MILLIMETRES_IN).flatMap(([name, mm]) =>
      [`/${name}`, `${name}-1`, `${name}^-1`, `${name}⁻¹`].map((unit) => [unit, 1 / mm]),
    ),
  ),
  logarithmic: true,
};
export const ANGLE = { unit: '°', otherUnits: { deg: 1, rad: 180 / Math.PI } };
export const FRACTION = { unit: '', otherUnits: { '%': 0.01 }, limits: [0, 1] as Quantity['limits'] };
export const COUNT = { unit: '', otherUnits: { k: 1e3, M: 1e6, G: 1e9 }, logarithmic: true, integer: true };

/** Numbers that several settings share, or that belong to no session: those of a material, a layer or a command. */
// prettier-ignore
export const QUANTITIES = {
  sigmaA: { ...PER_LENGTH, label: 'Absorption σa', limits: [0, 1e5], slider: [1e-4, 10], help: 'The absorption coefficient' },
  sigmaS: { ...PER_LENGTH, label: 'Scattering σs', limits: [0, 1e5], slider: [0.01, 100], help: 'The scattering coefficient, not reduced by g' },
  reflectance: { label: 'Reflectance', unit: '', otherUnits: { '%': 0.01 }, limits: [0, 100], slider: [0, 0.999], help: 'The fraction of entering light that comes back out: the colour where the light falls' },
  dmfp: { ...LENGTH, label: 'Diffuse mean free path', limits: [1e-4, 1e6], slider: [0.05, 200], help: 'How far light spreads: the colour in the shadows' },
  ior: { label: 'Index η', unit: '', limits: [0.3, 3.5], slider: [1, 2.5], help: 'The index of refraction inside, over that outside' },
  g: { label: 'Anisotropy g', unit: '', limits: [-0.9999, 0.9999], slider: [-0.99, 0.99], help: 'The mean cosine of the scattering angle; above 0 is forwards' },
  melanin: { ...FRACTION, label: 'Melanin', slider: [5e-4, 0.5], logarithmic: true, help: 'The fraction of the epidermis that is melanin: more is darker' },
  blood: { ...FRACTION, label: 'Blood', slider: [5e-4, 0.2], logarithmic: true, help: 'The fraction of the dermis that is blood' },
  eumelanin: { ...FRACTION, label: 'Eumelanin', help: "Brown-black eumelanin's share of the melanin; the rest is red-yellow pheomelanin" },
  thickness: { ...LENGTH, label: 'Thickness', limits: [MIN_THICKNESS, 1e9], slider: [0.01, 100], help: 'From the top of the layer to its bottom' },
  incidence: { ...ANGLE, label: 'Incidence', limits: [0, 89.9], slider: [0, 85], help: 'The angle between the beam and the normal' },
  samples: { ...COUNT, label: 'Samples', unit: '/px', limits: [1, 4e6], slider: [1, 65536], help: 'Samples in each pixel' },
  renderHeight: { label: 'Render height', unit: 'px', limits: [16, 4096], slider: [64, 1440], logarithmic: true, integer: true, help: 'The most rows that the widget renders; the picture is enlarged to fit' },
  noise: { label: 'Noise', unit: '', otherUnits: { '%': 0.01 }, limits: [1e-5, 1], help: 'Goes on until the relative RMS noise of the luminance is this low' },
  seconds: { label: 'Time', unit: 's', otherUnits: { min: 60, h: 3600 }, limits: [0.01, 1e7], help: 'Goes on until this time is spent' },
  seed: { label: 'Seed', unit: '', limits: [0, 2 ** 32 - 1], integer: true, help: 'The same seed gives the same result' },
  threads: { label: 'Threads', unit: '', limits: [1, 1024], integer: true, help: 'Threads for work on the CPU' },
} satisfies Record<string, Quantity>;

/** Parses a number with an optional unit, such as "2.5", "2.5 mm" or "0.25cm", and checks its limits. */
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
