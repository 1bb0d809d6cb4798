/** Normals from positions alone: Hoppe et al., "Surface Reconstruction from Unorganized Points" (1992). */
import { add, cross, dot, length, normalize, subtract, times, type Vec3, vectorAt } from '../vector';
import { type Neighbours, neighboursOf } from './neighbours';

/** Orientation propagates across the flattest links first, through a priority queue with this many buckets. */
const BUCKETS = 64;

/** Estimates the normals that are zero or not finite, keeps the rest, and returns how many it estimated. */
export function completeNormals(
  positions: Float32Array,
  normals: Float32Array,
  neighbours: Neighbours,
): number {
  const total = positions.length / 3;
  const isOriented = new Uint8Array(total);
  for (let point = 0; point < total; point++) {
    const size = length(vectorAt(normals, point));
    isOriented[point] = Number(size > 0 && size < Infinity);
    normals.set(
      isOriented[point]
        ? normalize(vectorAt(normals, point))
        : pcaNormal(positions, point, neighboursOf(neighbours, point)),
      3 * point,
    );
  }
  const missing = total - isOriented.reduce((sum, each) => sum + each, 0);
  if (missing > 0) orient(positions, normals, neighbours, isOriented);
  return missing;
}

/** The direction in which the neighbourhood varies least. */
function pcaNormal(positions: Float32Array, point: number, others: Uint32Array): Vec3 {
  const offsets = [point, ...others].map((other) =>
    subtract(vectorAt(positions, other), vectorAt(positions, point)),
  );
  const radius = length(offsets[offsets.length - 1]) || 1;
  const mean = times(offsets.reduce(add), 1 / offsets.length);
  const spread = offsets.map((offset) => times(subtract(offset, mean), 1 / radius));
  const [a, b, c] = [0, 1, 2].map((axis) => spread.map((offset) => times(offset, offset[axis])).reduce(add));
  // The smallest eigenvector of the covariance is the largest of its adjugate, so power iteration on that finds it.
  const rows = [cross(b, c), cross(c, a), cross(a, b)];
  let normal = rows.reduce((longest, row) => (length(row) > length(longest) ? row : longest));
  if (length(normal) < 1e-9) return anyPerpendicular(offsets[offsets.length - 1]);
  for (let round = 0; round < 8; round++)
    normal = normalize([dot(rows[0], normal), dot(rows[1], normal), dot(rows[2], normal)]);
  return normal;
}

export function anyPerpendicular(direction: Vec3): Vec3 {
  const across = cross(direction, Math.abs(direction[1]) < 0.9 * length(direction) ? [0, 1, 0] : [1, 0, 0]);
  return length(across) > 0 ? normalize(across) : [0, 0, 1];
}

function orient(
  positions: Float32Array,
  normals: Float32Array,
  neighbours: Neighbours,
  isOriented: Uint8Array,
): void {
  const flip = (point: number): void => normals.set(times(vectorAt(normals, point), -1), 3 * point);
  // Mirroring a normal in the plane between two points carries it round an edge, and across a thin part.
  const agreement = (from: number, to: number): number => {
    const along = normalize(subtract(vectorAt(positions, to), vectorAt(positions, from)));
    const [a, b] = [vectorAt(normals, from), vectorAt(normals, to)];
    return (
      (dot(a, b) - 2 * dot(a, along) * dot(b, along)) *
      (1 - Math.max(dot(a, along) ** 2, dot(b, along) ** 2) / 2)
    );
  };

  const propagateFrom = (seeds: number[]): number[] => {
    const reached: number[] = [];
    const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
    const enqueueNeighbours = (from: number): void => {
      for (const to of neighboursOf(neighbours, from)) {
        if (isOriented[to]) continue;
        const agrees = agreement(from, to);
        // A negative entry marks a point whose normal must be flipped.
        buckets[
          Math.min(Math.floor(BUCKETS * Math.sqrt(Math.max(1 - Math.abs(agrees), 0))), BUCKETS - 1)
        ].push(agrees < 0 ? ~to : to);
      }
    };
    seeds.forEach(enqueueNeighbours);
    for (let next; (next = buckets.find((bucket) => bucket.length > 0)?.pop()) !== undefined;) {
      const point = next < 0 ? ~next : next;
      if (isOriented[point]) continue;
      if (next < 0) flip(point);
      isOriented[point] = 1;
      reached.push(point);
      enqueueNeighbours(point);
    }
    return reached;
  };

  propagateFrom([...isOriented.keys()].filter((point) => isOriented[point] === 1));
  for (const seed of isOriented.keys()) {
    if (isOriented[seed]) continue;
    // A point can be far enough out to be nobody's neighbour, and still have neighbours of its own.
    const guide = neighboursOf(neighbours, seed).find((other) => isOriented[other] === 1);
    if (guide !== undefined && agreement(guide, seed) < 0) flip(seed);
    isOriented[seed] = 1;
    const piece = [seed].concat(propagateFrom([seed]));
    if (guide !== undefined) continue;
    const center = times(piece.map((point) => vectorAt(positions, point)).reduce(add), 1 / piece.length);
    if (
      piece.reduce(
        (sum, point) => sum + dot(subtract(vectorAt(positions, point), center), vectorAt(normals, point)),
        0,
      ) < 0
    )
      piece.forEach(flip);
  }
}
