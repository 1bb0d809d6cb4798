/** How an error map fills in from coarse to fine. */
import type { MapGrid } from './heat-map';

const COARSEST_STRIDE = 4;

/** The indices of a grid's cells: every fourth in each direction first, then every second, then the rest. */
export function coarseToFine({ albedos, gs }: MapGrid): number[] {
  const strideOf = (index: number): number => {
    const position = Math.floor(index / gs.length) | (index % gs.length) | COARSEST_STRIDE;
    return position & -position;
  };
  // Within a level the rows of low g come first, since they are the quickest to trace.
  return Array.from({ length: albedos.length * gs.length }, (_, index) => index).toSorted(
    (a, b) => strideOf(b) - strideOf(a) || (a % gs.length) - (b % gs.length),
  );
}

/** Fills each unknown cell with the nearest known one. */
export function filledIn<Cell>({ gs }: MapGrid, cells: (Cell | undefined)[]): (Cell | undefined)[] {
  const known = [...cells.keys()].filter((index) => cells[index]);
  const distance = (a: number, b: number): number =>
    Math.hypot(Math.floor(a / gs.length) - Math.floor(b / gs.length), (a % gs.length) - (b % gs.length));
  return cells.map(
    (cell, index) =>
      cell ?? cells[known.reduce((a, b) => (distance(b, index) < distance(a, index) ? b : a), known[0])],
  );
}
