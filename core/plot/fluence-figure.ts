/** Draws a fluence map as SVG elements, which both the widget and the exported figure show. */
import { interpolateInferno } from 'd3-scale-chromatic';
import { clamp } from '../numbers';
import { extentOf } from '../transport/fluence';
import { contoursOf, decadesOf, FLUENCE_UNIT, type FluenceMap } from './fluence-map';
import { formatValue, type Range, ticksOf } from './plot';
import { type Box, frameElements, type Ink, PAPER_INK, svgFigure, type Tick } from './svg';

/** The room around the picture, for the axes and the colour bar, in pixels. */
export const FLUENCE_MARGINS = { left: 62, right: 92, top: 14, bottom: 42 };
export const FIGURE_SIZE = { width: 754, height: 500 };

const COLOR_STEPS = 128;
const COLORS = Array.from({ length: COLOR_STEPS }, (_, step) => interpolateInferno(step / (COLOR_STEPS - 1)));
const [BAR_GAP, BAR_WIDTH] = [14, 12];
/** Text on the picture is white with a dark outline, so that it shows on every colour. */
const ON_PICTURE =
  'fill="#fff" stroke="#000" stroke-opacity="0.55" stroke-width="2.5" stroke-linejoin="round" paint-order="stroke"';
/** A layer is named only if it is this many pixels high, and a contour only this far inside the picture. */
const LABEL_ROOM = 14;

export function fluenceToSvg(map: FluenceMap): string {
  return svgFigure(FIGURE_SIZE.width, FIGURE_SIZE.height, fluenceElements(map, FIGURE_SIZE, PAPER_INK));
}

export function fluenceElements(map: FluenceMap, size: Box, ink: Ink): string[] {
  const { left, right, top, bottom } = FLUENCE_MARGINS;
  const box = {
    width: Math.max(size.width - left - right, 1),
    height: Math.max(size.height - top - bottom, 1),
  };
  const decades = decadesOf(map);
  return [
    `<g transform="translate(${left} ${top})" fill="${ink.text}">`,
    `<svg width="${box.width}" height="${box.height}">`,
    picture(map, decades, box),
    ...contourLines(map, decades, box),
    ...layerMarks(map, box),
    '</svg>',
    ...axes(map, box, ink),
    ...colorBar(map, decades, box, ink),
    '</g>',
  ];
}

/** The cells, as one path for each colour. */
function picture({ radius, depth, cells }: FluenceMap, [bottom, top]: Range, { width, height }: Box): string {
  const steps = cells.map(({ value }) =>
    value > 0
      ? clamp(Math.floor((COLOR_STEPS * (Math.log10(value) - bottom)) / (top - bottom)), 0, COLOR_STEPS - 1)
      : 0,
  );
  const paths = COLORS.map(() => '');
  for (let cell = 0, run; cell < steps.length; cell += run) {
    const ring = cell % radius.count;
    for (run = 1; ring + run < radius.count && steps[cell + run] === steps[cell];) run++;
    paths[steps[cell]] += `M${ring} ${Math.floor(cell / radius.count)}h${run}v1h-${run}z`;
  }
  const shapes = paths.map((path, step) => path && `<path d="${path}" fill="${COLORS[step]}"/>`).join('');
  return `<g transform="scale(${width / radius.count} ${height / depth.count})" shape-rendering="crispEdges">${shapes}</g>`;
}

