/** Okabe and Ito's colour-blind-safe palette, followed by a few more colours. */
const PALETTE = [
  '#56b4e9',
  '#e69f00',
  '#2fbf8f',
  '#cc79a7',
  '#f0e442',
  '#f0703c',
  '#7d8cff',
  '#a6d854',
  '#c49a6c',
  '#5fd7d7',
];

/** The first of the palette's colours that the fewest entries use. */
export function unusedColor(taken: { color: string }[]): string {
  const uses = PALETTE.map((color) => taken.filter((entry) => entry.color === color).length);
  return PALETTE[uses.indexOf(Math.min(...uses))];
}

export const REFERENCE_COLOR = '#f2f2f2';

/** The colours of per-channel curves: `full` for a model, and `pale` for the reference beside it. */
export const CHANNEL_COLORS = {
  full: ['#f0524a', '#3fbf5a', '#4c8dff'],
  pale: ['#ffc2bd', '#bdf0c4', '#c0d6ff'],
};
