import { faceNormalsOf, nextCorner, triangleOf } from './mesh';
import type { WeldedMesh } from './weld';

/** Without normals in the file, edges sharper than 59° stay sharp. */
const CREASE_COSINE = 0.515;

export interface ShadedMesh {
  positions: Float32Array;
  normals: Float32Array;
  indices: Uint32Array;
}

/** Gives each vertex one normal, splitting vertices along creases. Triangles keep their order. */
export function withVertexNormals(mesh: WeldedMesh, twins: Int32Array): ShadedMesh {
  const faceNormals = faceNormalsOf(mesh);
  const authored = authoredNormals(mesh, faceNormals);
  const isAuthored = (corner: number): boolean =>
    authored !== undefined && dotAt(authored, corner, corner) > 0;
  const smooth = (a: number, b: number): boolean =>
    authored && isAuthored(a) && isAuthored(b)
      ? dotAt(authored, a, b) > 0.9999
      : dotAt(faceNormals, triangleOf(a), triangleOf(b)) > CREASE_COSINE;

  const { indices, count } = groupCorners(mesh.indices, twins, smooth);
  const positions = new Float32Array(3 * count);
  const normals = new Float32Array(3 * count);
  for (let corner = 0; corner < indices.length; corner++) {
    const vertex = indices[corner];
    const angle = isAuthored(corner) ? 0 : cornerAngle(mesh, corner);
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * vertex + axis] = mesh.positions[3 * mesh.indices[corner] + axis];
      normals[3 * vertex + axis] +=
        (authored?.[3 * corner + axis] ?? 0) + angle * faceNormals[3 * triangleOf(corner) + axis];
    }
  }
  for (let vertex = 0; vertex < count; vertex++) {
    const size = Math.sqrt(dotAt(normals, vertex, vertex)) || 1;
    for (let axis = 0; axis < 3; axis++) normals[3 * vertex + axis] /= size;
  }
  return { positions, normals, indices };
}

function dotAt(vectors: Float32Array, a: number, b: number): number {
  return (
    vectors[3 * a] * vectors[3 * b] +
    vectors[3 * a + 1] * vectors[3 * b + 1] +
    vectors[3 * a + 2] * vectors[3 * b + 2]
  );
}

/** The file's normal at each corner, flipped to agree with the face's winding, or zero where there is none. */
function authoredNormals({ normals }: WeldedMesh, faceNormals: Float32Array): Float32Array | undefined {
  if (!normals) return undefined;
  const { values, indices } = normals;
  const authored = new Float32Array(3 * indices.length);
  for (let first = 0; first < indices.length; first += 3) {
    let facing = 0;
    for (let corner = first; corner < first + 3; corner++)
      for (let axis = 0; axis < 3; axis++)
        facing += values[3 * indices[corner] + axis] * faceNormals[first + axis];
    for (let corner = first; corner < first + 3; corner++) {
      const size = Math.sqrt(dotAt(values, indices[corner], indices[corner]));
      for (let axis = 0; axis < 3 && size > 0 && size < Infinity; axis++)
        authored[3 * corner + axis] = values[3 * indices[corner] + axis] / (facing < 0 ? -size : size);
    }
  }
  return authored;
}

/** Weighting by angle makes a normal independent of how the faces around it were cut into triangles. */
function cornerAngle({ positions, indices }: WeldedMesh, corner: number): number {
  const apex = 3 * indices[corner];
  const next = 3 * indices[nextCorner(corner)];
  const previous = 3 * indices[nextCorner(nextCorner(corner))];
  let uu = 0;
  let uv = 0;
  let vv = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = positions[next + axis] - positions[apex + axis];
    const v = positions[previous + axis] - positions[apex + axis];
    uu += u * u;
    uv += u * v;
    vv += v * v;
  }
  return Math.acos(Math.min(Math.max(uv / Math.sqrt(uu * vv), -1), 1)) + 1e-6;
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
    const a = rootOf(corner);
    const b = rootOf(across);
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