function contourLines(map: FluenceMap, decades: Range, { width, height }: Box): string[] {
  const labelled: number[][] = [];
  return contoursOf(map, decades).flatMap(({ level, rings }) => {
    const lines = rings.map((ring) =>
      ring.map(([x, y]) => [(x * width) / map.radius.count, (y * height) / map.depth.count]),
    );
    if (lines.length === 0) return [];
    const path = lines.map((line) => `M${line.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`);
    // The label goes where the line is nearest to the picture's diagonal.
    const offDiagonal = ([x, y]: number[]): number =>
      Math.abs(Math.atan2(y / height, x / width) - Math.PI / 4);
    const place = lines
      .flat()
      .filter(([x, y]) => Math.min(x, y, width - x - LABEL_ROOM, height - y) > LABEL_ROOM)
      .filter(([x, y]) =>
        labelled.every(([otherX, otherY]) => Math.hypot(x - otherX, y - otherY) > 2 * LABEL_ROOM),
      )
      .toSorted((a, b) => offDiagonal(a) - offDiagonal(b))
      .at(0);
    if (place) labelled.push(place);
    return [
      `<path class="contour" d="${path.join('')}" fill="none" stroke="#fff" stroke-opacity="0.7" stroke-linejoin="round"/>`,
      ...(place
        ? [
            `<text x="${place[0].toFixed(1)}" y="${(place[1] + 4).toFixed(1)}" text-anchor="middle" ${ON_PICTURE}>${formatValue(level)}</text>`,
          ]
        : []),
    ];
  });
}

function layerMarks({ depth, boundaries, layerCount }: FluenceMap, { width, height }: Box): string[] {
  const rows = boundaries.map((boundary) => (height * boundary) / extentOf(depth));
  const lines = rows
    .filter((y) => y < height - 1)
    .map(
      (y) =>
        `<path class="boundary" d="M0 ${y.toFixed(1)}h${width}" stroke="#7fd4ff" stroke-dasharray="6 4"/>`,
    );
  const names = [0, ...rows]
    .slice(0, layerCount > 1 ? layerCount : 0)
    .flatMap((y, layer) =>
      Math.min(rows.at(layer) ?? height, height) - y < LABEL_ROOM
        ? []
        : [
            `<text x="${width - 6}" y="${(y + 12).toFixed(1)}" text-anchor="end" ${ON_PICTURE}>Layer ${layer + 1}</text>`,
          ],
    );
  return [...lines, ...names];
}

function axes({ radius, depth }: FluenceMap, box: Box, ink: Ink): string[] {
  const ticks = (extent: number, pixels: number, spacing: number): Tick[] =>
    ticksOf(
      { label: '', unit: '', scale: 'linear', range: [0, extent * (1 + 1e-9)] },
      Math.max(pixels / spacing, 2),
    ).map((tick) => [(pixels * tick) / extent, formatValue(tick, 6)]);
  return frameElements(
    box,
    ink,
    { title: 'Radius (mm)', ticks: ticks(extentOf(radius), box.width, 90) },
    { title: 'Depth (mm)', ticks: ticks(extentOf(depth), box.height, 60) },
  );
}

function colorBar(
  { channel }: FluenceMap,
  [bottom, top]: Range,
  { width, height }: Box,
  { line }: Ink,
): string[] {
  const strips = COLORS.map(
    (color, step) => `<path d="M0 ${COLOR_STEPS - 1 - step}h1v1h-1z" fill="${color}"/>`,
  );
  const ticks = Array.from({ length: top - bottom + 1 }, (_, k) => {
    const y = ((height * k) / (top - bottom)).toFixed(1);
    return `<path d="M${BAR_WIDTH} ${y}h4" stroke="${line}"/><text x="${BAR_WIDTH + 7}" y="${y}" dy="4">${formatValue(Number(`1e${top - k}`))}</text>`;
  });
  return [
    `<g transform="translate(${width + BAR_GAP} 0)">`,
    `<g transform="scale(${BAR_WIDTH} ${height / COLOR_STEPS})" shape-rendering="crispEdges">${strips.join('')}</g>`,
    `<rect width="${BAR_WIDTH}" height="${height}" fill="none" stroke="${line}"/>`,
    ...ticks,
    `<text transform="translate(${BAR_WIDTH + 56} ${height / 2}) rotate(-90)" text-anchor="middle">Fluence, ${channel} (${FLUENCE_UNIT})</text>`,
    '</g>',
  ];
}
