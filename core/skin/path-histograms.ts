/**
 * Radial profiles of skin in a few milliseconds, by white Monte Carlo. Skin's pigments change only its absorption, so one
 * set of paths without any serves every skin: each is weighted by e^(−σa·length) in each layer. Lengths here are in
 * units of 1/σs. Both layers then have the same walk in depth, and so do all wavelengths.
 */
import { clamp } from '../numbers';
import { fresnelReflectance } from '../optics/fresnel';
import { seededRandom } from '../random';
import { DERMIS_SCATTERING, SKIN_IOR } from './skin';

/** A logarithmic axis, whose nodes are at 2^(first + k·step). */
export interface LogGrid {
  first: number;
  step: number;
  count: number;
}

export const RADII: LogGrid = { first: -10, step: 0.25, count: 73 };
const LENGTHS: LogGrid = { first: -9, step: 0.5, count: 37 };
/** The dermis adds no length to most paths, and little absorption to a short one. Its first node stands for 0. */
const DERMIS_LENGTHS: LogGrid = { first: -4, step: 0.5, count: 27 };
/** The thickness of the epidermis runs from 1.0 in the red to 3.6 in the violet. */
const THICKNESSES: LogGrid = { first: 0, step: 0.62, count: 4 };

/**
 * Dark skin returns only very short paths, so some are drawn with shorter steps. The balance heuristic combines
 * them.
 */
const SAMPLERS = [
  { rate: 1, paths: 50_000, maxSteps: 500 },
  { rate: 4, paths: 15_000, maxSteps: 8 },
  { rate: 20, paths: 10_000, maxSteps: 4 },
];
/** Russian roulette halves the paths after this many steps, and again at each doubling. */
const ROULETTE_STEPS = 64;

/** The weight of the paths, by epidermal length, dermal length and exit radius. */
type Histogram = Float32Array;

function nodeAt({ first, step }: LogGrid, index: number): number {
  return 2 ** (first + index * step);
}

/** A value's fractional index, short of the last node. */
function positionIn({ first, step, count }: LogGrid, value: number): number {
  return clamp((Math.log2(value) - first) / step, 0, count - 1.000001);
}

/** Shares a path's weight linearly among the eight nearest nodes. */
function record(histogram: Histogram, upper: number, lower: number, radius: number, weight: number): void {
  const [i, j, k] = [
    positionIn(LENGTHS, upper),
    positionIn(DERMIS_LENGTHS, lower),
    positionIn(RADII, radius),
  ];
  for (let a = i | 0; a < (i | 0) + 2; a++) {
    for (let b = j | 0; b < (j | 0) + 2; b++) {
      const share = weight * (1 - Math.abs(i - a)) * (1 - Math.abs(j - b));
      const at = (a * DERMIS_LENGTHS.count + b) * RADII.count + (k | 0);
      histogram[at] += share * (1 - (k % 1));
      histogram[at + 1] += share * (k % 1);
    }
  }
}

