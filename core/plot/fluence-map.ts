/** Fluence over radius and depth as plain data, with its colour range, its contours and its CSV. */
import { contours } from 'd3-contour';
import { csvFormatRows } from 'd3-dsv';
import { clamp } from '../numbers';
import { fluenceIn, gridOf } from '../transport/estimates';
import { cellCount } from '../transport/fluence';
import { boundariesOf, type Medium, tracedThicknesses } from '../transport/medium';
import type { EqualBins } from '../transport/radial-bins';
import type { PowerEstimate, SpectralTally } from '../transport/tally';
import { csvNumber } from './export';
import type { Range } from './plot';
import { MAX_DECADES } from './ranges';

export const FLUENCE_UNIT = '1/mm²';

export interface FluenceMap {
  /** What the values are of, such as "luminance". */
  channel: string;
  radius: EqualBins;
  depth: EqualBins;
  /** By depth, and then by radius. */
  cells: PowerEstimate[];
  /** The depth of each boundary below the surface, in mm. */
  boundaries: number[];
  layerCount: number;
}

export interface Contour {
  level: number;
  /** Closed lines, in cells from the top of the axis. They close outside the grid. */
  rings: number[][][];
}

/** This share of the cells that light has reached may lie below the colour range. */
const DIM_SHARE = 0.03;
/** Above each of these relative errors, the contours average a cell with one more ring of its neighbours. */
const SMOOTH_ABOVE = [0.015, 0.08];
const OUTLIER_ERRORS = 5;
/** A contour's ring is an island of noise if it is shorter than this share of the longest one. */
const ISLAND_SHARE = 0.25;
/** A contour is left out if the cells near its level have a larger median relative error. */
const MAX_CONTOUR_ERROR = 0.3;

export function binCentres({ width, count }: EqualBins): number[] {
  return Array.from({ length: count }, (_, bin) => Number(((bin + 0.5) * width).toPrecision(14)));
}

export function fluenceMapOf(parts: SpectralTally['parts'], medium: Medium, channel: string): FluenceMap {
  const grid = gridOf(parts);
  return {
    channel,
    radius: grid.radius,
    depth: grid.depth,
    cells: Array.from({ length: cellCount(grid) }, (_, cell) => fluenceIn(parts, cell)),
    boundaries: boundariesOf(medium),
    layerCount: tracedThicknesses(medium).length,
  };
}

/** The exponents of the powers of ten between which the colours run. */
export function decadesOf({ cells }: FluenceMap): Range {
  const values = Float64Array.from(cells.flatMap(({ value }) => (value > 0 ? [value] : []))).sort();
  if (values.length === 0) return [-1, 0];
  const top = Math.ceil(Math.log10(values[values.length - 1]));
  const dim = Math.floor(Math.log10(values[Math.floor(DIM_SHARE * values.length)]));
  return [clamp(dim, top - MAX_DECADES, top - 1), top];
}

/**
 * A cell's value for the contours. A noisy one is averaged with its neighbours, but not with any that differ by
 * more than the noise, so that the beam and the steps at boundaries stay sharp.
 */
function smoothed({ radius, depth, cells }: FluenceMap, ring: number, row: number): number {
  const cellAt = (dr: number, dz: number): PowerEstimate =>
    cells[clamp(row + dz, 0, depth.count - 1) * radius.count + clamp(ring + dr, 0, radius.count - 1)];
  const own = cellAt(0, 0);
  const reach = SMOOTH_ABOVE.filter((share) => !(own.error < share * own.value)).length;
  let [sum, count] = [0, 0];
  for (let dz = -reach; dz <= reach; dz++) {
    for (let dr = -reach; dr <= reach; dr++) {
      const { value, error } = cellAt(dr, dz);
      if (own.value > 0 && Math.abs(value - own.value) > OUTLIER_ERRORS * (own.error + error)) continue;
      sum += value;
      count++;
    }
  }
  return sum / count;
}

/** The contours at each power of ten, as far down as the noise allows. */
export function contoursOf(map: FluenceMap, [bottom, top]: Range): Contour[] {
  const { radius, depth, cells } = map;
  // A border of repeated cells carries the lines to the grid's edge, and closes them beyond it.
  const [width, height] = [radius.count + 2, depth.count + 2];
  const logs = Array.from({ length: width * height }, (_, at) => {
    const ring = clamp((at % width) - 1, 0, radius.count - 1);
    const row = clamp(Math.floor(at / width) - 1, 0, depth.count - 1);
    return Math.log10(Math.max(smoothed(map, ring, row), 10 ** (bottom - 1)));
  });
  const isClear = (level: number): boolean => {
    const near = cells.filter(({ value }) => value > level / 2 && value < 2 * level);
    return near.filter(({ value, error }) => error > MAX_CONTOUR_ERROR * value).length <= near.length / 2;
  };
  const trace = contours().size([width, height]);
  return Array.from({ length: top - bottom }, (_, k) => bottom + k)
    .filter((exponent) => isClear(10 ** exponent))
    .map((exponent) => {
      const rings = trace
        .contour(logs, exponent)
        .coordinates.map(([outline]) => outline.map(([x, y]) => [x - 1, y - 1]));
      const longest = Math.max(...rings.map(({ length }) => length));
      return {
        level: Number(`1e${exponent}`),
        rings: rings.filter(({ length }) => length > ISLAND_SHARE * longest),
      };
    });
}

/** Writes maps over one grid as CSV, with a row for each cell. */
export function fluenceToCsv(maps: FluenceMap[]): string {
  const [radii, depths] = [binCentres(maps[0].radius), binCentres(maps[0].depth)];
  const titles = maps.flatMap(({ channel }) =>
    ['', ' error'].map((suffix) => `fluence ${channel}${suffix} (${FLUENCE_UNIT})`),
  );
  const rows = maps[0].cells.map((_, cell) =>
    [
      radii[cell % radii.length],
      depths[Math.floor(cell / radii.length)],
      ...maps.flatMap(({ cells }) => [cells[cell].value, cells[cell].error]),
    ].map((value) => csvNumber(value)),
  );
  return `${csvFormatRows([['Radius (mm)', 'Depth (mm)', ...titles], ...rows])}\n`;
}
