/**
 * Albedo inversion, which converts between coefficients and appearance. See section 3.4 of Bitterli, "BSSRDF
 * Explorer" (2013).
 */
import { InputError } from '../errors';
import { formatNumber } from '../numbers';
import { type Material, reducedScattering } from './material';
import { CHANNEL_NAMES, CHANNELS, rgb, type Rgb } from './rgb';

export interface Appearance {
  /** Total diffuse reflectance. */
  reflectance: Rgb;
  /** Diffuse mean free path in mm; infinite where nothing is absorbed. */
  dmfp: Rgb;
}

/** Evaluates a model's DiffuseReflectance for many pairs of reduced albedo and extinction. All arrays are RGBA. */
export type ReflectanceFunction = (albedos: Float32Array, extinctions: Float32Array) => Promise<Float32Array>;

const INTERVALS = 512;
const ITERATIONS = 3;

/**
 * The appearance of a material. Near 1, single-precision albedos are too far apart to give σa to 0.1%, so
 * both this function and `invertAppearance` interpolate between neighbouring floats in double precision.
 */
export async function appearanceOf(material: Material, evaluate: ReflectanceFunction): Promise<Appearance> {
  const scattering = reducedScattering(material);
  const extinction = rgb((c) => scattering[c] + material.sigmaA[c]);
  const albedo = rgb((c) => (extinction[c] > 0 ? scattering[c] / extinction[c] : 0));
  const ulp = 2 ** -24;
  const below = rgb((c) => Math.min(Math.floor(albedo[c] / ulp) * ulp, 1 - ulp));
  const values = await evaluate(
    new Float32Array([...below, 0, ...rgb((c) => below[c] + ulp), 0]),
    new Float32Array([...extinction, 0, ...extinction, 0]),
  );
  return {
    reflectance: rgb((c) => values[c] + ((values[4 + c] - values[c]) * (albedo[c] - below[c])) / ulp),
    dmfp: rgb((c) => 1 / Math.sqrt(3 * material.sigmaA[c] * extinction[c])),
  };
}

/** Finds the coefficients that give this appearance, with `g` and `ior` fixed. */
export async function invertAppearance(
  { reflectance, dmfp }: Appearance,
  { g, ior }: Pick<Material, 'g' | 'ior'>,
  evaluate: ReflectanceFunction,
): Promise<Material> {
  const albedo = await solveAlbedo({ reflectance, dmfp }, evaluate);
  const extinction = rgb((c) => extinctionOf(1 - albedo[c], dmfp[c]));
  const lossless = CHANNELS.find((c) => !Number.isFinite(extinction[c]));
  if (lossless !== undefined) {
    throw new InputError(
      `a ${CHANNEL_NAMES[lossless]} reflectance of ${formatNumber(reflectance[lossless])} means that nothing is absorbed, ` +
        'which no finite mean free path allows; choose a lower one',
    );
  }
  return {
    sigmaA: rgb((c) => (1 - albedo[c]) * extinction[c]),
    sigmaS: rgb((c) => (albedo[c] * extinction[c]) / (1 - g)),
    g,
    ior,
  };
}

function extinctionOf(coAlbedo: number, dmfp: number): number {
  return 1 / (dmfp * Math.sqrt(3 * coAlbedo));
}

async function solveAlbedo(
  { reflectance: target, dmfp }: Appearance,
  evaluate: ReflectanceFunction,
): Promise<Rgb> {
  const low: Rgb = [0, 0, 0];
  const high: Rgb = [1, 1, 1];
  const root: Rgb = [0, 0, 0];
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const albedos = new Float32Array(4 * (INTERVALS + 1));
    for (let i = 0; i <= INTERVALS; i++)
      albedos.set(
        rgb((c) => low[c] + ((high[c] - low[c]) * i) / INTERVALS),
        4 * i,
      );
    // A slab's reflectance depends on its optical thickness, so each albedo comes with the extinction that it implies.
    const extinctions = albedos.map((albedo, at) =>
      extinctionOf(Math.max(1 - albedo, 2 ** -25), dmfp[at % 4] ?? 1),
    );
    const values = await evaluate(albedos, extinctions);

    for (const c of CHANNELS) {
      const curve = Array.from({ length: INTERVALS + 1 }, (_, i) => values[4 * i + c]);
      const i = findCrossing(curve, target[c]);
      if (i < 0) throw outOfRangeError(curve, target[c], c);
      [low[c], high[c]] = [albedos[4 * i + c], albedos[4 * i + 4 + c]];
      const rise = curve[i + 1] - curve[i];
      root[c] = low[c] + (high[c] - low[c]) * (rise ? (target[c] - curve[i]) / rise : 0);
    }
  }
  return root;
}

/**
 * The interval in which `curve` crosses `target`, or −1. If the model gives 0/0 at an end of the albedo
 * range, the interval next to that end counts too.
 */
function findCrossing(curve: number[], target: number): number {
  const crossing = curve.findIndex((value, i) => (value - target) * (curve[i + 1] - target) <= 0);
  const last = curve.findLastIndex(Number.isFinite);
  if (crossing < 0 && last >= 0 && last < INTERVALS && curve[last] < target && target < 1) return last;
  if (crossing < 0 && !Number.isFinite(curve[0]) && curve[1] > target) return 0;
  return crossing;
}

function outOfRangeError(curve: number[], target: number, channel: number): InputError {
  const finite = curve.filter(Number.isFinite);
  if (finite.length === 0) return new InputError("the model's DiffuseReflectance gives no finite value");
  const [min, max] = [Math.min(...finite), Math.max(...finite)].map((value) => formatNumber(value));
  return new InputError(
    `the model's ${CHANNEL_NAMES[channel]} reflectance runs from ${min} to ${max} and cannot be ${formatNumber(target)}`,
  );
}
