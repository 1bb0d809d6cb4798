/** An error map as plain data, which both the widget and the SVG export draw. */
import { scaleLog, scaleSymlog } from 'd3-scale';
import { interpolateMagma, interpolateRdBu } from 'd3-scale-chromatic';
import { clamp, interpolate, logit } from '../numbers';
import { hexBytes, luminance, rgb, srgbToLinear } from '../optics/rgb';
import { formatPercent, type Measure, percentDigits, type SweepCell, worstNoise } from './sweep';

/** The columns and the rows, both ascending. Cells are listed by column, as `mediaOf` gives them. */
export interface MapGrid {
  albedos: number[];
  gs: number[];
}

export interface MapModel {
  name: string;
  color: string;
  /** A cell is undefined until its reference is known. */
  cells: (SweepCell | undefined)[];
}

export interface HeatCell extends SweepCell {
  model: string;
  color: string;
  text: string;
}

export type Legend =
  | { kind: 'scale'; label: string; colors: string[]; ticks: { at: number; text: string }[] }
  | { kind: 'models'; models: { name: string; color: string; wins: number }[] };

export interface HeatMap extends MapGrid {
  title: string;
  cells: (HeatCell | undefined)[];
  legend: Legend;
}

export const MEASURE_NAMES: Record<Measure, string> = {
  profile: 'profile error',
  total: 'error of the total',
};

/** The scales are fixed, so that two maps, or one before and after an edit, can be compared by eye. */
const SCALES = {
  profile: {
    position: scaleLog([0.01, 3], [0, 1]).clamp(true),
    // Magma's black end would look like an empty cell.
    color: (at: number) => interpolateMagma(0.12 + 0.86 * at),
    ticks: [0.01, 0.03, 0.1, 0.3, 1, 3],
  },
  total: {
    position: scaleSymlog([-1, 1], [0, 1]).constant(0.02).clamp(true),
    color: (at: number) => interpolateRdBu(1 - at),
    ticks: [-1, -0.2, -0.05, 0, 0.05, 0.2, 1],
  },
};
const LEGEND_COLORS = 64;

function captionOf(measure: Measure, ior: number, cells: MapModel['cells']): string {
  const noise = measure === 'profile' ? worstNoise(cells) : 0;
  return `${MEASURE_NAMES[measure]} (%), η = ${ior}${noise > 0 ? `, noise up to ${formatPercent(noise)}` : ''}`;
}

function heatCell(cell: SweepCell, measure: Measure, model: string, color: string): HeatCell {
  return { ...cell, model, color, text: percentDigits(cell[measure], measure === 'total') };
}

export function errorMapOf(grid: MapGrid, { name, cells }: MapModel, measure: Measure, ior: number): HeatMap {
  const { position, color, ticks } = SCALES[measure];
  const tickText = (tick: number): string =>
    percentDigits(tick, measure === 'total' && tick > 0).replace('.0', '');
  return {
    ...grid,
    title: `${name}: ${captionOf(measure, ior, cells)}`,
    cells: cells.map((cell) =>
      cell && Number.isFinite(cell[measure])
        ? heatCell(cell, measure, name, color(position(cell[measure])))
        : undefined,
    ),
    legend: {
      kind: 'scale',
      label: `${MEASURE_NAMES[measure].replace(/^./, (first) => first.toUpperCase())} (%)`,
      colors: Array.from({ length: LEGEND_COLORS }, (_, k) => color((k + 0.5) / LEGEND_COLORS)),
      ticks: ticks.map((tick) => ({ at: position(tick), text: tickText(tick) })),
    },
  };
}

/** Each cell has the colour and the error of the model whose error is smallest there. */
export function bestModelMapOf(grid: MapGrid, models: MapModel[], measure: Measure, ior: number): HeatMap {
  const winners = models[0].cells.map((_, index) =>
    models
      .flatMap((model) => {
        const cell = model.cells[index];
        return cell && Number.isFinite(cell[measure]) ? [{ model, cell }] : [];
      })
      .toSorted((a, b) => Math.abs(a.cell[measure]) - Math.abs(b.cell[measure]))
      .at(0),
  );
  return {
    ...grid,
    title: `The model with the least ${captionOf(measure, ior, models[0].cells)}`,
    cells: winners.map((best) => best && heatCell(best.cell, measure, best.model.name, best.model.color)),
    legend: {
      kind: 'models',
      models: models.map((model) => ({
        name: model.name,
        color: model.color,
        wins: winners.filter((best) => best?.model === model).length,
      })),
    },
  };
}

/** A medium that is marked on a map. */
export interface Mark {
  label: string;
  albedo: number;
  g: number;
  /** The colour of a channel of the present material. A preset has none. */
  color?: string;
}

/** Where a mark lies, in fractions of the map from its bottom left. One beyond the map lies at its edge. */
export function positionOf({ albedos, gs }: MapGrid, { albedo, g }: Mark): { x: number; y: number } {
  const along = (centres: number[], value: number): number => {
    const index = interpolate(centres, [...centres.keys()], value);
    return (clamp(index, -0.4, centres.length - 0.6) + 0.5) / centres.length;
  };
  return { x: along(albedos.map(logit), logit(clamp(albedo, 1e-9, 1 - 1e-9))), y: along(gs, g) };
}

/** The rows that hold a mark. Their values move up, to make way for it. */
export function markedRows(grid: MapGrid, marks: Mark[]): Set<number> {
  return new Set(marks.map((mark) => Math.floor(positionOf(grid, mark).y * grid.gs.length)));
}

/** Black or white, whichever is easier to read on a colour given as #rrggbb or rgb(…). */
export function inkOn(color: string): string {
  const bytes = color.startsWith('#') ? hexBytes(color) : Array.from(color.matchAll(/\d+/g), Number);
  // At this luminance, black and white have the same WCAG contrast, 4.58.
  return luminance(rgb((c) => srgbToLinear(bytes[c] / 255))) > 0.179 ? '#000' : '#fff';
}