/** A histogram for each of `THICKNESSES`, and a last one for an epidermis with no end. */
function traceHistograms(): Histogram[] {
  const floors = Float64Array.from({ length: THICKNESSES.count + 1 }, (_, k) =>
    k < THICKNESSES.count ? nodeAt(THICKNESSES, k) : Infinity,
  );
  const histograms = [...floors].map(
    () => new Float32Array(LENGTHS.count * DERMIS_LENGTHS.count * RADII.count),
  );
  const random = seededRandom(1);
  const [xs, ys, uppers] = [floors.slice(), floors.slice(), floors.slice()];

  /** Adds a straight step from one depth to another. Neither is above the surface. */
  function move(from: number, to: number, length: number, dx: number, dy: number): void {
    const top = Math.min(from, to);
    const height = Math.abs(to - from);
    for (let k = 0; k < floors.length; k++) {
      const upper =
        floors[k] >= top + height ? length : floors[k] <= top ? 0 : (length * (floors[k] - top)) / height;
      const distance = upper + (length - upper) / DERMIS_SCATTERING;
      uppers[k] += upper;
      xs[k] += dx * distance;
      ys[k] += dy * distance;
    }
  }

  function walk(rate: number, maxSteps: number): void {
    for (const sums of [xs, ys, uppers]) sums.fill(0);
    let depth = -Math.log(1 - random()) / rate;
    let length = depth;
    let weight = 1;
    move(0, depth, depth, 0, 0);
    for (let steps = 1; steps <= maxSteps; steps++) {
      if (steps >= ROULETTE_STEPS && (steps & (steps - 1)) === 0) {
        if (random() < 0.5) return;
        weight *= 2;
      }
      const dz = 2 * random() - 1;
      const azimuth = 2 * Math.PI * random();
      const dx = Math.sqrt(1 - dz * dz) * Math.cos(azimuth);
      const dy = Math.sqrt(1 - dz * dz) * Math.sin(azimuth);
      let free = -Math.log(1 - random()) / rate;
      if (depth + dz * free < 0) {
        const toSurface = -depth / dz;
        move(depth, 0, toSurface, dx, dy);
        [depth, length, free] = [0, length + toSurface, free - toSurface];
        const mirrored = fresnelReflectance(-dz, 1 / SKIN_IOR);
        if (random() >= mirrored) return leave(length, weight / pathDensity(steps, length));
      }
      const next = Math.abs(depth + dz * free);
      move(depth, next, free, dx, dy);
      depth = next;
      length += free;
    }
  }

  function leave(length: number, weight: number): void {
    for (const [k, histogram] of histograms.entries())
      record(
        histogram,
        uppers[k],
        Math.max(length - uppers[k], 0),
        Math.sqrt(xs[k] ** 2 + ys[k] ** 2),
        weight,
      );
  }

  for (const { rate, paths, maxSteps } of SAMPLERS)
    for (let path = 0; path < paths; path++) walk(rate, maxSteps);
  return histograms;
}

/** How often the samplers together draw a path, relative to its true probability. */
function pathDensity(steps: number, length: number): number {
  return SAMPLERS.reduce(
    (sum, { rate, paths, maxSteps }) =>
      steps > maxSteps ? sum : sum + paths * rate ** steps * Math.exp((1 - rate) * length),
    0,
  );
}

/** The radii from `first` on, at one node of each length. */
interface Row {
  upper: number;
  lower: number;
  first: number;
  weights: Float32Array;
}

/** Most of a histogram is empty, since a path's radius is tied to its length. This keeps the rest. */
function filledRows(histogram: Histogram): Row[] {
  return Array.from({ length: LENGTHS.count * DERMIS_LENGTHS.count }, (_, index) => {
    const row = histogram.subarray(index * RADII.count, (index + 1) * RADII.count);
    const first = row.findIndex(Boolean);
    const lower = index % DERMIS_LENGTHS.count;
    return {
      upper: nodeAt(LENGTHS, Math.floor(index / DERMIS_LENGTHS.count)),
      lower: lower && nodeAt(DERMIS_LENGTHS, lower),
      first,
      weights: row.subarray(first, row.findLastIndex(Boolean) + 1),
    };
  }).filter(({ first }) => first >= 0);
}

/** A path counts for nothing once it has this optical depth of absorption. */
const MAX_ABSORPTION = 14;

let traced: Row[][] | undefined;

/** The power that leaves near each of `RADII`. `above` and `below` are σa/σs in each layer. */
function reweighted(index: number, above: number, below: number): Float64Array {
  const power = new Float64Array(RADII.count);
  for (const { upper, lower, first, weights } of (traced ??= traceHistograms().map(filledRows))[index]) {
    const absorption = above * upper + below * lower;
    if (absorption > MAX_ABSORPTION) continue;
    const survival = Math.exp(-absorption);
    for (let k = 0; k < weights.length; k++) power[first + k] += survival * weights[k];
  }
  return power;
}

/** The profile of one medium with the index of skin. `absorption` is its σa/σs. */
export function uniformProfile(absorption: number): Float64Array {
  return reweighted(THICKNESSES.count, absorption, 0);
}

/** The profile of skin at one wavelength. Its radii and `thickness` are in units of the epidermis's 1/σs. */
export function layeredProfile(thickness: number, upper: number, lower: number): Float64Array {
  const position = positionIn(THICKNESSES, thickness);
  const [thin, thick] = [0, 1].map((next) => reweighted(Math.floor(position) + next, upper, lower));
  return thin.map((value, k) => value + (position % 1) * (thick[k] - value));
}
