import { lidsOf } from './lids';
import { type Bounds, boundsOf } from './mesh';
import { NODE_WORDS, triangleTree } from './ray-tree';

/** A unit-sized mesh as shaders/mesh/tree.glsl reads it. Lids over its holes follow its own nodes and triangles. */
export interface RayMesh {
  nodes: Uint32Array;
  corners: Float32Array;
  normals: Float32Array;
  bounds: Bounds;
  nodesWithoutLids: number;
  holes: number;
}

export interface SourceMesh {
  positions: Float32Array;
  /** Where there are none, the faces are flat. */
  normals?: Float32Array;
  uvs?: Float32Array;
  indices: Uint32Array;
}

const LEAF_TRIANGLES = 2;

export function rayMeshOf(source: SourceMesh): RayMesh {
  const lids = lidsOf(source.positions, source.indices);
  const own = { ...source, indices: source.indices.slice() };
  const tree = triangleTree(own.positions, own.indices, { leafSize: LEAF_TRIANGLES });
  const nodesWithoutLids = tree.length / NODE_WORDS;
  const lidTree = triangleTree(lids.positions, lids.indices, {
    leafSize: LEAF_TRIANGLES,
    firstNode: nodesWithoutLids,
    firstTriangle: own.indices.length / 3,
  });
  const nodes = new Uint32Array(tree.length + lidTree.length);
  nodes.set(tree);
  nodes.set(lidTree, tree.length);

  const [corners, normals] = [0, 1].map(
    () => new Float32Array(4 * (own.indices.length + lids.indices.length)),
  );
  let at = 0;
  for (const mesh of [own, lids] as SourceMesh[]) {
    for (const vertex of mesh.indices) {
      for (let k = 0; k < 3; k++, at++) {
        corners[at] = mesh.positions[3 * vertex + k];
        normals[at] = mesh.normals?.[3 * vertex + k] ?? 0;
      }
      corners[at] = mesh.uvs?.[2 * vertex] ?? 0;
      normals[at++] = mesh.uvs?.[2 * vertex + 1] ?? 0;
    }
  }
  return {
    nodes,
    corners,
    normals,
    bounds: boundsOf(own.positions, own.indices),
    nodesWithoutLids,
    holes: lids.holes,
  };
}
