/**
 * Tallies of the photon weight that leaves the medium. A photon leaves at most once, so the sum and the sum
 * of squares over any set of cells give that set's exact standard error. Both are kept in double precision.
 */
import type { FluenceGrid, FluenceTally } from './fluence';
import { binAt, binCount, type RadialBins, type Sector, sectorAt, SECTORS } from './radial-bins';

export const SIDES = ['reflectance', 'transmittance'] as const;
export const SCATTERING_ORDERS = ['unscattered', 'single', 'multiple'] as const;
export type Side = (typeof SIDES)[number];
export type ScatteringOrder = (typeof SCATTERING_ORDERS)[number];

/** An exit is four floats: x, y, its weight (negative if it was transmitted), and how often it scattered. */
export const EXIT_LENGTH = 4;

/** What a run tallies beside its radial profile. */
export interface ExtraTallies {
  /** The grid for the fluence, with which absorption is tallied too. */
  fluence?: FluenceGrid;
  /** The number of bins for the exit angles. */
  angleBins?: number;
}

export interface AngleTally {
  /** The number of equal bins from 0° to 90°. */
  count: number;
  /** A sum and a sum of squares for each side, scattering order and bin. */
  sums: Float64Array;
}

export interface Tally {
  bins: RadialBins;
  photons: number;
  /** A sum and a sum of squares for each side, scattering order, sector and radial bin, including the overflow bin. */
  cells: Float64Array;
  fluence?: FluenceTally;
  angles?: AngleTally;
}

/** A colour channel of a spectrum: a weighted sum of independent tallies, one for each wavelength. */
export interface SpectralTally {
  bins: RadialBins;
  /** The photon count of an RGB channel that takes as much work. */
  photons: number;
  parts: { weight: number; tally: Tally }[];
}

export type ChannelTally = Tally | SpectralTally;

/** The independent tallies in a weighted sum of channels, each with its whole weight. */
export function partsOf(tallies: ChannelTally[], weights: readonly number[]): SpectralTally['parts'] {
  const sums = new Map<Tally, number>();
  for (const [c, channel] of tallies.entries())
    for (const { weight, tally } of 'parts' in channel ? channel.parts : [{ weight: 1, tally: channel }])
      sums.set(tally, (sums.get(tally) ?? 0) + weights[c] * weight);
  return [...sums].filter(([, weight]) => weight !== 0).map(([tally, weight]) => ({ weight, tally }));
}

export function emptyTally(bins: RadialBins, photons = 0): Tally {
  return {
    bins,
    photons,
    cells: new Float64Array(
      2 * SIDES.length * SCATTERING_ORDERS.length * SECTORS.length * (binCount(bins) + 1),
    ),
  };
}

function rowStart(bins: RadialBins, side: number, order: number, sector: number): number {
  return 2 * ((side * SCATTERING_ORDERS.length + order) * SECTORS.length + sector) * (binCount(bins) + 1);
}

/** Reweighting factors are tabulated for whole numbers of collisions below this, which covers most photons. */
const GAIN_TABLE_SIZE = 4096;

/**
 * Adds exit records to a tally. For reweighting, `scale` multiplies each position, and `logAlbedoRatio` is
 * added to the log weight once per collision.
 */
export function addExits(
  { bins, cells }: Tally,
  chunks: Float32Array[],
  scale = 1,
  logAlbedoRatio = 0,
): void {
  const gains = new Float64Array(logAlbedoRatio === 0 ? 0 : GAIN_TABLE_SIZE).map((_, count) =>
    Math.exp(logAlbedoRatio * count),
  );
  const rowLength = rowStart(bins, 0, 0, 1);
  for (const exits of chunks) {
    for (let at = 0; at < exits.length; at += EXIT_LENGTH) {
      const x = exits[at];
      const y = exits[at + 1];
      const scatterings = exits[at + 3];
      const count = scatterings | 0;
      const gain =
        logAlbedoRatio === 0
          ? 1
          : count === scatterings && count < GAIN_TABLE_SIZE
            ? gains[count]
            : Math.exp(logAlbedoRatio * scatterings);
      const weight = Math.abs(exits[at + 2]) * gain;
      const order = scatterings < 2 ? count : 2;
      const row = (+(exits[at + 2] < 0) * SCATTERING_ORDERS.length + order) * SECTORS.length + sectorAt(x, y);
      const cell = row * rowLength + 2 * binAt(bins, scale * scale * (x * x + y * y));
      cells[cell] += weight;
      cells[cell + 1] += weight * weight;
    }
  }
}

