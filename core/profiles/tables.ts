/** Turns samples and tallies into tables of Rd: RGB at each of `PROFILE_RADII`. */
import { upperBound } from '../numbers';
import { annulusArea, PROFILE_RADII } from '../optics/profile';
import { CHANNELS } from '../optics/rgb';
import { areaBetween, FINE_BIN_EDGES } from '../transport/radial-bins';
import { type ChannelTally, powerIn, type TallyFilter } from '../transport/tally';
import type { MeasuredProfile } from './measured';

/** Fine bins are merged until their mean has this relative error, or until this many are merged. */
const [TARGET_ERROR, MAX_MERGED_BINS] = [0.02, 8];

interface Samples {
  radius: number[];
  values: number[];
  edges?: number[];
  /** Whether negative values are real. A spectrum outside Rec. 709 has them, and they count towards the total. */
  isSigned?: boolean;
}

/**
 * Tabulates a measured profile: constant before the first sample, exponential between samples, and 0 beyond
 * the last.
 */
export function measuredTable({ radius, value, edges }: MeasuredProfile): Float32Array {
  return tableOf(CHANNELS.map((c) => ({ radius, edges, values: value.map((each) => each[c]) })));
}

export function referenceTable(tallies: ChannelTally[], selection: TallyFilter): Float32Array {
  return tableOf(tallies.map((tally) => mergedBinsOf(tally, selection)));
}

function mergedBinsOf(tally: ChannelTally, selection: TallyFilter): Samples {
  const samples = { radius: [] as number[], values: [] as number[], edges: [0], isSigned: true };
  for (let from = 0, to = 1; to < FINE_BIN_EDGES.length; to++) {
    const { value, error } = powerIn(tally, selection, from, to);
    if (error >= TARGET_ERROR * value && to - from < MAX_MERGED_BINS) continue;
    samples.radius.push((FINE_BIN_EDGES[from] + FINE_BIN_EDGES[to]) / 2);
    samples.values.push(value / areaBetween(FINE_BIN_EDGES[from], FINE_BIN_EDGES[to]));
    samples.edges.push(FINE_BIN_EDGES[to]);
    from = to;
  }
  return samples;
}

function tableOf(channels: Samples[]): Float32Array {
  const table = new Float32Array(3 * PROFILE_RADII.length);
  for (const [c, samples] of channels.entries()) {
    const curve = PROFILE_RADII.map((radius) => interpolate(samples, radius));
    if (samples.edges) matchBinMeans(curve, samples.edges, samples.values, samples.isSigned);
    for (const [knot, value] of curve.entries()) table[3 * knot + c] = value;
  }
  return table;
}

function interpolate({ radius: radii, values, edges = radii }: Samples, radius: number): number {
  if (radius > edges[edges.length - 1]) return 0;
  const next = upperBound(radii, radius);
  if (next === 0 || next === radii.length) return Math.max(values[Math.max(next - 1, 0)], 0);
  const [a, b] = [values[next - 1], values[next]];
  const t = (radius - radii[next - 1]) / (radii[next] - radii[next - 1]);
  return a > 0 && b > 0 ? a * (b / a) ** t : Math.max(a + (b - a) * t, 0);
}

/**
 * Rescales the curve in each bin to that bin's measured mean. Knots fall unevenly into narrow bins, so a last
 * pass matches the total.
 */
function matchBinMeans(curve: Float64Array, edges: number[], means: number[], isSigned = false): void {
  let [targetTotal, actualTotal] = [0, 0];
  for (const [bin, mean] of means.entries()) {
    const [from, to] = [upperBound(PROFILE_RADII, edges[bin]), upperBound(PROFILE_RADII, edges[bin + 1])];
    let [energy, area] = [0, 0];
    for (let knot = from; knot < to; knot++) {
      energy += curve[knot] * annulusArea(knot);
      area += annulusArea(knot);
    }
    const factor = (Math.max(mean, 0) * area) / (energy || 1);
    for (let knot = from; knot < to; knot++) curve[knot] *= factor;
    targetTotal += (isSigned ? mean : Math.max(mean, 0)) * areaBetween(edges[bin], edges[bin + 1]);
    actualTotal += energy * factor;
  }
  for (const knot of curve.keys()) curve[knot] *= Math.max(targetTotal, 0) / (actualTotal || 1);
}
