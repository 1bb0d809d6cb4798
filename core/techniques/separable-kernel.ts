/** The kernel of the separable blur (Jimenez et al. 2015), for the view and for export. Lengths are in mm. */
import { interpolate, sumOf } from '../numbers';
import { CHANNELS, LUMINANCE, rgb, type Rgb } from '../optics/rgb';
import type { CumulativeProfile } from './cumulative-profile';
import { leadingEigenvectors } from './eigenvectors';

/** Taps on a line, in ascending order and symmetric about 0. Each stands for the cell between two edges. */
export interface Taps {
  offsets: number[];
  edges: number[];
}

export interface SeparableKernel extends Taps {
  /** The profile's integral over the square that the taps cover. */
  total: Rgb;
  /**
   * Each term's weight at each tap. The 2D kernel is `total` times the sum over the terms of w(x) · w(y). The first
   * term is the profile integrated along one axis, and sums to 1. The others sum to 0, so they change no edge that
   * runs along an axis.
   */
  terms: Rgb[][];
}

/** The line integral is tabulated over this many octaves below the reach, to place the taps. */
const [OCTAVES, STEPS_PER_OCTAVE] = [28, 4];
/** A cell of weight w and width h adds about w²h to the squared error of an edge, which is least for this power. */
const DENSITY_POWER = 2 / 3;
/** The channels count half by their luminance, and half equally. */
const CHANNEL_SHARES = rgb((c) => (LUMINANCE[c] + 1 / 3) / 2);
/** Keeps the quadrature's error in the cells that a narrow channel leaves empty out of the eigenvectors. */
const WEIGHT_FLOOR = 0.003;

/** Places `count` taps within ±`reach`, the object's longest side, to serve every channel of all the profiles. */
export function placeTaps(profiles: CumulativeProfile[], count: number, reach: number): Taps {
  const last = OCTAVES * STEPS_PER_OCTAVE;
  const xs = Array.from({ length: last + 1 }, (_, k) =>
    k === 0 ? 0 : reach * 2 ** ((k - last) / STEPS_PER_OCTAVE),
  );
  // The tiny uniform part keeps the taps apart for a profile that is 0.
  const masses = xs.slice(1).map((x, k) => (1e-12 * (x - xs[k])) / reach);
  for (const profile of profiles)
    for (const c of CHANNELS) {
      const share = CHANNEL_SHARES[c] * profile.importances(reach)[c];
      const strips = xs.map((x) => profile.withinRectangle(x, reach, c));
      for (let k = 0; k < last; k++)
        masses[k] += share * Math.abs((strips[k + 1] - strips[k]) / (strips[last] || 1));
    }
  const [cdf, tapCdf] = [[0], [0]];
  for (const [k, mass] of masses.entries()) {
    cdf.push(cdf[k] + mass);
    tapCdf.push(tapCdf[k] + mass ** DENSITY_POWER * (xs[k + 1] - xs[k]) ** (1 - DENSITY_POWER));
  }

  const edges = Array.from({ length: count + 1 }, (_, k) => {
    const signed = (2 * k - count) / count;
    return (
      Math.sign(signed) *
      (Math.abs(signed) === 1 ? reach : interpolate(tapCdf, xs, Math.abs(signed) * tapCdf[last]))
    );
  });
  const signedCdf = (x: number): number => Math.sign(x) * interpolate(xs, cdf, Math.abs(x));
  // A tap lies at the median of its cell.
  const offsets = edges.slice(1).map((edge, k) => {
    const middle = (signedCdf(edges[k]) + signedCdf(edge)) / 2;
    return Math.sign(middle) * interpolate(cdf, xs, Math.abs(middle));
  });
  return { offsets, edges };
}

/** The profile's integral over each cell of the grid that the edges make. */
function cellIntegrals(profile: CumulativeProfile, edges: number[], channel: number): number[][] {
  const known = new Map<string, number>();
  const corners = edges.map((x) =>
    edges.map((y) => {
      const [short, long] = [Math.abs(x), Math.abs(y)].toSorted((a, b) => a - b);
      const value = known.get(`${short} ${long}`) ?? profile.withinRectangle(short, long, channel);
      known.set(`${short} ${long}`, value);
      return (Math.sign(x * y) * value) / 4;
    }),
  );
  return corners
    .slice(1)
    .map((row, i) => row.slice(1).map((value, j) => value - row[j] - corners[i][j + 1] + corners[i][j]));
}

/** The terms of one channel. Those after the first are the leading eigenvectors of what the first leaves out. */
function termsOf(cells: number[][], total: number, rank: number): number[][] {
  const first = cells.map((row) => sumOf(row) / (total || 1));
  // Dividing by the roots of the first term makes the eigenvectors independent of how finely the taps divide the line.
  const roots = first.map((weight) => Math.sqrt(Math.abs(weight) + WEIGHT_FLOOR));
  const residual = cells.map((row, i) =>
    row.map((cell, j) => (cell / (total || 1) - first[i] * first[j]) / (roots[i] * roots[j])),
  );
  const corrections = leadingEigenvectors(residual, rank - 1).map((vector) => {
    const sign = vector[vector.length >> 1] < 0 ? -1 : 1;
    return vector.map((value, k) => sign * value * roots[k]);
  });
  return [first, ...corrections];
}

export function separableKernel(profile: CumulativeProfile, taps: Taps, rank: number): SeparableKernel {
  const cells = CHANNELS.map((c) => cellIntegrals(profile, taps.edges, c));
  const total = rgb((c) => sumOf(cells[c].flat()));
  const channels = CHANNELS.map((c) => termsOf(cells[c], total[c], rank));
  const terms = channels[0].map((weights, term) =>
    weights.map((_, tap) => rgb((c) => channels[c][term][tap])),
  );
  return { ...taps, total, terms };
}
