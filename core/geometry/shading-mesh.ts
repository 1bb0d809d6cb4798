/**
 * The mesh, tessellated until its vertices are about as dense as the cloud's points. The far field of those
 * points is smooth at that scale, so it can be gathered once for each vertex and interpolated.
 */
import { GrowingArray } from '../growing-array';
import { DATA_TEXTURE_WIDTH } from '../limits';
import { clamp } from '../numbers';
import { faceNormalsOf, type Mesh, triangleOf } from './mesh';
import { mortonCode, sortedByKey } from './morton';
import type { ShadedMesh } from './normals';
import { SpatialHash } from './spatial-hash';
import { dot, length, vectorAt } from './vector';

export interface ShadingMesh {
  /** Four floats for each vertex. The last is 1 plus its value in `coneSines`, or 0 for padding that fills a row. */
  positions: Float32Array;
  /** Three floats for each vertex. */
  normals: Float32Array;
  /** Triangle indices, which number the vertices tile by tile, as shaders/cloud/shading-mesh.vert.glsl does. */
  indices: Uint32Array;
  /** The longest edge, in point spacings. */
  maxEdge: number;
  /** The next tessellation with longer edges, for a wider profile. */
  coarser?: ShadingMesh;
}

/** The longest edge of the finest tessellation, in point spacings. It resolves any far field. */
export const MAX_EDGE_LENGTH = 3;
/** Each tessellation's longest edge. Each has about half the triangles of the last. */
const EDGE_LENGTHS = [MAX_EDGE_LENGTH, 4.25, 6];
/** A coarser tessellation with more of the triangles than this saves too little. */
const MAX_KEPT = 0.8;
/** The finest tessellation reaches about this with the narrowest far fields, so a coarser one is no worse than that. */
const MAX_PEAK_PER_EDGE = 0.25;
/** Vertices are stored in 4×4 texel tiles of spatial neighbours, since a GPU shades a tile in lockstep. */
const [ROW, TILE] = [DATA_TEXTURE_WIDTH, 4];
/** With more vertices for each point than this, gathering at them saves too little. */
const MAX_VERTICES_PER_POINT = 1.5;
const MIN_VERTEX_BUDGET = 50_000;

export function shadingMeshOf(mesh: Mesh, spacing: number, points: number): ShadingMesh | undefined {
  const budget = Math.max(MAX_VERTICES_PER_POINT * points, MIN_VERTEX_BUDGET);
  const kept: ShadingMesh[] = [];
  for (const maxEdge of EDGE_LENGTHS) {
    const finer = kept.at(-1);
    const maxIndices = finer ? MAX_KEPT * finer.indices.length : Infinity;
    const split = mesh.indices.length < maxIndices && tessellate(mesh, maxEdge * spacing, budget);
    if (!split) break;
    if (split.indices.length >= maxIndices) continue;
    kept.push({ ...packInTiles(split), maxEdge });
    if (finer) finer.coarser = kept.at(-1);
  }
  return kept.at(0);
}

/**
 * The coarsest tessellation that interpolates a far field well enough. The error at a shadow's edge grows with the
 * squared length of an edge, times `peak`: the share of the profile that the far field has within one point's area.
 */
export function tessellationFor(mesh: ShadingMesh, peak: number): ShadingMesh {
  const { coarser } = mesh;
  return coarser && peak * coarser.maxEdge ** 2 <= MAX_PEAK_PER_EDGE ? tessellationFor(coarser, peak) : mesh;
}

