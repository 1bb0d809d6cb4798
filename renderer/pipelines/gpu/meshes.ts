import type { DataTexture } from 'three';
import type { RayMesh } from '../../../core/geometry/ray-mesh';
import { NODE_WORDS } from '../../../core/geometry/ray-tree';
import type { Gpu } from './gpu';
import { dataTexture, listRows } from './textures';

/** Meshes one after another, in the lists of shaders/mesh/tree.glsl. */
export class GpuMeshes {
  readonly uniforms: Record<'meshNodes' | 'meshCorners' | 'meshNormals', DataTexture>;
  private readonly starts = new Map<RayMesh, [firstNode: number, firstTriangle: number]>();

  constructor(gpu: Gpu, meshes: RayMesh[]) {
    let [words, floats] = [0, 0];
    for (const mesh of meshes) {
      this.starts.set(mesh, [words / NODE_WORDS, floats / 12]);
      words += mesh.nodes.length;
      floats += mesh.corners.length;
    }
    gpu.requireSize(listRows(Math.max(words, floats) / 4), 'a scene of this many triangles');
    const joined = (list: Uint32Array | Float32Array, part: 'nodes' | 'corners' | 'normals'): DataTexture => {
      meshes.reduce((at, mesh) => (list.set(mesh[part], at), at + mesh[part].length), 0);
      return dataTexture(list);
    };
    this.uniforms = {
      meshNodes: joined(new Uint32Array(words), 'nodes'),
      meshCorners: joined(new Float32Array(floats), 'corners'),
      meshNormals: joined(new Float32Array(floats), 'normals'),
    };
  }

  startOf(mesh: RayMesh): [firstNode: number, firstTriangle: number] {
    return this.starts.get(mesh) ?? [0, 0];
  }

  dispose(): void {
    for (const texture of Object.values(this.uniforms)) texture.dispose();
  }
}
