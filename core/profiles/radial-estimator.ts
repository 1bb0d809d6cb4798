/**
 * One interface to models, measured profiles and the reference: the power that leaves through a range of
 * radial bins.
 */
import type { Rgb } from '../optics/rgb';
import {
  areaBetween,
  binCount,
  FINE_BIN_EDGES,
  type Sector,
  sectorFraction,
  SECTORS,
} from '../transport/radial-bins';
import {
  type ChannelTally,
  partsOf,
  type PowerEstimate,
  powerInParts,
  type TallyFilter,
} from '../transport/tally';

/** Estimates the power in the fine bins [from, to), by default all of them, as a weighted sum of the channels. */
export type RadialEstimator = (
  channelWeights: Rgb,
  from?: number,
  to?: number,
  sector?: Sector,
) => PowerEstimate;

export const FINE_BIN_CENTRES = FINE_BIN_EDGES.slice(1).map(
  (outer, bin) => (FINE_BIN_EDGES[bin] + outer) / 2,
);

/** A noise-free estimator. `values` holds Rd at the centre of each fine bin, ordered by bin, sector and channel. */
export function estimatorOfValues(values: Float32Array): RadialEstimator {
  return (channelWeights, from = 0, to = binCount('fine'), onlySector) => {
    let value = 0;
    for (const [index, sector] of SECTORS.entries()) {
      if (onlySector && sector !== onlySector) continue;
      for (let bin = from; bin < Math.min(to, FINE_BIN_CENTRES.length); bin++) {
        const at = 3 * (SECTORS.length * bin + index);
        const mixed =
          channelWeights[0] * values[at] +
          channelWeights[1] * values[at + 1] +
          channelWeights[2] * values[at + 2];
        value += mixed * sectorFraction(sector) * areaBetween(FINE_BIN_EDGES[bin], FINE_BIN_EDGES[bin + 1]);
      }
    }
    return { value, error: 0 };
  };
}

/** Tabulates Rd by fine bin, sector and channel. NaN and infinity count as 0. */
export function tabulateFineBins(
  valueAt: (bin: number, channel: number, sector: Sector) => number,
): Float32Array {
  const values = new Float32Array(3 * SECTORS.length * FINE_BIN_CENTRES.length);
  for (let bin = 0, at = 0; at < values.length; bin++) {
    for (const sector of SECTORS) {
      for (let c = 0; c < 3; c++, at++) {
        const value = valueAt(bin, c, sector);
        if (Number.isFinite(value)) values[at] = value;
      }
    }
  }
  return values;
}

/**
 * An estimator over one tally per channel. Channels that share a tally are fully correlated; others are
 * independent.
 */
export function estimatorOfTallies(tallies: ChannelTally[], selection: TallyFilter): RadialEstimator {
  return (channelWeights, from, to, sector) =>
    powerInParts(partsOf(tallies, channelWeights), { ...selection, sector }, from, to);
}

/** The mean of the profile, per mm², over the fine bins [from, to). */
export function meanOverBins(
  estimator: RadialEstimator,
  channelWeights: Rgb,
  from: number,
  to: number,
  sector?: Sector,
): PowerEstimate {
  const { value, error } = estimator(channelWeights, from, to, sector);
  const area = areaBetween(FINE_BIN_EDGES[from], FINE_BIN_EDGES[to]) * (sector ? sectorFraction(sector) : 1);
  return { value: value / area, error: error / area };
}
