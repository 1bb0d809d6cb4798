import { type DataTexture, HalfFloatType, type Texture } from 'three';
import type { PointCloud } from '../../../core/geometry/cloud/cloud';
import type { Octree } from '../../../core/geometry/octree';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dataTexture, floatTarget, LIST_WIDTH, listRows, PingPong } from '../gpu/textures';

/** A cloud and its octree as textures, with the light that each node holds. */
export class GpuCloud {
  readonly uniforms: {
    pointCount: number;
    spacing: number;
    pointPositions: DataTexture;
    pointNormals: DataTexture;
    entryCount: number;
    entries: DataTexture;
  };
  private readonly clusters: PingPong;
  private readonly height: number;

  constructor(
    private readonly gpu: Gpu,
    cloud: PointCloud,
    octree: Octree,
    spacing: number,
  ) {
    const [pointCount, entryCount] = [cloud.areas.length, octree.entries.length / 4];
    gpu.requireSize(listRows(entryCount), 'a cloud of this many points');
    const [positions, normals] = [new Float32Array(4 * pointCount), new Float32Array(4 * pointCount)];
    for (let point = 0; point < pointCount; point++) {
      for (let axis = 0; axis < 3; axis++) {
        positions[4 * point + axis] = cloud.positions[3 * point + axis];
        normals[4 * point + axis] = cloud.normals[3 * point + axis];
      }
      positions[4 * point + 3] = cloud.areas[point] / spacing ** 2;
    }
    this.uniforms = {
      pointCount,
      spacing,
      pointPositions: dataTexture(positions),
      pointNormals: dataTexture(normals),
      entryCount,
      entries: dataTexture(octree.entries),
    };
    this.height = octree.height;
    this.clusters = new PingPong(() => {
      const target = floatTarget(LIST_WIDTH, listRows(entryCount), { count: 4 });
      target.textures[3].type = HalfFloatType;
      return target;
    });
  }

  /** Sums the points' irradiance up the octree, and returns the uniforms of shaders/cloud/points and octree. */
  lit(pointIrradiance: Texture): Uniforms {
    const { clusters } = this;
    const withClusters = (): Uniforms => {
      const [entryCentroids, entryFluxes, entryCovariances, entryNormals] = clusters.front.textures;
      return {
        ...this.uniforms,
        pointIrradiance,
        entryCentroids,
        entryFluxes,
        entryCovariances,
        entryNormals,
      };
    };
    for (let height = 0; height <= this.height; height++) {
      this.gpu.draw({ fragment: 'cloud/clusters.frag' }, { ...withClusters(), height }, clusters.back);
      clusters.swap();
    }
    return withClusters();
  }

  dispose(): void {
    const { pointPositions, pointNormals, entries } = this.uniforms;
    for (const resource of [pointPositions, pointNormals, entries, this.clusters]) resource.dispose();
  }
}
