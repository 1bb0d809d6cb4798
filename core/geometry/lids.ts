import { nextCorner } from './mesh';
import { TripleIndex } from './triple-index';
import { add, times, type Vec3, vectorAt } from './vector';

/** Vertices this close in a unit-sized mesh are one. */
const SAME_PLACE = 2 ** -22;

/** Triangles that close every hole, each a fan about the middle of its rim. They are wound as the mesh is. */
export function lidsOf(
  positions: Float32Array,
  indices: Uint32Array,
): { positions: Float32Array; indices: Uint32Array; holes: number } {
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

  const corners: number[] = [];
  let holes = 0;
  for (const waiting of open.values()) {
    while (waiting.length > 0) {
      const rim: [Vec3, Vec3][] = [];
      for (let corner = waiting.pop(); corner !== undefined; corner = open.get(end(corner))?.pop())
        rim.push([vectorAt(positions, indices[corner]), vectorAt(positions, indices[nextCorner(corner)])]);
      const middle = times(rim.map(([from]) => from).reduce(add), 1 / rim.length);
      for (const [from, to] of rim) corners.push(...to, ...from, ...middle);
      holes++;
    }
  }
  return {
    positions: Float32Array.from(corners),
    indices: Uint32Array.from({ length: corners.length / 3 }, (_, k) => k),
    holes,
  };
}
