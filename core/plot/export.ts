import { csvFormatRows } from 'd3-dsv';
import { hexBytes } from '../optics/rgb';
import { axisTitle, formatValue, type Plot, projection, projectSeries, type Series, ticksOf } from './plot';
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
  return Math.min(...hexBytes(color)) > 200 ? '#000000' : escapeXml(color);
}

/** Writes an SVG figure on white, for papers: one plot, or two stacked, with the first plot's legend. */
export function plotsToSvg(plots: Plot[]): string {
  const tops = plots.map((_, index) => TOP + index * (HEIGHTS[0] + GAP));
  const legend = plots[0].series.map(({ name, color }, index) => {
    const y = TOP + 10 + 18 * index;
    return `<path d="M${LEFT + WIDTH + 16} ${y}h20" stroke="${printColorOf(color)}" stroke-width="3"/><text x="${LEFT + WIDTH + 42}" y="${y + 4}">${escapeXml(name)}</text>`;
  });
  const [width, height] = [
    LEFT + WIDTH + LEGEND,
    Math.max(tops[plots.length - 1] + HEIGHTS[plots.length - 1] + GAP, 40 + 18 * legend.length),
  ];
  return svgFigure(width, height, [
    ...plots.map(
      (plot, index) =>
        `<g transform="translate(${LEFT} ${tops[index]})">\n${panel(plot, HEIGHTS[index])}\n</g>`,
    ),
    ...legend,
  ]);
}

function panel(plot: Plot, height: number): string {
  const { x, y } = plot;
  const columns = ticksOf(x, 8).map((tick) => {
    const at = (WIDTH * projection(x)(tick)).toFixed(1);
    return `<path d="M${at} 0v${height}" stroke="#e4e4e4"/><text x="${at}" y="${height + 16}" text-anchor="middle">${formatValue(tick)}</text>`;
  });
  const rows = ticksOf(y, height / 40).map((tick) => {
    const at = height * (1 - projection(y)(tick));
    return `<path d="M0 ${at.toFixed(1)}h${WIDTH}" stroke="#e4e4e4"/><text x="-6" y="${(at + 4).toFixed(1)}" text-anchor="end">${formatValue(tick)}</text>`;
  });
  return [
    ...columns,
    ...rows,
    `<svg width="${WIDTH}" height="${height}">${plot.series.map((series) => marks(plot, series, height)).join('\n')}</svg>`,
    `<rect width="${WIDTH}" height="${height}" fill="none" stroke="#444"/>`,
    `<text x="${WIDTH / 2}" y="${height + 36}" text-anchor="middle">${escapeXml(axisTitle(x))}</text>`,
    `<text transform="translate(-58 ${height / 2}) rotate(-90)" text-anchor="middle">${escapeXml(axisTitle(y))}</text>`,
  ].join('\n');
}

function marks(plot: Plot, series: Series, height: number): string {
  const at = (x: number, y: number): string => `${(WIDTH * x).toFixed(2)} ${(height * (1 - y)).toFixed(2)}`;
  const stroke = printColorOf(series.color);
  // A point that cannot be shown breaks the line.
  const segments: { x: number; y: number; band: number[] }[][] = [[]];
  for (const { x, y, band } of projectSeries(plot, series)) {
    if (y === null || !band) segments.push([]);
    else segments[segments.length - 1].push({ x, y, band });
  }
  const path = (vertices: (segment: (typeof segments)[number]) => string[]): string =>
    segments.flatMap((segment) => (segment.length > 0 ? [`M${vertices(segment).join('L')}`] : [])).join('');

  if (series.style === 'dots') {
    const dots = segments.flat().map(({ x, y }) => `M${at(x, y)}h0.01`);
    return `<path d="${dots.join('')}" stroke="${stroke}" stroke-width="5" stroke-linecap="round"/>`;
  }
  const line = `<path d="${path((segment) => segment.map(({ x, y }) => at(x, y)))}" fill="none" stroke="${stroke}" stroke-width="1.5"/>`;
  if (series.style === 'line') return line;
  const outline = path((segment) => [
    ...segment.map(({ x, band }) => at(x, band[0])),
    ...segment.toReversed().map(({ x, band }) => at(x, band[1])),
  ]);
  return `<path d="${outline}" fill="${stroke}" fill-opacity="0.2"/>${line}`;
}
