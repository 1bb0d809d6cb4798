import { BufferGeometry } from 'three';
import { spacingOf } from '../../../core/geometry/cloud/cloud';
import type { SampledMesh } from '../../../core/geometry/sampled-mesh';
import type { Gpu } from '../gpu/gpu';
import { GpuCloud } from './gpu-cloud';
import { GpuMesh } from './gpu-mesh';
import { ScreenBounds } from './screen-bounds';

/** A mesh, its cloud and its octree, as buffers and textures. */
export class GpuGeometry extends GpuMesh {
  /** One vertex for each point of the cloud. */
  readonly dots = new BufferGeometry();
  readonly cloud: GpuCloud;
  readonly screenBounds: ScreenBounds;

  constructor(
    gpu: Gpu,
    readonly source: SampledMesh,
  ) {
    const { mesh, cloud, octree, levels } = source;
    super(mesh, levels);
    this.cloud = new GpuCloud(gpu, cloud, octree, spacingOf(cloud));
    this.screenBounds = new ScreenBounds(mesh.positions);
    this.dots.setDrawRange(0, cloud.areas.length);
  }

  override dispose(): void {
    super.dispose();
    this.dots.dispose();
    this.cloud.dispose();
  }
}
