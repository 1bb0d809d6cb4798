/** Estimates of fluence, absorption and exit angles, for a weighted sum of channels. All are per unit of entering power. */
import { fresnelReflectance } from '../optics/fresnel';
import { sumOf } from '../numbers';
import { angleIndex } from './exit-angles';
import { absorptionIndex, cellVolume, type FluenceGrid } from './fluence';
import {
  meanOf,
  type PowerEstimate,
  SCATTERING_ORDERS,
  SIDES,
  type SpectralTally,
  sumOfParts,
  type TallyFilter,
} from './tally';

type Parts = SpectralTally['parts'];

function required<T>(tally: T | undefined): T {
  if (!tally) throw new Error('The run was not asked for this tally.');
  return tally;
}

export function gridOf(parts: Parts): FluenceGrid {
  return required(parts[0].tally.fluence).grid;
}

function scoreAt(parts: Parts, index: number): PowerEstimate {
  return sumOfParts(parts, ({ fluence, photons }) => {
    const { groups, sums } = required(fluence);
    return meanOf(sums[2 * index], sums[2 * index + 1], photons, groups);
  });
}

/** The mean fluence in a cell, per mm². */
export function fluenceIn(parts: Parts, cell: number): PowerEstimate {
  const volume = cellVolume(gridOf(parts), cell);
  const { value, error } = scoreAt(parts, cell);
  return { value: value / volume, error: error / volume };
}

/** The power that a layer absorbs, or by default the whole medium. */
export function absorbedIn(parts: Parts, layer?: number): PowerEstimate {
  return scoreAt(parts, absorptionIndex(gridOf(parts), layer));
}

/** The power that leaves through the angular bins [from, to). */
export function powerInAngles(
  parts: Parts,
  { side, orders = SCATTERING_ORDERS }: TallyFilter,
  from: number,
  to = from + 1,
): PowerEstimate {
  return sumOfParts(parts, ({ angles, photons }) => {
    const tally = required(angles);
    let [sum, squares] = [0, 0];
    for (const order of orders) {
      const row = angleIndex(tally, SIDES.indexOf(side), SCATTERING_ORDERS.indexOf(order), 0);
      for (let at = 2 * (row + from); at < 2 * (row + to); at += 2) {
        sum += tally.sums[at];
        squares += tally.sums[at + 1];
      }
    }
    return meanOf(sum, squares, photons);
  });
}

export interface ExitAngles {
  /** The mean radiant intensity in each bin, per steradian. */
  intensities: PowerEstimate[];
  /** Ft(θ) cos θ, scaled to the same total. */
  cosine: number[];
  total: number;
  /** ∫|cosine − intensity| dω over the total. */
  angularError: number;
}

/** The midpoint rule takes about this many steps over 90°. */
const QUADRATURE_STEPS = 4096;

/**
 * The distribution of the scattered light that leaves one side, whose relative index is `eta`. Unscattered light is
 * left out, since it leaves in a single direction.
 */
export function exitAnglesOf(parts: Parts, { side, orders }: TallyFilter, eta: number): ExitAngles {
  const { count } = required(parts[0].tally.angles);
  const scattered = { side, orders: (orders ?? SCATTERING_ORDERS).filter((each) => each !== 'unscattered') };
  const width = Math.PI / 2 / count;
  const steps = Math.ceil(QUADRATURE_STEPS / count);
  const bins = Array.from({ length: count }, (_, bin) => {
    const angles = Array.from({ length: steps }, (__, step) => (bin + (step + 0.5) / steps) * width);
    return {
      ...powerInAngles(parts, scattered, bin),
      solidAngle: 2 * Math.PI * (Math.cos(bin * width) - Math.cos((bin + 1) * width)),
      share: sumOf(
        angles.map((angle) => (1 - fresnelReflectance(Math.cos(angle), eta)) * Math.sin(2 * angle)),
      ),
    };
  });
  const total = sumOf(bins.map(({ value }) => value));
  const scale = total / sumOf(bins.map(({ share }) => share));
  return {
    intensities: bins.map(({ value, error, solidAngle }) => ({
      value: value / solidAngle,
      error: error / solidAngle,
    })),
    cosine: bins.map(({ share, solidAngle }) => (scale * share) / solidAngle),
    total,
    angularError: sumOf(bins.map(({ value, share }) => Math.abs(scale * share - value))) / total,
  };
}
