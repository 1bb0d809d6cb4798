/** Fluence over radius and depth as plain data, with its colour range, its contours and its CSV. */
import { contours } from 'd3-contour';
import { csvFormatRows } from 'd3-dsv';
import { clamp, sumOf } from '../numbers';
import type { EqualBins } from '../transport/radial-bins';
import type { PowerEstimate } from '../transport/tally';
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
/** Contours are drawn through cells with a larger relative error only after averaging each with its neighbours. */
const SMOOTH_ABOVE = 0.04;
/** A contour is left out if the cells near its level have a larger median relative error. */
const MAX_CONTOUR_ERROR = 0.3;

export function binCentres({ width, count }: EqualBins): number[] {
  return Array.from({ length: count }, (_, bin) => Number(((bin + 0.5) * width).toPrecision(14)));
}

/** The exponents of the powers of ten between which the colours run. */
export function decadesOf({ cells }: FluenceMap): Range {
  const values = Float64Array.from(cells.flatMap(({ value }) => (value > 0 ? [value] : []))).sort();
  if (values.length === 0) return [-1, 0];
  const top = Math.ceil(Math.log10(values[values.length - 1]));
  const dim = Math.floor(Math.log10(values[Math.floor(DIM_SHARE * values.length)]));
  return [clamp(dim, top - MAX_DECADES, top - 1), top];
}

/** The contours at each power of ten, as far down as the noise allows. */
export function contoursOf(map: FluenceMap, [bottom, top]: Range): Contour[] {
  const { radius, depth, cells } = map;
  const cellAt = (ring: number, row: number): PowerEstimate =>
    cells[clamp(row, 0, depth.count - 1) * radius.count + clamp(ring, 0, radius.count - 1)];
  // A border of repeated cells carries the lines to the grid's edge, and closes them beyond it.
  const [width, height] = [radius.count + 2, depth.count + 2];
  const logs = Array.from({ length: width * height }, (_, at) => {
    const [ring, row] = [(at % width) - 1, Math.floor(at / width) - 1];
    const { value, error } = cellAt(ring, row);
    const around = (): number[] =>
      [-1, 0, 1].flatMap((dz) => [-1, 0, 1].map((dr) => cellAt(ring + dr, row + dz).value));
    const smoothed = error < SMOOTH_ABOVE * value ? value : sumOf(around()) / 9;
    return Math.log10(Math.max(smoothed, 10 ** (bottom - 1)));
  });
  const isClear = (level: number): boolean => {
    const near = cells.filter(({ value }) => value > level / 2 && value < 2 * level);
    return near.filter(({ value, error }) => error > MAX_CONTOUR_ERROR * value).length <= near.length / 2;
  };
  const trace = contours().size([width, height]);
  return Array.from({ length: top - bottom }, (_, k) => bottom + k)
    .filter((exponent) => isClear(10 ** exponent))
    .map((exponent) => ({
      level: Number(`1e${exponent}`),
      // Fluence falls away from the beam, so a ring that does not reach the axis is noise.
      rings: trace
        .contour(logs, exponent)
        .coordinates.map(([outline]) => outline.map(([x, y]) => [x - 1, y - 1]))
        .filter((ring) => ring.some(([x]) => x < 0)),
    }));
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
