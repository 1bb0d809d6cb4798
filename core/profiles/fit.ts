/** Finds σa and σs from a measured profile, by least squares on the logarithm of its values. */
import { InputError, locate } from '../errors';
import { countOf, formatNumber } from '../numbers';
import type { Material } from '../optics/material';
import { CHANNEL_NAMES, CHANNELS, rgb, type Rgb } from '../optics/rgb';
import { dotProduct, levenbergMarquardt, type Solution, type Unknowns } from './least-squares';
import type { MeasuredProfile } from './measured';

/** A profile's mean over the annulus between two radii. For a point sample the radii are equal. */
export interface ProfileSample {
  inner: number;
  outer: number;
  value: number;
}

/** Predicts Rd at each sample from the coefficients. */
export type Predictor = (sigmaA: number, sigmaS: number) => Promise<number[]>;

export type FixedParameters = Pick<Material, 'g' | 'ior'>;

/** Fits one channel, usually by calling `solve`. The unknowns are ln σa and ln σs. */
export type Fitter = (samples: ProfileSample[], channel: number) => Promise<Solution>;

export interface Fit extends Material {
  /** The coefficients' standard errors, estimated from the residuals. They do not include the model's bias. */
  sigmaAError: Rgb;
  sigmaSError: Rgb;
  /** The RMS of ln(fit / measured), which is the relative error while that is small. */
  residual: Rgb;
  /** ln(fit / measured) for each sample and channel, or null where a sample was left out. */
  residuals: (number | null)[][];
  radius: number[];
  warnings: string[];
}

const LOG_LIMITS: Unknowns = [Math.log(1e-8), Math.log(1e5)];
const MIN_SAMPLES = 4;
/** The magnitude of the log residual where the prediction is zero, which would otherwise be infinite. */
const MAX_RESIDUAL = 12;
/** A floor on the estimated noise, so that nearly noise-free samples get equal weights. */
const NOISE_FLOOR = 0.02;
const POOR_FIT = 0.25;

export async function fitProfile(
  profile: MeasuredProfile,
  { g, ior }: FixedParameters,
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

/**
 * The samples to fit: the first run of positive values, which ends where noise takes over. A point sample at
 * r = 0 is skipped, since most profiles are singular there.
 */
function usableSamples(
  profile: MeasuredProfile,
  channel: number,
  warn: (reason: string) => void,
): { samples: ProfileSample[]; first: number } {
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

function logResiduals(
  samples: ProfileSample[],
  predict: Predictor,
): (unknowns: Unknowns) => Promise<number[]> {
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

/** An initial guess, by a coarse grid search over every material that these radii could describe. */
export async function initialGuess(
  samples: ProfileSample[],
  predict: Predictor,
  g: number,
): Promise<Unknowns> {
  const residualsAt = logResiduals(samples, predict);
  let best = { cost: Infinity, unknowns: [0, 0] as Unknowns };
  for (const meanFreePaths of [0.3, 1, 3, 10, 30, 100, 300, 1000]) {
    for (const coAlbedo of [0.9, 0.5, 0.1, 0.02, 3e-3, 3e-4]) {
      const extinction = meanFreePaths / samples[samples.length - 1].outer;
      const unknowns: Unknowns = [
        Math.log(extinction * coAlbedo),
        Math.log((extinction * (1 - coAlbedo)) / (1 - g)),
      ];
      const cost = rootMeanSquare(await residualsAt(unknowns));
      if (cost < best.cost) best = { cost, unknowns };
    }
  }
  return best.unknowns;
}

/**
 * Weighted least squares in two passes: the residuals of an unweighted fit estimate the local noise, which
 * sets the weights of the second fit.
 */
export async function solve(
  samples: ProfileSample[],
  predict: Predictor,
  start: Unknowns,
): Promise<Solution> {
  const residualsAt = logResiduals(samples, predict);
  const unweighted = await levenbergMarquardt(residualsAt, start, LOG_LIMITS);
  // Second differences respond to noise but not to a smooth misfit. They have 6 times the variance of white
  // noise.
  const secondDifferences = unweighted.residuals
    .slice(2)
    .map((value, index) => value - 2 * unweighted.residuals[index + 1] + unweighted.residuals[index]);
  const noise = samples.map((_, index) =>
    Math.hypot(
      NOISE_FLOOR,
      rootMeanSquare(secondDifferences.slice(Math.max(index - 5, 0), index + 4)) / Math.sqrt(6),
    ),
  );
  const weighted = async (unknowns: Unknowns): Promise<number[]> =>
    (await residualsAt(unknowns)).map((value, index) => value / noise[index]);
  const solution = await levenbergMarquardt(weighted, unweighted.unknowns, LOG_LIMITS);
  return { ...solution, residuals: solution.residuals.map((value, index) => value * noise[index]) };
}
