import { seededRandom } from '../../random';
import { areaVector } from '../mesh';
import { MORTON_BITS, mortonCode, sortedByKey } from '../morton';
import { length } from '../vector';
import type { CloudState } from './state';

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/**
 * Places the initial points by stratified sampling: one per equal stratum of area, with triangles in Morton order.
 * Repulsion evens out neighbours quickly but large patches only slowly, so those must start even.
 */
export function scatter({ mesh, count, spacing, now }: CloudState, seed: number): void {
  const random = seededRandom(seed);
  const order = mortonOrder(mesh);
  const stratum = spacing * spacing;
  const phase = random();
  let point = 0;
  let covered = 0;
  const { positions, indices } = mesh;
  for (let rank = 0; rank < order.length; rank++) {
    const triangle = order[rank];
    const area = length(areaVector(mesh, triangle));
    const isLast = rank === order.length - 1;
    for (
      let across = random();
      point < count && (isLast || (point + phase) * stratum < covered + area);
      point++
    ) {
      // In a row of equal, thin triangles the strata would put every point at the same distance along them.
      const fraction =
        area < 4 * stratum ? random() : Math.min(((point + phase) * stratum - covered) / area, 1);
      const along = Math.sqrt(fraction);
      across = (across + GOLDEN_RATIO) % 1;
      for (let axis = 0; axis < 3; axis++) {
        const a = positions[3 * indices[3 * triangle] + axis];
        const b = positions[3 * indices[3 * triangle + 1] + axis];
        const c = positions[3 * indices[3 * triangle + 2] + axis];
        now.positions[3 * point + axis] = a + along * (b - a + across * (c - b));
        now.normals[3 * point + axis] = mesh.faceNormals[3 * triangle + axis];
      }
      now.triangles[point] = triangle;
    }
    covered += area;
  }
}

/** Sorts triangles by their normal's major axis, which separates a thin part's two sides, then by Morton code. */
function mortonOrder({ positions, indices, faceNormals }: CloudState['mesh']): Uint32Array {
  const keys = new Uint32Array(indices.length / 3);
  const centroid = (at: number, axis: number): number =>
    (positions[3 * indices[at] + axis] +
      positions[3 * indices[at + 1] + axis] +
      positions[3 * indices[at + 2] + axis]) /
    3;
  for (let at = 0; at < indices.length; at += 3) {
    let major = 0;
    for (let axis = 1; axis < 3; axis++)
      if (Math.abs(faceNormals[at + axis]) > Math.abs(faceNormals[at + major])) major = axis;
    const side = 2 * major + Number(faceNormals[at + major] < 0);
    keys[at / 3] = (side << MORTON_BITS) | mortonCode(centroid(at, 0), centroid(at, 1), centroid(at, 2));
  }
  return sortedByKey(keys);
}
