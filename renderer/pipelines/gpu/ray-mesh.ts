import { BufferAttribute, BufferGeometry, type DataTexture } from 'three';
import { MeshBVH, SAH } from 'three-mesh-bvh';
import type { Mesh } from '../../../core/geometry/mesh';
import { vectorAt } from '../../../core/geometry/vector';
import type { Gpu } from './gpu';
import { dataTexture, listRows } from './textures';

const [LEAF_TRIANGLES, MOST_IN_LEAF] = [2, 15];
/** A flat box would be missed by rounding. */
const PADDING = 1e-6;

/** A mesh as shaders/mesh/trace.glsl reads it. */
export class RayMesh {
  readonly uniforms: {
    meshNodeCount: number;
    meshNodes: DataTexture;
    meshCorners: DataTexture;
    meshNormals: DataTexture;
  };

  constructor(gpu: Gpu, { positions, normals, indices: original }: Mesh) {
    gpu.requireSize(listRows(2 * original.length), 'a mesh of this many triangles');
    // Building the tree reorders the triangles.
    const indices = original.slice();
    const geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(positions, 3))
      .setIndex(new BufferAttribute(indices, 1));
    const words = new Uint32Array(8 * indices.length);
    const floats = new Float32Array(words.buffer);
    const open: { depth: number; node: number }[] = [];
    let count = 0;
    const closeDownTo = (depth: number): void => {
      while ((open.at(-1)?.depth ?? -1) >= depth) words[8 * (open.pop()?.node ?? 0) + 3] = count;
    };
    const addNode = (depth: number, box: Float32Array, triangles: number): void => {
      closeDownTo(depth);
      for (let axis = 0; axis < 3; axis++) {
        floats[8 * count + axis] = box[axis] - PADDING;
        floats[8 * count + 4 + axis] = box[3 + axis] + PADDING;
      }
      words[8 * count + 7] = triangles;
      open.push({ depth, node: count++ });
    };
    new MeshBVH(geometry, { strategy: SAH, targetLeafSize: LEAF_TRIANGLES }).traverse(
      (depth, isLeaf, box, first, size) => {
        if (!isLeaf) addNode(depth, new Float32Array(box), 0);
        // Triangles that could not be split apart become several leaves.
        for (let k = 0; isLeaf && k < size; k += MOST_IN_LEAF)
          addNode(depth, new Float32Array(box), 16 * (first + k) + Math.min(size - k, MOST_IN_LEAF));
      },
    );
    closeDownTo(0);

    const byCorner = (values: Float32Array): DataTexture => {
      const texels = new Float32Array(4 * indices.length);
      for (const [corner, vertex] of indices.entries()) texels.set(vectorAt(values, vertex), 4 * corner);
      return dataTexture(texels);
    };
    this.uniforms = {
      meshNodeCount: count,
      meshNodes: dataTexture(words.subarray(0, 8 * count)),
      meshCorners: byCorner(positions),
      meshNormals: byCorner(normals),
    };
  }

  dispose(): void {
    const { meshNodes, meshCorners, meshNormals } = this.uniforms;
    for (const texture of [meshNodes, meshCorners, meshNormals]) texture.dispose();
  }
}