/** Bisects long edges. Only an edge's length decides, so both of its triangles split it alike and no crack opens. */
function tessellate(mesh: Mesh, maxEdge: number, maxVertices: number): ShadedMesh | undefined {
  const given = mesh.positions.length / 3;
  if (given > maxVertices) return undefined;
  const positions = new Float32Array(3 * Math.ceil(maxVertices));
  const normals = new Float32Array(positions.length);
  positions.set(mesh.positions);
  normals.set(mesh.normals);
  const midpoints = new SpatialHash(1024);
  const indices = new GrowingArray(Uint32Array);

  const squared = (a: number, b: number): number =>
    (positions[3 * a] - positions[3 * b]) ** 2 +
    (positions[3 * a + 1] - positions[3 * b + 1]) ** 2 +
    (positions[3 * a + 2] - positions[3 * b + 2]) ** 2;
  const halve = (a: number, b: number, c: number): boolean => {
    const midpoint = given + midpoints.insert(Math.min(a, b), Math.max(a, b), 0);
    if (midpoint >= maxVertices) return false;
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * midpoint + axis] = (positions[3 * a + axis] + positions[3 * b + axis]) / 2;
      // The normal is left unnormalized, so that it interpolates as it did before the split.
      normals[3 * midpoint + axis] = (normals[3 * a + axis] + normals[3 * b + axis]) / 2;
    }
    return add(a, midpoint, c) && add(midpoint, b, c);
  };
  const add = (a: number, b: number, c: number): boolean => {
    const ab = squared(a, b);
    const bc = squared(b, c);
    const ca = squared(c, a);
    const longestSquared = Math.max(ab, bc, ca);
    if (longestSquared > maxEdge * maxEdge)
      return longestSquared === ab ? halve(a, b, c) : longestSquared === bc ? halve(b, c, a) : halve(c, a, b);
    indices.push(a);
    indices.push(b);
    indices.push(c);
    return true;
  };
  for (let at = 0; at < mesh.indices.length; at += 3)
    if (!add(mesh.indices[at], mesh.indices[at + 1], mesh.indices[at + 2])) return undefined;
  const end = 3 * (given + midpoints.size);
  return {
    positions: positions.subarray(0, end),
    normals: normals.subarray(0, end),
    indices: indices.view(),
  };
}

/**
 * For each vertex, the sine of the largest angle between its normal and those of its triangles. From a right angle on
 * it is 1, since one of the triangles may then face any eye.
 */
function coneSines(mesh: ShadedMesh): Float32Array {
  const { normals, indices } = mesh;
  const faceNormals = faceNormalsOf(mesh);
  const cosines = new Float32Array(normals.length / 3).fill(1);
  for (let corner = 0; corner < indices.length; corner++) {
    const vertex = indices[corner];
    const normal = vectorAt(normals, vertex);
    const cosine = dot(normal, vectorAt(faceNormals, triangleOf(corner))) / (length(normal) || 1);
    cosines[vertex] = clamp(cosine, 0, cosines[vertex]);
  }
  return cosines.map((cosine) => Math.sqrt(1 - cosine * cosine));
}

function packInTiles(mesh: ShadedMesh): Omit<ShadingMesh, 'maxEdge'> {
  const { positions, normals, indices } = mesh;
  const sines = coneSines(mesh);
  const codes = new Uint32Array(positions.length / 3);
  for (let vertex = 0; vertex < codes.length; vertex++)
    codes[vertex] = mortonCode(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
  const order = sortedByKey(codes);
  const band = TILE * ROW;
  const size = 4 * band * Math.ceil(order.length / band);
  const packed = { positions: new Float32Array(size), normals: new Float32Array((3 * size) / 4) };
  const ranks = new Uint32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) {
    const x = TILE * ((rank % band) >> 4) + ((rank & 1) | ((rank >> 1) & 2));
    const y = ((rank >> 1) & 1) | ((rank >> 2) & 2);
    const vertex = order[rank];
    const place = rank - (rank % band) + ROW * y + x;
    ranks[vertex] = rank;
    for (let axis = 0; axis < 3; axis++) {
      packed.positions[4 * place + axis] = positions[3 * vertex + axis];
      packed.normals[3 * place + axis] = normals[3 * vertex + axis];
    }
    packed.positions[4 * place + 3] = 1 + sines[vertex];
  }
  // Triangles in the order of their vertices let a GPU shade each vertex about once.
  const lowest = new Uint32Array(indices.length / 3).map((_, at) =>
    Math.min(ranks[indices[3 * at]], ranks[indices[3 * at + 1]], ranks[indices[3 * at + 2]]),
  );
  const triangles = sortedByKey(lowest);
  return {
    ...packed,
    indices: indices.map((_, at) => ranks[indices[3 * triangles[triangleOf(at)] + (at % 3)]]),
  };
}
