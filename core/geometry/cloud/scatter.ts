import { seededRandom } from '../../random';
import { areaVector, cornersOf, type Triangles } from '../mesh';
import { length } from '../vector';
import type { CloudState } from './state';

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/**
 * The first guess: one point in each equal slice of area, along a space-filling order of the triangles.
 * Repulsion evens out neighbours quickly but large patches only slowly, so those must start even.
 */
export function scatter({ mesh, count, spacing, now }: CloudState, seed: number): void {
  const random = seededRandom(seed);
  const order = mortonOrder(mesh);
  const slice = spacing * spacing;
  const phase = random();
  let point = 0;
  let covered = 0;
  for (const [rank, triangle] of order.entries()) {
    const area = length(areaVector(mesh, triangle));
    const [a, b, c] = cornersOf(mesh, triangle);
    const isLast = rank === order.length - 1;
    for (
      let across = random();
      point < count && (isLast || (point + phase) * slice < covered + area);
      point++
    ) {
      // In a row of equal, thin triangles the slices would put every point at the same distance along them.
      const share = area < 4 * slice ? random() : Math.min(((point + phase) * slice - covered) / area, 1);
      const along = Math.sqrt(share);
      across = (across + GOLDEN_RATIO) % 1;
      for (let axis = 0; axis < 3; axis++) {
        now.positions[3 * point + axis] =
          a[axis] + along * (b[axis] - a[axis] + across * (c[axis] - b[axis]));
        now.normals[3 * point + axis] = mesh.faceNormals[3 * triangle + axis];
      }
      now.triangles[point] = triangle;
    }
    covered += area;
  }
}

/** Triangles by the side that they face, which keeps a thin part's two sheets apart, and then by Morton code. */
function mortonOrder(mesh: Triangles & { faceNormals: Float32Array }): Uint32Array {
  const count = mesh.indices.length / 3;
  const keys = new BigUint64Array(count);
  for (let triangle = 0; triangle < count; triangle++) {
    const [a, b, c] = cornersOf(mesh, triangle);
    let code = 0;
    let major = 0;
    for (let axis = 0; axis < 3; axis++) {
      const cell = Math.min(Math.max(((a[axis] + b[axis] + c[axis]) / 3 + 0.5) * 1024, 0), 1023);
      code |= spreadBits(cell) << axis;
      if (Math.abs(mesh.faceNormals[3 * triangle + axis]) > Math.abs(mesh.faceNormals[3 * triangle + major]))
        major = axis;
    }
    const side = 2 * major + Number(mesh.faceNormals[3 * triangle + major] < 0);
    keys[triangle] = (BigInt(side * 2 ** 30 + code) << 31n) | BigInt(triangle);
  }
  return Uint32Array.from(keys.sort(), (key) => Number(key & 0x7fffffffn));
}

/** Puts two zeros between each of ten bits. */
function spreadBits(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}
