import { csvFormatRows } from 'd3-dsv';
import { hexBytes } from '../optics/rgb';
import { plotElements, type PlotStyle } from './drawing';
import { axisTitle, type Plot } from './plot';
import { escapeXml, svgFigure } from './svg';

/** Quotes a cell that starts like a formula, which a spreadsheet would otherwise execute (CSV injection). */
export function escapeFormula(cell: string): string {
  return /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
}

/** A number as a CSV cell, which is empty unless the number is finite. */
export function csvNumber(value = NaN): string {
  return Number.isFinite(value) ? String(Number(value.toPrecision(9))) : '';
}

/** Writes a plot as CSV, with one row per x value. A series with no point at that x leaves its cells empty. */
export function plotToCsv({ x, y, series }: Plot): string {
  const columns = series.flatMap(({ name, style, points }) => {
    const column = (
      title: string,
      key: 'y' | 'error',
    ): { title: string; cells: Map<number, number | undefined> } => ({
      title: escapeFormula(axisTitle({ ...y, label: title })),
      cells: new Map(points.map((point) => [point.x, point[key]])),
    });
    return style === 'band' ? [column(name, 'y'), column(`${name} error`, 'error')] : [column(name, 'y')];
  });
  const xs = [...new Set(series.flatMap(({ points }) => points.map((point) => point.x)))].toSorted(
    (a, b) => a - b,
  );
  const rows = xs.map((at) => [csvNumber(at), ...columns.map(({ cells }) => csvNumber(cells.get(at)))]);
  return `${csvFormatRows([[axisTitle(x), ...columns.map(({ title }) => title)], ...rows])}\n`;
}

const [LEFT, TOP, WIDTH, GAP, LEGEND] = [76, 16, 600, 56, 230];
const HEIGHTS = [380, 160];
export const PLOT_ASPECT = WIDTH / HEIGHTS[0];

/** A series' colour on white. The palette is made for a dark screen, so the palest colours become black. */
function printColorOf(color: string): string {
  return Math.min(...hexBytes(color)) > 200 ? '#000000' : color;
}

const PRINT: PlotStyle = {
  grid: '#e4e4e4',
  frame: '#444',
  colorOf: printColorOf,
  tickSpacing: { x: 75, y: 40 },
  offsets: { xLabels: 16, xTitle: 36, yTitle: 58 },
};

/** Writes an SVG figure on white, for papers: one plot, or two stacked, with the first plot's legend. */
export function plotsToSvg(plots: Plot[]): string {
  const tops = plots.map((_, index) => TOP + index * (HEIGHTS[0] + GAP));
  const legend = plots[0].series.map(({ name, color }, index) => {
    const y = TOP + 10 + 18 * index;
    return `<path d="M${LEFT + WIDTH + 16} ${y}h20" stroke="${escapeXml(printColorOf(color))}" stroke-width="3"/><text x="${LEFT + WIDTH + 42}" y="${y + 4}">${escapeXml(name)}</text>`;
  });
  const [width, height] = [
    LEFT + WIDTH + LEGEND,
    Math.max(tops[plots.length - 1] + HEIGHTS[plots.length - 1] + GAP, 40 + 18 * legend.length),
  ];
  return svgFigure(width, height, [
    ...plots.map(
      (plot, index) =>
        `<g transform="translate(${LEFT} ${tops[index]})">\n${plotElements(plot, { width: WIDTH, height: HEIGHTS[index] }, PRINT).join('\n')}\n</g>`,
    ),
    ...legend,
  ]);
}
