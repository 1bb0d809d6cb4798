import { MAX_TRACED_TRIANGLES, requireAtMost } from '../limits';
import { buildBlas, NODE_WORDS, refitBvh } from './bvh';
import { cornerRecordsOf } from './corners';
import { type BoundaryLoop, boundaryLoopsOf, capsOver } from './hole-caps';
import { type Bounds, boundsOf } from './mesh';

/** A unit-sized mesh and its BLAS, for shaders/mesh/bvh.glsl. Hole caps follow the mesh's own nodes and triangles. */
export interface BvhMesh {
  nodes: Uint32Array;
  positions: Float32Array;
  normals: Float32Array;
  /** The vertex colours, tangents and materials of the triangles without caps, if the mesh has any. */
  corners?: Uint32Array;
  bounds: Bounds;
  nodesWithoutCaps: number;
  trianglesWithoutCaps: number;
  holes: number;
}

export interface Vertices {
  positions: Float32Array;
  /** Vertex normals. A mesh without them is flat-shaded. */
  normals?: Float32Array;
  uvs?: Float32Array;
  /** Vertex colours, in linear RGB. */
  colors?: Float32Array;
  /** glTF's tangents: a direction, and the sign of the bitangent. */
  tangents?: Float32Array;
  /** Each vertex's index into the file's materials. */
  materials?: Float32Array;
}

export interface SourceMesh extends Vertices {
  indices: Uint32Array;
}

/** The source vertex of each triangle corner in a BvhMesh, which a refit needs. */
export interface VertexLayout {
  indices: Uint32Array;
  loops: BoundaryLoop[];
  capIndices: Uint32Array;
}

export const TRIANGLE_FLOATS = 12;
const LEAF_TRIANGLES = 2;

export function bvhMeshOf(source: SourceMesh, onProgress?: (fraction: number) => void): BvhMesh {
  return buildBvhMesh(source, onProgress).mesh;
}

export function buildBvhMesh(
  source: SourceMesh,
  onProgress?: (fraction: number) => void,
): { mesh: BvhMesh; layout: VertexLayout } {
  requireAtMost(source.indices.length / 3, MAX_TRACED_TRIANGLES, 'triangles to trace rays against');
  const loops = boundaryLoopsOf(source.positions, source.indices);
  const caps = capsOver(source.positions, loops);
  const indices = source.indices.slice();
  const blas = buildBlas(source.positions, indices, { leafSize: LEAF_TRIANGLES, onProgress });
  const [nodesWithoutCaps, trianglesWithoutCaps] = [blas.length / NODE_WORDS, indices.length / 3];
  const capBvh = buildBlas(caps.positions, caps.indices, {
    leafSize: LEAF_TRIANGLES,
    firstNode: nodesWithoutCaps,
    firstTriangle: trianglesWithoutCaps,
  });
  const nodes = new Uint32Array(blas.length + capBvh.length);
  nodes.set(blas);
  nodes.set(capBvh, blas.length);
  const layout = { indices, loops, capIndices: caps.indices };
  return {
    mesh: {
      nodes,
      ...packTriangles(source, layout),
      corners: cornerRecordsOf({ ...source, indices }),
      nodesWithoutCaps,
      trianglesWithoutCaps,
      holes: loops.length,
    },
    layout,
  };
}

/** Moves the mesh's vertices and refits its BVH, whose topology stays the same. */
export function refitBvhMesh(mesh: BvhMesh, layout: VertexLayout, vertices: Vertices): BvhMesh {
  const moved = packTriangles(vertices, layout);
  return { ...mesh, ...moved, nodes: refitBvh(mesh.nodes, moved.positions) };
}

function packTriangles(
  vertices: Vertices,
  { indices, loops, capIndices }: VertexLayout,
): Pick<BvhMesh, 'positions' | 'normals' | 'bounds'> {
  const [corners, normals] = [0, 1].map(() => new Float32Array(4 * (indices.length + capIndices.length)));
  const caps = { positions: capsOver(vertices.positions, loops).positions, indices: capIndices };
  let at = 0;
  for (const mesh of [{ ...vertices, indices }, caps] as SourceMesh[]) {
    for (const vertex of mesh.indices) {
      for (let k = 0; k < 3; k++, at++) {
        corners[at] = mesh.positions[3 * vertex + k];
        normals[at] = mesh.normals?.[3 * vertex + k] ?? 0;
      }
      corners[at] = mesh.uvs?.[2 * vertex] ?? 0;
      normals[at++] = mesh.uvs?.[2 * vertex + 1] ?? 0;
    }
  }
  return { positions: corners, normals, bounds: boundsOf(vertices.positions, indices) };
}
