import { BufferAttribute, BufferGeometry } from 'three';
import { spacingOf } from '../../../core/geometry/cloud/cloud';
import type { SampledMesh } from '../../../core/geometry/sampled-mesh';
import { length, vectorAt } from '../../../core/geometry/vector';
import type { Gpu } from '../gpu/gpu';
import { GpuCloud } from './gpu-cloud';

/** A mesh, its cloud and its octree, as buffers and textures. */
export class GpuGeometry {
  readonly triangles = new BufferGeometry();
  /** One vertex for each point of the cloud. */
  readonly dots = new BufferGeometry();
  /** The radius of the mesh's bounding sphere about the origin. */
  readonly radius: number;
  readonly cloud: GpuCloud;

  constructor(
    gpu: Gpu,
    readonly source: SampledMesh,
  ) {
    const { mesh, cloud, octree } = source;
    this.cloud = new GpuCloud(gpu, cloud, octree, spacingOf(cloud));
    this.triangles.setAttribute('position', new BufferAttribute(mesh.positions, 3));
    this.triangles.setAttribute('normal', new BufferAttribute(mesh.normals, 3));
    this.triangles.setIndex(new BufferAttribute(mesh.indices, 1));
    this.dots.setDrawRange(0, cloud.areas.length);

    this.radius = 0;
    for (let vertex = 0; vertex < mesh.positions.length / 3; vertex++) {
      this.radius = Math.max(this.radius, length(vectorAt(mesh.positions, vertex)));
    }
  }

  dispose(): void {
    for (const resource of [this.triangles, this.dots, this.cloud]) resource.dispose();
  }
}
