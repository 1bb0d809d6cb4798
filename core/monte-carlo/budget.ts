/** When a Monte Carlo picture is finished, and how many samples each round on the way takes. */
import { clamp } from '../numbers';

/** The work ends with the scene's samples, or sooner if one of these is reached. */
export interface Budget {
  noise?: number;
  seconds?: number;
  /** For a picture that is watched: rounds start small, and double until a pair takes about this many seconds. */
  updateSeconds?: number;
}

/** The state after a pair of rounds, one of each half. Sample counts are those of both together. */
export interface Spent {
  samples: number;
  seconds: number;
  noise?: number;
  lastSamples: number;
  lastSeconds: number;
}

/** A pair takes at most this many times the samples before it, whose noise and pace are only estimates. */
const MAX_GROWTH = 4;
/** Every round ends with a tail of long walks, so a pair aims a little past the noise, and is never tiny. */
const [NOISE_MARGIN, MIN_GROWTH] = [1.04, 0.08];
/** A picture may show no noise only because no path has found the light yet. */
const MIN_NOISELESS_SAMPLES = 64;
/** The share of the time that is not worth another pair. */
const TIME_MARGIN = 0.03;

/** The samples of the next pair of rounds, or 0 at the end. It is even unless it is the last. Only time makes it differ between runs. */
export function nextSamples(
  maxSamples: number,
  { noise, seconds, updateSeconds }: Budget,
  spent?: Spent,
): number {
  if ((noise ?? seconds ?? updateSeconds) === undefined) return spent ? 0 : maxSamples;
  if (!spent) return Math.min(2, maxSamples);

  const secondsPerSample = Math.max(spent.lastSeconds, 1e-3) / spent.lastSamples;
  const limits = [MAX_GROWTH * spent.samples];
  if (noise !== undefined) limits.push(samplesToNoise(noise, spent));
  if (seconds !== undefined)
    limits.push(
      spent.seconds > (1 - TIME_MARGIN) * seconds ? 0 : (seconds - spent.seconds) / secondsPerSample,
    );
  if (updateSeconds !== undefined) {
    const growth = clamp(2 ** Math.floor(Math.log2(updateSeconds / spent.lastSeconds)), 0.5, 2);
    // The first pair also compiled the shaders, so its time says nothing.
    limits.push(spent.samples === spent.lastSamples ? 2 : Math.max(growth * spent.lastSamples, 2));
  }
  return Math.min(2 * Math.round(Math.min(...limits) / 2), maxSamples - spent.samples);
}

function samplesToNoise(targetNoise: number, { noise = 1, samples }: Spent): number {
  if (noise === 0) return samples < MIN_NOISELESS_SAMPLES ? Infinity : 0;
  if (noise <= targetNoise) return 0;
  // ΣY² holds the variance too. Without it, the square of the noise falls as 1 / samples.
  const relativeVariance = (value: number): number => value ** 2 / Math.max(1 - value ** 2, 1e-9);
  const growth = (NOISE_MARGIN * relativeVariance(noise)) / relativeVariance(targetNoise) - 1;
  return Math.max(Math.max(growth, MIN_GROWTH) * samples, 2);
}
