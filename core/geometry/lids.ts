import { nextCorner } from './mesh';
import { TripleIndex } from './triple-index';
import { add, times, vectorAt } from './vector';

/** Vertices this close in a unit-sized mesh are one. */
const SAME_PLACE = 2 ** -22;

/** The edges around one hole, each as its two vertices. */
export type Rim = [from: number, to: number][];

export function rimsOf(positions: Float32Array, indices: Uint32Array): Rim[] {
  const places = new TripleIndex(positions.length / 3);
  const placeOf = Uint32Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const [x, y, z] = vectorAt(positions, vertex);
    return places.numberOf(
      Math.round(x / SAME_PLACE),
      Math.round(y / SAME_PLACE),
      Math.round(z / SAME_PLACE),
    );
  });
  const [start, end] = [
    (corner: number): number => placeOf[indices[corner]],
    (corner: number): number => placeOf[indices[nextCorner(corner)]],
  ];
  const edges = new TripleIndex(indices.length);
  for (let corner = 0; corner < indices.length; corner++) edges.numberOf(start(corner), end(corner), 0);

  /** The edges that have no twin, by the place where they start. */
  const open = new Map<number, number[]>();
  for (let corner = 0; corner < indices.length; corner++) {
    if (edges.find(end(corner), start(corner), 0) < 0)
      open.set(start(corner), [...(open.get(start(corner)) ?? []), corner]);
  }

  const rims: Rim[] = [];
  for (const waiting of open.values()) {
    while (waiting.length > 0) {
      const rim: Rim = [];
      for (let corner = waiting.pop(); corner !== undefined; corner = open.get(end(corner))?.pop())
        rim.push([indices[corner], indices[nextCorner(corner)]]);
      rims.push(rim);
    }
  }
  return rims;
}

/** Triangles that close every hole, each a fan about the middle of its rim. They are wound as the mesh is. */
export function lidsOver(
  positions: Float32Array,
  rims: Rim[],
): { positions: Float32Array; indices: Uint32Array } {
  const corners: number[] = [];
  for (const rim of rims) {
    const middle = times(rim.map(([from]) => vectorAt(positions, from)).reduce(add), 1 / rim.length);
    for (const [from, to] of rim)
      corners.push(...vectorAt(positions, to), ...vectorAt(positions, from), ...middle);
  }
  return {
    positions: Float32Array.from(corners),
    indices: Uint32Array.from({ length: corners.length / 3 }, (_, k) => k),
  };
}
