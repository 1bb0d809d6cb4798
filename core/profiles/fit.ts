/** Finds σa and σs from a measured profile, by least squares on the logarithm of its values. */
import { InputError, locate } from '../errors';
import { countOf, formatNumber } from '../numbers';
import type { Material } from '../optics/material';
import { CHANNEL_NAMES, CHANNELS, type Rgb, rgb } from '../optics/rgb';
import { dotProduct, minimize, type Pair, type Solution } from './least-squares';
import type { MeasuredProfile } from './measured';

/** A sample is the mean between two radii, which are the same for a point. */
export interface Sample {
  inner: number;
  outer: number;
  value: number;
}

/** Rd for each sample, with these coefficients. */
export type Predictor = (sigmaA: number, sigmaS: number) => Promise<number[]>;

export type Boundary = Pick<Material, 'g' | 'ior'>;

/** Fits one channel, most likely by calling `solve`. The unknowns are ln σa and ln σs. */
export type Fitter = (samples: Sample[], channel: number) => Promise<Solution>;

export interface Fit extends Material {
  /** Standard errors, from the scatter about the fit. They do not cover a model that is wrong. */
  sigmaAError: Rgb;
  sigmaSError: Rgb;
  /** The RMS of ln(fit / measured), which is the relative error while that is small. */
  residual: Rgb;
  /** The same for each of the profile's samples, or null for one that was left out. */
  residuals: (number | null)[][];
  radius: number[];
  warnings: string[];
}

const LOG_LIMITS: Pair = [Math.log(1e-8), Math.log(1e5)];
const MIN_SAMPLES = 4;
/** A prediction of nothing is this far off, rather than infinitely. */
const MAX_RESIDUAL = 12;
/** Samples with less noise than this count the same. */
const NOISE_FLOOR = 0.02;
const POOR_FIT = 0.25;

export async function fitProfile(
  profile: MeasuredProfile,
  { g, ior }: Boundary,
  fitter: Fitter,
): Promise<Fit> {
  const warnings: string[] = [];
  const isGrey = profile.value.every(([red, green, blue]) => red === green && green === blue);
  const fits: (Solution & { first: number })[] = [];
  for (const c of isGrey ? [1] : CHANNELS) {
    const warn = (reason: string): void =>
      void warnings.push(locate(isGrey ? reason : `${CHANNEL_NAMES[c]}: ${reason}`, profile.file));
    const { samples, first } = usableSamples(profile, c, warn);
    const solution = await fitter(samples, c);
    if (rootMeanSquare(solution.residuals) > POOR_FIT)
      warn('the fit is poor; check the unit and the scale of the values, or try another model');
    if (!(solution.errors[0] < 1 && solution.errors[1] < 1))
      warn('the samples do not determine both coefficients');
    fits.push({ ...solution, first });
  }
  const { madeWith } = profile;
  if (madeWith && (Math.abs(madeWith.g - g) > 1e-6 || Math.abs(madeWith.ior - ior) > 1e-6)) {
    warnings.push(
      locate(
        `it was made with g ${madeWith.g} and η ${formatNumber(madeWith.ior)}, but fitted with ${g} and ${ior}`,
        profile.file,
      ),
    );
  }

  const of = (c: number): (typeof fits)[number] => fits[c % fits.length];
  const [sigmaA, sigmaS] = [0, 1].map((k) => rgb((c) => Math.exp(of(c).unknowns[k])));
  return {
    sigmaA,
    sigmaS,
    g,
    ior,
    sigmaAError: rgb((c) => sigmaA[c] * of(c).errors[0]),
    sigmaSError: rgb((c) => sigmaS[c] * of(c).errors[1]),
    residual: rgb((c) => rootMeanSquare(of(c).residuals)),
    radius: profile.radius,
    residuals: profile.radius.map((_, index) =>
      CHANNELS.map((c) => of(c).residuals[index - of(c).first] ?? null),
    ),
    warnings,
  };
}

/** From the first positive value away from the centre, where most profiles are infinite, up to where noise takes over. */
function usableSamples(
  profile: MeasuredProfile,
  channel: number,
  warn: (reason: string) => void,
): { samples: Sample[]; first: number } {
  const { radius, edges, value, file } = profile;
  const all = radius.map((at, index) => ({
    inner: edges?.[index] ?? at,
    outer: edges?.[index + 1] ?? at,
    value: value[index][channel],
  }));
  const first = all.findIndex((sample) => sample.outer > 0 && sample.value > 0);
  const end = all.findIndex((sample, index) => index > first && sample.value <= 0);
  const samples = first < 0 ? [] : all.slice(first, end < 0 ? undefined : end);
  if (samples.length < MIN_SAMPLES) {
    throw new InputError(
      `a fit needs ${MIN_SAMPLES} positive values in a row, but it has ${samples.length}`,
      file,
    );
  }
  if (end >= 0)
    warn(
      `left out ${countOf(all.length - end, 'sample')} from ${formatNumber(radius[end])} mm on, where the values reach 0`,
    );
  return { samples, first };
}

function rootMeanSquare(values: number[]): number {
  return Math.sqrt(dotProduct(values, values) / values.length);
}

function logResiduals(samples: Sample[], predict: Predictor): (unknowns: Pair) => Promise<number[]> {
  return async ([a, s]) => {
    const predicted = await predict(Math.exp(a), Math.exp(s));
    return predicted.map((value, index) =>
      Math.max(
        value > 0 && value < Infinity ? Math.log(value / samples[index].value) : -Infinity,
        -MAX_RESIDUAL,
      ),
    );
  };
}

/** The best of a coarse grid that spans every material which these radii could describe. */
export async function firstGuess(samples: Sample[], predict: Predictor, g: number): Promise<Pair> {
  const residualsAt = logResiduals(samples, predict);
  let best = { cost: Infinity, unknowns: [0, 0] as Pair };
  for (const meanFreePaths of [0.3, 1, 3, 10, 30, 100, 300, 1000]) {
    for (const coAlbedo of [0.9, 0.5, 0.1, 0.02, 3e-3, 3e-4]) {
      const extinction = meanFreePaths / samples[samples.length - 1].outer;
      const unknowns: Pair = [
        Math.log(extinction * coAlbedo),
        Math.log((extinction * (1 - coAlbedo)) / (1 - g)),
      ];
      const cost = rootMeanSquare(await residualsAt(unknowns));
      if (cost < best.cost) best = { cost, unknowns };
    }
  }
  return best.unknowns;
}

/** Fits twice. The first residuals show how noisy each stretch of samples is, and the second fit weights them by that. */
export async function solve(samples: Sample[], predict: Predictor, start: Pair): Promise<Solution> {
  const residualsAt = logResiduals(samples, predict);
  const unweighted = await minimize(residualsAt, start, LOG_LIMITS);
  // Second differences see noise, but not a smooth misfit. For white noise their variance is 6 times its own.
  const secondDifferences = unweighted.residuals
    .slice(2)
    .map((value, index) => value - 2 * unweighted.residuals[index + 1] + unweighted.residuals[index]);
  const noise = samples.map((_, index) =>
    Math.hypot(
      NOISE_FLOOR,
      rootMeanSquare(secondDifferences.slice(Math.max(index - 5, 0), index + 4)) / Math.sqrt(6),
    ),
  );
  const weighted = async (unknowns: Pair): Promise<number[]> =>
    (await residualsAt(unknowns)).map((value, index) => value / noise[index]);
  const solution = await minimize(weighted, unweighted.unknowns, LOG_LIMITS);
  return { ...solution, residuals: solution.residuals.map((value, index) => value * noise[index]) };
}
