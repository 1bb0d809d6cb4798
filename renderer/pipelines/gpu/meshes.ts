import type { DataTexture } from 'three';
import { quantizeBvh, quantizedWords } from '../../../core/geometry/bvh';
import { type BvhMesh, TRIANGLE_FLOATS } from '../../../core/geometry/bvh-mesh';
import type { Gpu } from './gpu';
import { DATA_TEXTURE_WIDTH, dataTexture, dataTextureRows } from './textures';

type Words = Float32Array | Uint32Array;

/** Meshes and their BLASes, concatenated in the data textures of shaders/mesh/bvh.glsl. */
export class GpuMeshes {
  readonly uniforms: Record<'blasNodes' | 'meshPositions' | 'meshNormals', DataTexture>;
  private readonly starts = new Map<BvhMesh, [firstNode: number, firstTriangle: number]>();

  private readonly currentPoses = new Map<BvhMesh, BvhMesh>();

  constructor(
    private readonly gpu: Gpu,
    meshes: BvhMesh[],
  ) {
    let [words, floats] = [0, 0];
    for (const mesh of meshes) {
      this.starts.set(mesh, [words / 4, floats / TRIANGLE_FLOATS]);
      words += quantizedWords(mesh.nodes);
      floats += mesh.positions.length;
    }
    gpu.requireSize(dataTextureRows(Math.max(words, floats) / 4), 'a scene of this many triangles');
    const joined = (data: Words, partOf: (mesh: BvhMesh) => Words): DataTexture => {
      meshes.map(partOf).reduce((at, part) => (data.set(part, at), at + part.length), 0);
      return dataTexture(data);
    };
    this.uniforms = {
      blasNodes: joined(new Uint32Array(words), ({ nodes }) => quantizeBvh(nodes)),
      meshPositions: joined(new Float32Array(floats), ({ positions }) => positions),
      meshNormals: joined(new Float32Array(floats), ({ normals }) => normals),
    };
  }

  startOf(mesh: BvhMesh): [firstNode: number, firstTriangle: number] {
    return this.starts.get(mesh) ?? [0, 0];
  }

  /** Overwrites the mesh `slot` with another pose of it, and uploads only that range. */
  replace(slot: BvhMesh, mesh: BvhMesh): void {
    if (this.currentPoses.get(slot) === mesh) return;
    this.currentPoses.set(slot, mesh);
    const [firstNode, firstTriangle] = this.startOf(slot);
    const { blasNodes, meshPositions, meshNormals } = this.uniforms;
    this.write(blasNodes, quantizeBvh(mesh.nodes), 4 * firstNode);
    this.write(meshPositions, mesh.positions, TRIANGLE_FLOATS * firstTriangle);
    this.write(meshNormals, mesh.normals, TRIANGLE_FLOATS * firstTriangle);
  }

  dispose(): void {
    for (const texture of Object.values(this.uniforms)) texture.dispose();
  }

  private write(texture: DataTexture, values: Words, start: number): void {
    // With update ranges before the first upload, three.js would upload only those. A range must lie within one row.
    this.gpu.renderer.initTexture(texture);
    (texture.image.data as Words).set(values, start);
    const row = 4 * DATA_TEXTURE_WIDTH;
    for (let at = start - (start % row); at < start + values.length; at += row)
      texture.addUpdateRange(at, row);
    texture.needsUpdate = true;
  }
}
