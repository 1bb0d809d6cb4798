import { MAX_TRACED_TRIANGLES, requireAtMost } from '../limits';
import { lidsOver, type Rim, rimsOf } from './lids';
import { type Bounds, boundsOf } from './mesh';
import { NODE_WORDS, refitted, triangleTree } from './ray-tree';

/** A unit-sized mesh as shaders/mesh/bvh.glsl reads it. Lids over its holes follow its own nodes and triangles. */
export interface RayMesh {
  nodes: Uint32Array;
  corners: Float32Array;
  normals: Float32Array;
  bounds: Bounds;
  nodesWithoutLids: number;
  trianglesWithoutLids: number;
  holes: number;
}

export interface Vertices {
  positions: Float32Array;
  /** Where there are none, the faces are flat. */
  normals?: Float32Array;
  uvs?: Float32Array;
}

export interface SourceMesh extends Vertices {
  indices: Uint32Array;
}

/** Which vertex each corner of a RayMesh came from, so that it can be moved. */
export interface Layout {
  indices: Uint32Array;
  rims: Rim[];
  lidIndices: Uint32Array;
}

export const TRIANGLE_FLOATS = 12;
const LEAF_TRIANGLES = 2;

export function rayMeshOf(source: SourceMesh, onProgress?: (fraction: number) => void): RayMesh {
  return buildRayMesh(source, onProgress).mesh;
}

export function buildRayMesh(
  source: SourceMesh,
  onProgress?: (fraction: number) => void,
): { mesh: RayMesh; layout: Layout } {
  requireAtMost(source.indices.length / 3, MAX_TRACED_TRIANGLES, 'triangles to trace rays against');
  const rims = rimsOf(source.positions, source.indices);
  const lids = lidsOver(source.positions, rims);
  const indices = source.indices.slice();
  const tree = triangleTree(source.positions, indices, { leafSize: LEAF_TRIANGLES, onProgress });
  const [nodesWithoutLids, trianglesWithoutLids] = [tree.length / NODE_WORDS, indices.length / 3];
  const lidTree = triangleTree(lids.positions, lids.indices, {
    leafSize: LEAF_TRIANGLES,
    firstNode: nodesWithoutLids,
    firstTriangle: trianglesWithoutLids,
  });
  const nodes = new Uint32Array(tree.length + lidTree.length);
  nodes.set(tree);
  nodes.set(lidTree, tree.length);
  const layout = { indices, rims, lidIndices: lids.indices };
  return {
    mesh: { nodes, ...laidOut(source, layout), nodesWithoutLids, trianglesWithoutLids, holes: rims.length },
    layout,
  };
}

/** The same triangles at other places. The tree keeps its shape, and only its boxes are fitted again. */
export function movedRayMesh(mesh: RayMesh, layout: Layout, vertices: Vertices): RayMesh {
  const moved = laidOut(vertices, layout);
  return { ...mesh, ...moved, nodes: refitted(mesh.nodes, moved.corners) };
}

function laidOut(
  vertices: Vertices,
  { indices, rims, lidIndices }: Layout,
): Pick<RayMesh, 'corners' | 'normals' | 'bounds'> {
  const [corners, normals] = [0, 1].map(() => new Float32Array(4 * (indices.length + lidIndices.length)));
  const lids = { positions: lidsOver(vertices.positions, rims).positions, indices: lidIndices };
  let at = 0;
  for (const mesh of [{ ...vertices, indices }, lids] as SourceMesh[]) {
    for (const vertex of mesh.indices) {
      for (let k = 0; k < 3; k++, at++) {
        corners[at] = mesh.positions[3 * vertex + k];
        normals[at] = mesh.normals?.[3 * vertex + k] ?? 0;
      }
      corners[at] = mesh.uvs?.[2 * vertex] ?? 0;
      normals[at++] = mesh.uvs?.[2 * vertex + 1] ?? 0;
    }
  }
  return { corners, normals, bounds: boundsOf(vertices.positions, indices) };
}
