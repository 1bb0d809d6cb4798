import type { FileMaterial } from '../maps/file-material';
import { length, subtract, type Vec3, vectorAt } from './vector';

export interface Triangles {
  positions: Float32Array | Float64Array;
  /** Three vertices for each triangle. */
  indices: Uint32Array;
}

/** A face-varying attribute: its values and, parallel to the mesh's `indices`, which one each corner has. */
export interface CornerAttribute {
  values: Float32Array;
  indices: Uint32Array;
}

/** Attributes are face-varying, so that a UV seam or a colour edge splits no vertex of a welded mesh. */
export interface MeshAttributes {
  /** Texture coordinates, two floats each. As in glTF, (0, 0) is the top left corner of a texture. */
  uvs?: CornerAttribute;
  /** Vertex colours, in linear RGB. */
  colors?: CornerAttribute;
  /** An index into the file's materials, as one float. A triangle's corners agree. Without it, every index is 0. */
  materials?: CornerAttribute;
}

/** A mesh as it was read from a file. Double precision keeps the detail of a model far from the origin. */
export interface RawMesh extends Triangles, MeshAttributes {
  positions: Float64Array;
  normals?: CornerAttribute;
  fileMaterials?: FileMaterial[];
  /** The length of one unit of `positions`, if the file states it. */
  mmPerUnit?: number;
}

/** A mesh ready to draw: centred, its longest side 1, wound outwards, with a normal for each vertex. */
export interface Mesh extends Triangles {
  positions: Float32Array;
  normals: Float32Array;
  /** Whether the mesh is an open sheet, which has no interior, so that light enters through both sides. */
  sheet: boolean;
  /** Whether every connected component is closed, apart from small holes. */
  solid: boolean;
  /** Whether the mesh is watertight, so that no back face is visible from outside. */
  closed: boolean;
  /** About how far the facets lie from the smooth surface that the normals describe. */
  facetDepth: number;
}

export interface Bounds {
  min: Vec3;
  max: Vec3;
}

/** Where a unit-sized model came from: a file's coordinate is `center + size · unit`. */
export interface Placement {
  center: Vec3;
  size: number;
}

export function cornersOf({ positions, indices }: Triangles, triangle: number): [Vec3, Vec3, Vec3] {
  return [
    vectorAt(positions, indices[3 * triangle]),
    vectorAt(positions, indices[3 * triangle + 1]),
    vectorAt(positions, indices[3 * triangle + 2]),
  ];
}

/** The triangle's normal times its area. */
export function areaVector({ positions, indices }: Triangles, triangle: number): Vec3 {
  const a = 3 * indices[3 * triangle];
  const b = 3 * indices[3 * triangle + 1];
  const c = 3 * indices[3 * triangle + 2];
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  return [(uy * vz - uz * vy) / 2, (uz * vx - ux * vz) / 2, (ux * vy - uy * vx) / 2];
}

export function faceNormalsOf(
  mesh: Triangles,
  normals: Float32Array = new Float32Array(mesh.indices.length),
): Float32Array {
  for (let at = 0; at < normals.length; at += 3) {
    const area = areaVector(mesh, at / 3);
    const size = length(area) || 1;
    normals[at] = area[0] / size;
    normals[at + 1] = area[1] / size;
    normals[at + 2] = area[2] / size;
  }
  return normals;
}

export function surfaceArea(mesh: Triangles): number {
  let area = 0;
  for (let triangle = 0; triangle < mesh.indices.length / 3; triangle++)
    area += length(areaVector(mesh, triangle));
  return area;
}

/** The bounds of the listed vertices, or of all of them. */
export function boundsOf(positions: ArrayLike<number>, indices?: ArrayLike<number>): Bounds {
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  const count = indices ? indices.length : positions.length / 3;
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * (indices ? indices[i] : i) + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

export function placementOf({ min, max }: Bounds): Placement {
  const extent = subtract(max, min);
  return {
    center: [min[0] + extent[0] / 2, min[1] + extent[1] / 2, min[2] + extent[2] / 2],
    size: Math.max(...extent),
  };
}

/** The corner that follows this one in its triangle. Edge `k` runs from corner `k` to the next. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function triangleOf(corner: number): number {
  return (corner / 3) | 0;
}
