/** What a traced mesh holds at its triangles' corners besides positions, normals and texture coordinates. */
import { CORNER_RECORD } from '../gpu-layout/maps';
import { packTexel, unpackTexel } from '../maps/map';
import type { SourceMesh } from './bvh-mesh';
import { type CornerAttribute, cornersOf, type MeshAttributes } from './mesh';
import { cross, dot, normalize, subtract, type Vec3, vectorAt } from './vector';

const WHITE = packTexel('color', 1, 1, 1);
/** The flags above a packed tangent's 30 bits, which shaders/scene/corners.glsl reads. */
const [IS_LEFT_HANDED, HAS_TANGENT] = [2 ** 30, 2 ** 31];

/** A CORNER_RECORD for each triangle, or nothing if the mesh has none of their attributes. */
export function cornerRecordsOf(mesh: SourceMesh): Uint32Array | undefined {
  const { indices, colors, tangents, materials } = mesh;
  if (!colors && !tangents && !materials) return undefined;
  const { stride, offsets } = CORNER_RECORD;
  const records = new Uint32Array((stride * indices.length) / 3);
  for (let triangle = 0; triangle < indices.length / 3; triangle++) {
    const at = stride * triangle;
    const frame = tangents && frameOf(cornersOf(mesh, triangle));
    records[at + offsets.material] = materials?.[indices[3 * triangle]] ?? 0;
    for (let k = 0; k < 3; k++) {
      const vertex = indices[3 * triangle + k];
      records[at + offsets.colors + k] = colors ? packTexel('color', ...vectorAt(colors, vertex)) : WHITE;
      if (frame) records[at + offsets.tangents + k] = packTangent(tangents.subarray(4 * vertex), frame);
    }
  }
  return records;
}

/** The linear RGB of each triangle's first corner. */
export function cornerColorsOf(records: Uint32Array): Float32Array {
  const { stride, offsets } = CORNER_RECORD;
  return new Float32Array((3 * records.length) / stride).map((_, at) =>
    unpackTexel('color', records[stride * Math.floor(at / 3) + offsets.colors], at % 3),
  );
}

/** A triangle's first edge, the direction across it, and its normal. */
function frameOf([a, b, c]: Vec3[]): Vec3[] {
  const along = normalize(subtract(b, a));
  const normal = normalize(cross(along, subtract(c, a)));
  return [along, cross(normal, along), normal];
}

/** A tangent is stored in its triangle's frame, so that it follows a skinned mesh's pose. */
function packTangent([x, y, z, sign]: Float32Array, frame: Vec3[]): number {
  const [u, v, w] = frame.map((axis) => 0.5 + 0.5 * dot(normalize([x, y, z]), axis));
  return packTexel('normal', u, v, w) + HAS_TANGENT + (sign < 0 ? IS_LEFT_HANDED : 0);
}

/** Gives face-varying attributes to the vertices, by splitting those at which an attribute has a seam. */
export function withSplitSeams(mesh: SourceMesh, { uvs, colors, materials }: MeshAttributes): SourceMesh {
  const lists = [uvs, colors, materials].flatMap((attribute) => (attribute ? [attribute.indices] : []));
  if (lists.length === 0) return mesh;
  // The copies of each vertex form a linked list, and each copy remembers the corner that made it.
  const latest = new Int32Array(mesh.positions.length / 3).fill(-1);
  const [earlier, madeBy] = [new Int32Array(mesh.indices.length), new Uint32Array(mesh.indices.length)];
  let count = 0;
  const indices = mesh.indices.map((vertex, corner) => {
    for (let copy = latest[vertex]; copy >= 0; copy = earlier[copy])
      if (lists.every((list) => list[madeBy[copy]] === list[corner])) return copy;
    [earlier[count], madeBy[count], latest[vertex]] = [latest[vertex], corner, count];
    return count++;
  });
  const gathered = (attribute: CornerAttribute, size: number): Float32Array =>
    new Float32Array(size * count).map(
      (_, at) => attribute.values[size * attribute.indices[madeBy[Math.floor(at / size)]] + (at % size)],
    );
  return {
    indices,
    positions: gathered({ values: mesh.positions, indices: mesh.indices }, 3),
    normals: mesh.normals && gathered({ values: mesh.normals, indices: mesh.indices }, 3),
    uvs: uvs && gathered(uvs, 2),
    colors: colors && gathered(colors, 3),
    materials: materials && gathered(materials, 1),
  };
}
