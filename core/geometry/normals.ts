import { areaVector, cornersOf, nextCorner, triangleOf } from './mesh';
import { add, dot, length, normalize, subtract, times, type Vec3, vectorAt } from './vector';
import type { WeldedMesh } from './weld';

/** Without normals in the file, edges sharper than 59° stay sharp. */
const CREASE_COSINE = 0.515;

export interface ShadedMesh {
  positions: Float32Array;
  normals: Float32Array;
  indices: Uint32Array;
}

/** Gives each vertex one normal, splitting vertices along creases. Triangles keep their order. */
export function shade(mesh: WeldedMesh, twins: Int32Array): ShadedMesh {
  const faceNormals = new Float32Array(mesh.indices.length);
  for (let triangle = 0; triangle < mesh.indices.length / 3; triangle++) {
    faceNormals.set(normalize(areaVector(mesh, triangle)), 3 * triangle);
  }
  const faceNormal = (corner: number): Vec3 => vectorAt(faceNormals, triangleOf(corner));
  const authored = (corner: number): Vec3 | undefined => authoredNormal(mesh, corner, faceNormal(corner));
  const smooth = (a: number, b: number): boolean => {
    const [first, second] = [authored(a), authored(b)];
    return first && second ? dot(first, second) > 0.9999 : dot(faceNormal(a), faceNormal(b)) > CREASE_COSINE;
  };

  const { indices, count } = groupCorners(mesh.indices, twins, smooth);
  const positions = new Float32Array(3 * count);
  const normals = new Float32Array(3 * count);
  for (let corner = 0; corner < indices.length; corner++) {
    const vertex = indices[corner];
    const share = authored(corner) ?? times(faceNormal(corner), cornerAngle(mesh, corner));
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * vertex + axis] = mesh.positions[3 * mesh.indices[corner] + axis];
      normals[3 * vertex + axis] += share[axis];
    }
  }
  for (let vertex = 0; vertex < count; vertex++)
    normals.set(normalize(vectorAt(normals, vertex)), 3 * vertex);
  return { positions, normals, indices };
}

/** The file's normal at a corner, turned to the side that its face now shows. */
function authoredNormal({ normals }: WeldedMesh, corner: number, faceNormal: Vec3): Vec3 | undefined {
  if (!normals) return undefined;
  const first = 3 * triangleOf(corner);
  const [a, b, c] = [0, 1, 2].map((k) => vectorAt(normals.values, normals.indices[first + k]));
  const normal = [a, b, c][corner - first];
  const size = length(normal);
  if (!(size > 0 && size < Infinity)) return undefined;
  return times(normal, (dot(add(add(a, b), c), faceNormal) < 0 ? -1 : 1) / size);
}

/** Weighting by angle makes a normal independent of how the faces around it were cut into triangles. */
function cornerAngle(mesh: WeldedMesh, corner: number): number {
  const points = cornersOf(mesh, triangleOf(corner));
  const [apex, next, previous] = [points[corner % 3], points[(corner + 1) % 3], points[(corner + 2) % 3]];
  const cosine = dot(normalize(subtract(next, apex)), normalize(subtract(previous, apex)));
  return Math.acos(Math.min(Math.max(cosine, -1), 1)) + 1e-6;
}

/** Union-find over corners: those that meet across a smooth edge share a vertex. */
function groupCorners(
  welded: Uint32Array,
  twins: Int32Array,
  smooth: (a: number, b: number) => boolean,
): { indices: Uint32Array; count: number } {
  const parents = welded.map((_, corner) => corner);
  const rootOf = (start: number): number => {
    let corner = start;
    while (parents[corner] !== corner) {
      parents[corner] = parents[parents[corner]];
      corner = parents[corner];
    }
    return corner;
  };
  for (let corner = 0; corner < welded.length; corner++) {
    const across = nextCorner(twins[corner]);
    if (twins[corner] < 0 || welded[across] !== welded[corner] || !smooth(corner, across)) continue;
    const [a, b] = [rootOf(corner), rootOf(across)];
    parents[Math.max(a, b)] = Math.min(a, b);
  }

  const indices = new Uint32Array(welded.length);
  let count = 0;
  for (let corner = 0; corner < welded.length; corner++) {
    const root = rootOf(corner);
    indices[corner] = root === corner ? count++ : indices[root];
  }
  return { indices, count };
}
