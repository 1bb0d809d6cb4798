import { nextCorner } from './mesh';
import { SpatialHash } from './spatial-hash';
import { add, times, vectorAt } from './vector';

/** Vertices this close in a unit-sized mesh count as one vertex. */
const WELD_DISTANCE = 2 ** -22;

/** The edges around one hole, each as its two vertices. */
export type BoundaryLoop = [from: number, to: number][];

export function boundaryLoopsOf(positions: Float32Array, indices: Uint32Array): BoundaryLoop[] {
  const welded = new SpatialHash(positions.length / 3);
  const weldedIndex = Uint32Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const [x, y, z] = vectorAt(positions, vertex);
    return welded.insert(
      Math.round(x / WELD_DISTANCE),
      Math.round(y / WELD_DISTANCE),
      Math.round(z / WELD_DISTANCE),
    );
  });
  const [start, end] = [
    (corner: number): number => weldedIndex[indices[corner]],
    (corner: number): number => weldedIndex[indices[nextCorner(corner)]],
  ];
  const edges = new SpatialHash(indices.length);
  for (let corner = 0; corner < indices.length; corner++) edges.insert(start(corner), end(corner), 0);

  /** The boundary edges (those with no twin), by the welded vertex at which they start. */
  const open = new Map<number, number[]>();
  for (let corner = 0; corner < indices.length; corner++) {
    if (edges.find(end(corner), start(corner), 0) < 0)
      open.set(start(corner), [...(open.get(start(corner)) ?? []), corner]);
  }

  const loops: BoundaryLoop[] = [];
  for (const waiting of open.values()) {
    while (waiting.length > 0) {
      const loop: BoundaryLoop = [];
      for (let corner = waiting.pop(); corner !== undefined; corner = open.get(end(corner))?.pop())
        loop.push([indices[corner], indices[nextCorner(corner)]]);
      loops.push(loop);
    }
  }
  return loops;
}

/** Caps every hole with a triangle fan about its boundary loop's centroid, wound as the mesh is. */
export function capsOver(
  positions: Float32Array,
  loops: BoundaryLoop[],
): { positions: Float32Array; indices: Uint32Array } {
  const corners: number[] = [];
  for (const loop of loops) {
    const centroid = times(loop.map(([from]) => vectorAt(positions, from)).reduce(add), 1 / loop.length);
    for (const [from, to] of loop)
      corners.push(...vectorAt(positions, to), ...vectorAt(positions, from), ...centroid);
  }
  return {
    positions: Float32Array.from(corners),
    indices: Uint32Array.from({ length: corners.length / 3 }, (_, k) => k),
  };
}
