import { cross, dot, length, subtract, vectorAt } from '../vector';
import { type Neighbours, neighboursOf } from './neighbours';
import { anyPerpendicular } from './normals';

type Corner = [x: number, y: number];

/** Voronoi cells on a boundary are unbounded, so cells end at this fraction of the furthest neighbour's distance. */
const MAX_CELL_RADIUS = 0.6;
/** Neighbours whose normals have a lower cosine than this lie on the other side of a thin part. */
const SAME_SIDE_COSINE = -0.3;

/** The area of each point's Voronoi cell in its own tangent plane. A lone point gets the area 0. */
export function voronoiAreas(
  positions: Float32Array,
  normals: Float32Array,
  neighbours: Neighbours,
): Float32Array {
  return Float32Array.from({ length: positions.length / 3 }, (_, point) => {
    const [normal, others] = [vectorAt(normals, point), neighboursOf(neighbours, point)];
    const u = anyPerpendicular(normal);
    const v = cross(normal, u);
    const offsets = Array.from(others, (other) =>
      subtract(vectorAt(positions, other), vectorAt(positions, point)),
    );
    const radius = MAX_CELL_RADIUS * length(offsets.at(-1) ?? [0, 0, 0]);
    let cell = Array.from({ length: 8 }, (__, k): Corner => [
      radius * Math.cos((k * Math.PI) / 4),
      radius * Math.sin((k * Math.PI) / 4),
    ]);
    for (const [k, offset] of offsets.entries()) {
      const flat: Corner = [dot(offset, u), dot(offset, v)];
      // The neighbour is unrolled into the plane, so it keeps its distance.
      if (dot(normal, vectorAt(normals, others[k])) > SAME_SIDE_COSINE)
        cell = clip(cell, flat, (Math.hypot(...flat) * length(offset)) / 2);
    }
    return (
      cell.reduce(
        (sum, [x, y], k) => sum + x * cell[(k + 1) % cell.length][1] - y * cell[(k + 1) % cell.length][0],
        0,
      ) / 2
    );
  });
}

/** The part of a convex polygon where corner · direction ≤ limit. */
function clip(polygon: Corner[], direction: Corner, limit: number): Corner[] {
  const excess = polygon.map(([x, y]) => x * direction[0] + y * direction[1] - limit);
  if (excess.every((value) => value <= 0)) return polygon;
  return polygon.flatMap((corner, k): Corner[] => {
    const next = (k + 1) % polygon.length;
    const t = excess[k] / (excess[k] - excess[next]);
    const crossing: Corner = [
      corner[0] + t * (polygon[next][0] - corner[0]),
      corner[1] + t * (polygon[next][1] - corner[1]),
    ];
    return [...(excess[k] <= 0 ? [corner] : []), ...(excess[k] * excess[next] < 0 ? [crossing] : [])];
  });
}
