/** A profile as the power that leaves through each of the radial bins over which the pencil plot ranks models. */
import { sumOf } from '../numbers';
import { CHANNELS, rgb, type Rgb } from '../optics/rgb';
import { comparisonEdges } from '../profiles/ranking';
import { FINE_BIN_EDGES } from '../transport/radial-bins';
import { type ChannelTally, powerIn } from '../transport/tally';

const EDGE_BINS = comparisonEdges();
/** The bins' edges, in mm. Each bin is about a fifth of its radius wide. */
export const BIN_EDGES = EDGE_BINS.map((bin) => FINE_BIN_EDGES[bin]);
export const BIN_COUNT = BIN_EDGES.length - 1;

/** The fraction of the entering power that leaves through each bin, at `3 * bin + channel`. */
export type BinPowers = Float64Array;

export interface ModelBins {
  powers: BinPowers;
  /** Whether the model gave NaN or infinity, which count as 0. */
  isFaulty: boolean;
}

export interface ReferenceBins {
  powers: BinPowers;
  total: Rgb;
  /** The profile error that an exact model would be given, for the reference's noise alone. */
  noise: number;
  photons: number;
}

/** A model's errors, as means over the colour channels. */
export interface ModelError {
  /** The relative error of the total: total / reference − 1. */
  total: number;
  /** The relative L1 error, ∫ |Rd − reference| / ∫ reference. */
  profile: number;
}

/** The mean absolute value of a standard normal variate. */
const MEAN_DEVIATION = Math.sqrt(2 / Math.PI);

/** The channels in which the reference returns light. No relative error is defined in the others. */
export function litChannels({ total }: Pick<ReferenceBins, 'total'>): number[] {
  return CHANNELS.filter((c) => total[c] > 0);
}

function meanOverLit(reference: Pick<ReferenceBins, 'total'>, value: (channel: number) => number): number {
  const channels = litChannels(reference);
  return sumOf(channels.map(value)) / channels.length;
}

export function binsOfTallies(tallies: ChannelTally[]): ReferenceBins {
  const selection = { side: 'reflectance' } as const;
  const powers = new Float64Array(3 * BIN_COUNT);
  const errors = [0, 0, 0];
  for (let bin = 0; bin < BIN_COUNT; bin++) {
    for (const c of CHANNELS) {
      const { value, error } = powerIn(tallies[c], selection, EDGE_BINS[bin], EDGE_BINS[bin + 1]);
      powers[3 * bin + c] = value;
      errors[c] += error;
    }
  }
  const total = rgb((c) => powerIn(tallies[c], selection).value);
  return {
    powers,
    total,
    noise: meanOverLit({ total }, (c) => (MEAN_DEVIATION * errors[c]) / total[c]),
    photons: tallies[0].photons,
  };
}

/** A model's errors against the reference. They are NaN if the reference returns no light. */
export function errorOf(model: BinPowers, reference: ReferenceBins): ModelError {
  const sums = [0, 0, 0];
  const differences = [0, 0, 0];
  for (let at = 0; at < model.length; at++) {
    sums[at % 3] += model[at];
    differences[at % 3] += Math.abs(model[at] - reference.powers[at]);
  }
  return {
    total: meanOverLit(reference, (c) => sums[c] / reference.total[c] - 1),
    profile: meanOverLit(reference, (c) => differences[c] / reference.total[c]),
  };
}
