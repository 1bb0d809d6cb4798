/** Decides when a Monte Carlo render stops, and how many samples each round takes. */
import { clamp } from '../numbers';

/**
 * Stopping criteria. A render ends at its sample count, or earlier if it reaches the target noise or the time
 * limit.
 */
export interface Budget {
  noise?: number;
  seconds?: number;
  /** For interactive display: rounds start small, and double until a pair takes about this many seconds. */
  updateSeconds?: number;
}

/** The state after a pair of rounds, one for each half buffer. Sample counts cover both halves. */
export interface BudgetUsage {
  samples: number;
  seconds: number;
  noise?: number;
  lastSamples: number;
  lastSeconds: number;
}

/** A pair takes at most this multiple of the samples so far, since the noise and the speed are only estimates. */
const MAX_GROWTH = 4;
/**
 * Every round ends with a slow tail of long paths, so a pair aims slightly below the target noise and has a
 * minimum size.
 */
const [NOISE_MARGIN, MIN_GROWTH] = [1.04, 0.08];
/** Zero noise is trusted only after this many samples, since it may mean that no path has reached a light yet. */
const MIN_NOISELESS_SAMPLES = 64;
/** No further pair starts once less than this fraction of the time limit is left. */
const TIME_MARGIN = 0.03;

/**
 * The sample count of the next pair of rounds, or 0 when the render is done. Only the last count can be odd.
 * The counts are deterministic unless the budget involves time.
 */
export function nextSamples(
  maxSamples: number,
  { noise, seconds, updateSeconds }: Budget,
  spent?: BudgetUsage,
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

function samplesToNoise(targetNoise: number, { noise = 1, samples }: BudgetUsage): number {
  if (noise === 0) return samples < MIN_NOISELESS_SAMPLES ? Infinity : 0;
  if (noise <= targetNoise) return 0;
  // The noise's denominator ΣY² includes the variance. With that removed, the squared noise falls as 1 /
  // samples.
  const relativeVariance = (value: number): number => value ** 2 / Math.max(1 - value ** 2, 1e-9);
  const growth = (NOISE_MARGIN * relativeVariance(noise)) / relativeVariance(targetNoise) - 1;
  return Math.max(Math.max(growth, MIN_GROWTH) * samples, 2);
}
