/** Error maps as an SVG figure for a paper. */
import { escapeXml, svgFigure } from '../plot/svg';
import { formatValue } from '../plot/plot';
import { unusedColor } from '../session/colors';
import {
  bestModelMapOf,
  errorMapOf,
  type HeatMap,
  inkOn,
  type Legend,
  type MapModel,
  type Mark,
  markedRows,
  positionOf,
} from './heat-map';
import type { Sweep, SweepCell } from './sweep';

const [CELL_WIDTH, CELL_HEIGHT] = [48, 34];
/** The margins around a map, which hold its title, its axes and its legend. */
const [LEFT, TOP, BOTTOM] = [64, 34, 50];
const LEGEND_WIDTHS = { scale: 110, models: 230 };
const [BAR_WIDTH, MIN_BAR_HEIGHT, LINE_HEIGHT] = [14, 120, 18];
/** A panel is wide enough for a title of this many pixels for each character. */
const TITLE_ADVANCE = 7.5;

interface Options {
  marks?: Mark[];
  showsValues?: boolean;
}

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escapeXml(content)}</text>`;
}

function sizeOf({ albedos, gs, legend, title }: HeatMap): { width: number; height: number } {
  const legendHeight = legend.kind === 'scale' ? MIN_BAR_HEIGHT : LINE_HEIGHT * legend.models.length;
  return {
    width:
      LEFT + Math.max(CELL_WIDTH * albedos.length + LEGEND_WIDTHS[legend.kind], TITLE_ADVANCE * title.length),
    height: TOP + Math.max(CELL_HEIGHT * gs.length, legendHeight) + BOTTOM,
  };
}

/** A row for each index and model, with both errors side by side. Several models also get a row of the best. */
export function sweepToSvg(sweep: Sweep): string {
  const [first] = Object.values(sweep);
  const valuesOf = (key: keyof SweepCell): number[] =>
    [...new Set(first.map((cell) => cell[key]))].toSorted((a, b) => a - b);
  const grid = { albedos: valuesOf('albedo'), gs: valuesOf('g') };
  const measures = ['profile', 'total'] as const;
  const rows = valuesOf('ior').flatMap((ior) => {
    const models: MapModel[] = [];
    for (const [name, cells] of Object.entries(sweep)) {
      const sorted = cells
        .filter((cell) => cell.ior === ior)
        .toSorted((a, b) => a.albedo - b.albedo || a.g - b.g);
      models.push({ name, color: unusedColor(models), cells: sorted });
    }
    return [
      ...models.map((model) => measures.map((measure) => errorMapOf(grid, model, measure, ior))),
      ...(models.length > 1 ? [measures.map((measure) => bestModelMapOf(grid, models, measure, ior))] : []),
    ];
  });
  return heatMapsToSvg(rows);
}

/** Lays the maps out in rows. */
export function heatMapsToSvg(rows: HeatMap[][], { marks = [], showsValues = true }: Options = {}): string {
  const sizes = rows.flat().map(sizeOf);
  const width = Math.ceil(Math.max(...sizes.map((size) => size.width)));
  const height = Math.max(...sizes.map((size) => size.height));
  const panels = rows.flatMap((maps, row) =>
    maps.map(
      (map, column) =>
        `<g transform="translate(${column * width + LEFT} ${row * height + TOP})">\n${panel(map, marks, showsValues)}\n</g>`,
    ),
  );
  const key = markKey(marks, rows.length * height + LINE_HEIGHT / 2);
  const columns = Math.max(...rows.map((maps) => maps.length));
  return svgFigure(columns * width, rows.length * height + (key.length > 0 ? 2 * LINE_HEIGHT : 0), [
    ...panels,
    ...key,
  ]);
}

function panel(map: HeatMap, marks: Mark[], showsValues: boolean): string {
  const { albedos, gs } = map;
  const [width, height] = [CELL_WIDTH * albedos.length, CELL_HEIGHT * gs.length];
  const centreX = (column: number): number => CELL_WIDTH * (column + 0.5);
  const centreY = (row: number): number => height - CELL_HEIGHT * (row + 0.5);
  const middle = 'text-anchor="middle"';
  const marked = markedRows(map, marks);
  const cells = map.cells.flatMap((cell, index) => {
    if (!cell) return [];
    const [x, y] = [centreX(Math.floor(index / gs.length)), centreY(index % gs.length)];
    const baseline = marked.has(index % gs.length) ? -7 : 4;
    const box = `x="${x - CELL_WIDTH / 2}" y="${y - CELL_HEIGHT / 2}" width="${CELL_WIDTH}" height="${CELL_HEIGHT}"`;
    return [
      `<rect ${box} fill="${escapeXml(cell.color)}" shape-rendering="crispEdges"/>`,
      ...(showsValues
        ? [text(x, y + baseline, cell.text, `${middle} font-size="10" fill="${inkOn(cell.color)}"`)]
        : []),
    ];
  });
  return [
    text(0, -12, map.title, 'font-size="13"'),
    ...cells,
    `<rect width="${width}" height="${height}" fill="none" stroke="#444"/>`,
    ...marks.map((mark) => {
      const { x, y } = positionOf(map, mark);
      return dot(width * x, height * (1 - y), mark);
    }),
    ...albedos.map((albedo, column) => text(centreX(column), height + 16, formatValue(albedo, 6), middle)),
    ...gs.map((g, row) => text(-6, centreY(row) + 4, formatValue(g), 'text-anchor="end"')),
    text(width / 2, height + 36, 'Reduced albedo α′', middle),
    text(-height / 2, -44, 'Anisotropy g', `${middle} transform="rotate(-90)"`),
    `<g transform="translate(${width + 16} 0)">${legendOf(map.legend, Math.max(height, MIN_BAR_HEIGHT))}</g>`,
  ].join('\n');
}

function dot(x: number, y: number, { label, color }: Mark): string {
  const style = `r="${color ? 5 : 2.2}" fill="${color ?? '#fff'}" stroke="#000" stroke-width="${color ? 1.2 : 0.7}"`;
  return `<circle cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" ${style}><title>${escapeXml(label)}</title></circle>`;
}

