/** Draws the axes of an image slice as SVG elements, which both the widget and the exported figure show. */
import { formatValue, projection } from '../plot/plot';
import { type Box, escapeXml, frameElements, type Ink, PAPER_INK, svgFigure, type Tick } from '../plot/svg';
import { plottedQuantity } from './plots';
import type { SliceView } from './slice';

/** The room around the picture, in pixels. */
export const SLICE_MARGINS = { left: 62, right: 16, top: 14, bottom: 42 };
const FIGURE_SIDE = 480;
const TITLE_HEIGHT = 20;

/** The angles to label, with those first that are kept when there is little room. */
const TICK_ANGLES = { linear: [0, 90, 30, 60, 15, 45, 75], sqrt: [0, 90, 30, 5, 60, 15, 1, 45, 75] };
const TICK_SPACING = 24;

function ticksAlong(side: number, scale: keyof typeof TICK_ANGLES): Tick[] {
  const project = projection({ scale, range: [0, 90] });
  const ticks: Tick[] = [];
  for (const angle of TICK_ANGLES[scale]) {
    const at = side * project(angle);
    if (ticks.every(([other]) => Math.abs(at - other) >= TICK_SPACING)) ticks.push([at, String(angle)]);
  }
  return ticks;
}

/** The axes of a square picture whose upper left corner is the origin. */
export function sliceAxes({ sqrtThetaH }: SliceView, side: number, ink: Ink): string[] {
  const box: Box = { width: side, height: side };
  const across = ticksAlong(side, sqrtThetaH ? 'sqrt' : 'linear');
  const up = ticksAlong(side, 'linear').map(([at, label]): Tick => [side - at, label]);
  return frameElements(box, ink, { title: 'θh (°)', ticks: across }, { title: 'θd (°)', ticks: up });
}

/** `href` is the slice's picture, as a data URL. */
export function sliceToSvg(name: string, view: SliceView, href: string): string {
  const { left, right, top, bottom } = SLICE_MARGINS;
  const title = `${name}: ${plottedQuantity(view)} at φd = ${formatValue(view.phiD)}°`;
  return svgFigure(left + FIGURE_SIDE + right, TITLE_HEIGHT + top + FIGURE_SIDE + bottom, [
    `<g transform="translate(${left} ${TITLE_HEIGHT + top})">`,
    `<text x="${FIGURE_SIDE / 2}" y="${-top}" text-anchor="middle">${escapeXml(title)}</text>`,
    `<image width="${FIGURE_SIDE}" height="${FIGURE_SIDE}" href="${href}"/>`,
    ...sliceAxes(view, FIGURE_SIDE, PAPER_INK),
    '</g>',
  ]);
}