function added(a: Float64Array | undefined, b: Float64Array): Float64Array {
  const sums = b.slice();
  if (a) for (let at = 0; at < sums.length; at++) sums[at] += a[at];
  return sums;
}

/** Merges two independent tallies. Only an empty `a` may lack the extra tallies of `b`. */
export function mergeTallies(a: Tally, b: Tally): Tally {
  const { fluence, angles } = b;
  return {
    bins: a.bins,
    photons: a.photons + b.photons,
    cells: added(a.cells, b.cells),
    ...(fluence && {
      fluence: {
        grid: fluence.grid,
        groups: (a.fluence?.groups ?? 0) + fluence.groups,
        sums: added(a.fluence?.sums, fluence.sums),
      },
    }),
    ...(angles && { angles: { count: angles.count, sums: added(a.angles?.sums, angles.sums) } }),
  };
}

export interface TallyFilter {
  side: Side;
  orders?: readonly ScatteringOrder[];
  sector?: Sector;
}

/** A fraction of the power that enters the medium, and its standard error. */
export interface PowerEstimate {
  value: number;
  error: number;
}

/** The power in the radial bins [from, to). By default it is the total, including the overflow bin. */
export function powerIn(
  tally: ChannelTally,
  selection: TallyFilter,
  from?: number,
  to?: number,
): PowerEstimate {
  return 'parts' in tally
    ? powerInParts(tally.parts, selection, from, to)
    : powerInCells(tally, selection, from, to);
}

export function powerInParts(
  parts: SpectralTally['parts'],
  selection: TallyFilter,
  from?: number,
  to?: number,
): PowerEstimate {
  return sumOfParts(parts, (tally) => powerInCells(tally, selection, from, to));
}

/** The weighted sum of an estimate over independent tallies. */
export function sumOfParts(
  parts: SpectralTally['parts'],
  estimateOf: (tally: Tally) => PowerEstimate,
): PowerEstimate {
  let [value, variance] = [0, 0];
  for (const { weight, tally } of parts) {
    const part = estimateOf(tally);
    value += weight * part.value;
    variance += (weight * part.error) ** 2;
  }
  return { value, error: Math.sqrt(variance) };
}

function powerInCells(
  { bins, photons, cells }: Tally,
  selection: TallyFilter,
  from = 0,
  to = binCount(bins) + 1,
): PowerEstimate {
  let [sum, squares] = [0, 0];
  for (const order of selection.orders ?? SCATTERING_ORDERS) {
    for (const sector of selection.sector ? [selection.sector] : SECTORS) {
      const row = rowStart(
        bins,
        SIDES.indexOf(selection.side),
        SCATTERING_ORDERS.indexOf(order),
        SECTORS.indexOf(sector),
      );
      for (let cell = row + 2 * from; cell < row + 2 * to; cell += 2) {
        sum += cells[cell];
        squares += cells[cell + 1];
      }
    }
  }
  return meanOf(sum, squares, photons);
}

/**
 * The mean score of a photon, from independent groups of photons; by default each is a group of its own. `squares`
 * sums each group's squared score over its size, which gives an unbiased variance whatever the sizes are.
 */
export function meanOf(sum: number, squares: number, photons: number, groups = photons): PowerEstimate {
  const value = sum / photons || 0;
  return {
    value,
    error: groups > 1 ? Math.sqrt(Math.max(squares / photons - value * value, 0) / (groups - 1)) : value,
  };
}
