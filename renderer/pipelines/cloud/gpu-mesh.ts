import { BufferAttribute, BufferGeometry } from 'three';
import type { Mesh } from '../../../core/geometry/mesh';
import { length, vectorAt } from '../../../core/geometry/vector';
import type { ViewBase } from '../../../core/job/job';

/** A margin wider than the near plane's distance, since that plane would cut the surface open. */
const NEAREST_DEPTH = 0.01;

/** A mesh as vertex buffers. */
export class GpuMesh {
  readonly triangles = new BufferGeometry();
  /** The radius of the mesh's bounding sphere about the origin. */
  readonly radius: number;

  constructor(readonly mesh: Mesh) {
    this.triangles.setAttribute('position', new BufferAttribute(mesh.positions, 3));
    this.triangles.setAttribute('normal', new BufferAttribute(mesh.normals, 3));
    this.triangles.setIndex(new BufferAttribute(mesh.indices, 1));

    this.radius = 0;
    for (let vertex = 0; vertex < mesh.positions.length / 3; vertex++) {
      this.radius = Math.max(this.radius, length(vectorAt(mesh.positions, vertex)));
    }
  }

  /**
   * Back-face culling halves the triangles. From outside, a solid's back faces show only through its holes, which a
   * preview may ignore.
   */
  mayCullBackFaces({ isPreview, camera }: ViewBase): boolean {
    const { closed, solid } = this.mesh;
    return (closed || (solid && isPreview === true)) && length(camera.position) > this.radius + NEAREST_DEPTH;
  }

  dispose(): void {
    this.triangles.dispose();
  }
}