function markKey(marks: Mark[], y: number): string[] {
  const preset = marks.find(({ color }) => !color);
  const entries = [
    ...marks.filter(({ color }) => color),
    ...(preset ? [{ ...preset, label: 'Presets, by their green' }] : []),
  ];
  return entries.flatMap((mark, index) => [
    dot(LEFT + 5 + 155 * index, y, mark),
    text(LEFT + 16 + 155 * index, y + 4, mark.label),
  ]);
}

function legendOf(legend: Legend, height: number): string {
  if (legend.kind === 'models') {
    const entries = legend.models.map(
      ({ name, color, wins }, index) =>
        `<rect y="${LINE_HEIGHT * index}" width="12" height="12" fill="${escapeXml(color)}"/>${text(18, LINE_HEIGHT * index + 10, `${name} (${wins})`)}`,
    );
    return entries.join('\n');
  }
  const step = height / legend.colors.length;
  return [
    ...legend.colors.map(
      (color, k) =>
        `<rect y="${(height - step * (k + 1)).toFixed(2)}" width="${BAR_WIDTH}" height="${(step + (k > 0 ? 0.5 : 0)).toFixed(2)}" fill="${color}"/>`,
    ),
    `<rect width="${BAR_WIDTH}" height="${height}" fill="none" stroke="#444"/>`,
    ...legend.ticks.map(({ at, text: label }) => text(BAR_WIDTH + 5, height * (1 - at) + 4, label)),
    text(-height / 2, 68, legend.label, 'text-anchor="middle" transform="rotate(-90)"'),
  ].join('\n');
}
