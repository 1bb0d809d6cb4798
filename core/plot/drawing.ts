/** Draws a plot as SVG elements, for both the screen and the exported figure. */
import { axisTitle, formatValue, type Plot, projection, projectSeries, type Series, ticksOf } from './plot';
import { escapeXml } from './svg';

export interface PlotStyle {
  grid: string;
  frame: string;
  colorOf: (seriesColor: string) => string;
  /** The room that each tick of an axis should have, in pixels. */
  tickSpacing: { x: number; y: number };
  /** How far the baselines of the x axis's labels and title, and of the y axis's title, lie outside the frame. */
  offsets: { xLabels: number; xTitle: number; yTitle: number };
  /** Leaves out the x axis's text, for a plot above another with the same x axis. */
  hidesX?: boolean;
}

interface Area {
  width: number;
  height: number;
}

/** The plot's frame has the given size and its top left corner at the origin. Text inherits its colour and font. */
export function plotElements(plot: Plot, area: Area, style: PlotStyle): string[] {
  const { width, height } = area;
  const { grid, frame, tickSpacing, offsets, hidesX } = style;
  const [across, up] = [projection(plot.x), projection(plot.y)];
  const xText = (x: number | string, offset: number, text: string): string =>
    hidesX ? '' : `<text x="${x}" y="${height + offset}" text-anchor="middle">${escapeXml(text)}</text>`;
  const columns = ticksOf(plot.x, Math.max(width / tickSpacing.x, 2)).map((tick) => {
    const at = (width * across(tick)).toFixed(1);
    return `<path d="M${at} 0v${height}" stroke="${grid}"/>${xText(at, offsets.xLabels, formatValue(tick, 6))}`;
  });
  const rows = ticksOf(plot.y, Math.max(height / tickSpacing.y, 2)).map((tick) => {
    const at = height * (1 - up(tick));
    return `<path d="M0 ${at.toFixed(1)}h${width}" stroke="${grid}"/><text x="-6" y="${(at + 4).toFixed(1)}" text-anchor="end">${formatValue(tick, 6)}</text>`;
  });
  const curves = plot.series.map((series) => marks(plot, series, area, style.colorOf(series.color)));
  return [
    ...columns,
    ...rows,
    `<svg width="${width}" height="${height}">${curves.join('\n')}</svg>`,
    `<rect width="${width}" height="${height}" fill="none" stroke="${frame}"/>`,
    xText(width / 2, offsets.xTitle, axisTitle(plot.x)),
    `<text transform="translate(${-offsets.yTitle} ${height / 2}) rotate(-90)" text-anchor="middle">${escapeXml(axisTitle(plot.y))}</text>`,
  ];
}

function marks(plot: Plot, series: Series, { width, height }: Area, color: string): string {
  const at = (x: number, y: number): string => `${(width * x).toFixed(2)} ${(height * (1 - y)).toFixed(2)}`;
  const stroke = `stroke="${escapeXml(color)}" data-series="${escapeXml(series.name)}"`;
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
    return `<path d="${dots.join('')}" ${stroke} stroke-width="5" stroke-linecap="round"/>`;
  }
  const line = `<path d="${path((segment) => segment.map(({ x, y }) => at(x, y)))}" fill="none" ${stroke} stroke-width="1.5"/>`;
  if (series.style === 'line') return line;
  const outline = path((segment) => [
    ...segment.map(({ x, band }) => at(x, band[0])),
    ...segment.toReversed().map(({ x, band }) => at(x, band[1])),
  ]);
  return `<path d="${outline}" fill="${escapeXml(color)}" fill-opacity="0.2"/>${line}`;
}
