/** Finds σa and σs from a measured profile, by least squares on the logarithm of its values. */
import { InputError, locate } from '../errors';
import { countOf, formatNumber } from '../numbers';
import type { Material } from '../optics/material';
import { CHANNEL_NAMES, CHANNELS, rgb, type Rgb } from '../optics/rgb';
import { rootMeanSquare, type Solution } from './coefficient-search';
import type { MeasuredProfile } from './measured';
import type { Coefficients, ProfileSample } from './samples';

export type FixedParameters = Pick<Material, 'g' | 'ior'>;

/** Fits one channel. */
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

const MIN_SAMPLES = 4;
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
    const { rival, asPoints } = solution;
    if (rival)
      warn(
        `${describe(rival)} fit about as well; samples over a wider range of radii would tell the two apart`,
      );
    if (asPoints)
      warn(
        `the values fit better as means over radial bins, and were read so; as point samples they give ${describe(asPoints)}`,
      );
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
  const [sigmaA, sigmaS] = [rgb((c) => of(c).sigmaA), rgb((c) => of(c).sigmaS)];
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

function describe({ sigmaA, sigmaS }: Coefficients): string {
  return `σa ${formatNumber(sigmaA, 3)} and σs ${formatNumber(sigmaS, 3)} /mm`;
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
