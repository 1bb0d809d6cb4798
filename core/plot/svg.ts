/** The parts that all SVG figures share. Figures are drawn on white, for papers. */

export function escapeXml(text: string): string {
  return text
    .replaceAll(/\p{Cc}/gu, ' ')
    .replaceAll(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function svgFigure(width: number, height: number, elements: string[]): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...elements,
    '</svg>\n',
  ].join('\n');
}

export interface Box {
  width: number;
  height: number;
}

/** The colours of the text and of the frames. */
export interface Ink {
  text: string;
  line: string;
}
export const PAPER_INK: Ink = { text: '#000', line: '#444' };
export const SCREEN_INK: Ink = { text: 'var(--muted)', line: 'var(--line)' };

/** A tick's distance in pixels from the left or the top of a picture. */
export type Tick = [at: number, label: string];
interface FrameAxis {
  title: string;
  ticks: Tick[];
}

/** The frame and the axes around a picture whose upper left corner is the origin. */
export function frameElements({ width, height }: Box, { line }: Ink, x: FrameAxis, y: FrameAxis): string[] {
  const placed = ({ ticks }: FrameAxis): string[][] => ticks.map(([at, label]) => [at.toFixed(1), label]);
  return [
    ...placed(x).map(
      ([at, label]) =>
        `<path d="M${at} ${height}v5" stroke="${line}"/><text x="${at}" y="${height + 17}" text-anchor="middle">${label}</text>`,
    ),
    ...placed(y).map(
      ([at, label]) =>
        `<path d="M0 ${at}h-5" stroke="${line}"/><text x="-8" y="${at}" dy="4" text-anchor="end">${label}</text>`,
    ),
    `<rect width="${width}" height="${height}" fill="none" stroke="${line}"/>`,
    `<text x="${width / 2}" y="${height + 35}" text-anchor="middle">${x.title}</text>`,
    `<text transform="translate(-46 ${height / 2}) rotate(-90)" text-anchor="middle">${y.title}</text>`,
  ];
}
