/** Bins of equal width in mm, from 0. */
export interface EqualBins {
  width: number;
  count: number;
}

/**
 * The radial bins of a tally: either of equal width from r = 0, or the "fine" bins. Those are logarithmic,
 * about 2% wide, and run from 4 nm to 260 m, so they suit every view and material.
 */
export type RadialBins = EqualBins | 'fine';

const BINS_PER_OCTAVE = 16;
const [MIN_OCTAVE, OCTAVES] = [-36, 72];

/** The edges of the fine bins. Each octave of r² is split evenly, so a bin's index comes from the bits of a float. */
export const FINE_BIN_EDGES = Float64Array.from({ length: BINS_PER_OCTAVE * OCTAVES + 2 }, (_, edge) => {
  const [octave, part] = [Math.floor((edge - 1) / BINS_PER_OCTAVE), (edge - 1) % BINS_PER_OCTAVE];
  return edge === 0 ? 0 : Math.sqrt(2 ** (MIN_OCTAVE + octave) * (1 + part / BINS_PER_OCTAVE));
});

export function binCount(bins: RadialBins): number {
  return bins === 'fine' ? FINE_BIN_EDGES.length - 1 : bins.count;
}

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);
const FIRST_KEY = (127 + MIN_OCTAVE) * BINS_PER_OCTAVE - 1;
const KEY_SHIFT = 23 - Math.log2(BINS_PER_OCTAVE);

/** The index of the bin that holds this squared radius. Radii past the last bin fall into an overflow bin after it. */
export function binAt(bins: RadialBins, squared: number): number {
  if (bins !== 'fine') return Math.min(Math.floor(Math.sqrt(squared) / bins.width), bins.count);
  float[0] = squared;
  return Math.min(Math.max((floatBits[0] >> KEY_SHIFT) - FIRST_KEY, 0), FINE_BIN_EDGES.length - 1);
}

export function areaBetween(inner: number, outer: number): number {
  return Math.PI * (outer * outer - inner * inner);
}

/** A cross-section along x counts the light within this angle of the axis, on either side of the beam. */
export const WEDGE_DEGREES = 15;
export const SECTORS = ['towardsLight', 'awayFromLight', 'sideways'] as const;
export type Sector = (typeof SECTORS)[number];

const WEDGE_SLOPE = Math.tan((WEDGE_DEGREES * Math.PI) / 180);

export function sectorAt(x: number, y: number): number {
  // This is branchless, because exit positions are random and a branch would be mispredicted.
  return 2 - +(Math.abs(y) < WEDGE_SLOPE * Math.abs(x)) * (2 - +(x < 0));
}

/** The fraction of a radial bin's area that a sector covers. */
export function sectorFraction(sector: Sector): number {
  return sector === 'sideways' ? 1 - WEDGE_DEGREES / 90 : WEDGE_DEGREES / 180;
}
