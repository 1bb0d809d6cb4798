import { type DataTexture, HalfFloatType, type Texture, type WebGLRenderTarget } from 'three';
import type { PointCloud } from '../../../core/geometry/cloud/cloud';
import type { Octree } from '../../../core/geometry/octree';
import type { Gpu, Uniforms } from '../gpu/gpu';
import {
  dataTexture,
  directionTexture,
  floatTarget,
  LIST_WIDTH,
  listRows,
  wordTexture,
} from '../gpu/textures';

function clusterTarget(rows: number): WebGLRenderTarget {
  const target = floatTarget(LIST_WIDTH, rows, { count: 4 });
  target.textures[3].type = HalfFloatType;
  return target;
}

function clusterUniforms({ textures }: WebGLRenderTarget): Uniforms {
  const [entryCentroids, entryFluxes, entryCovariances, entryNormals] = textures;
  return { entryCentroids, entryFluxes, entryCovariances, entryNormals };
}

/** A cloud and its octree as textures, with the light that each node holds. */
export class GpuCloud {
  readonly uniforms: Record<'pointCount' | 'spacing' | 'entryCount' | 'firstPoint', number> &
    Record<'pointPositions' | 'pointNormals' | 'nodes' | 'entryLinks', DataTexture>;
  private readonly clusters: WebGLRenderTarget;
  /** A pass cannot read what it writes, so a height is summed here first. */
  private readonly spare: WebGLRenderTarget;
  /** Of each height, from that of the points. */
  private readonly bands: [first: number, count: number][];

  constructor(
    private readonly gpu: Gpu,
    cloud: PointCloud,
    { nodes, links, firstRows }: Octree,
    spacing: number,
  ) {
    const [pointCount, rows] = [cloud.areas.length, listRows(links.length)];
    gpu.requireSize(rows, 'a cloud of this many points');
    const positions = new Float32Array(4 * LIST_WIDTH * listRows(pointCount));
    for (let point = 0; point < pointCount; point++) {
      for (let axis = 0; axis < 3; axis++) positions[4 * point + axis] = cloud.positions[3 * point + axis];
      positions[4 * point + 3] = cloud.areas[point] / (spacing * spacing);
    }
    this.uniforms = {
      pointCount,
      spacing,
      entryCount: links.length,
      firstPoint: links.length - pointCount,
      pointPositions: dataTexture(positions),
      pointNormals: directionTexture(cloud.normals),
      nodes: dataTexture(nodes),
      entryLinks: wordTexture(links),
    };
    this.bands = firstRows.map((first, height) => [first, (firstRows[height - 1] ?? rows) - first]);
    this.clusters = clusterTarget(rows);
    this.spare = clusterTarget(Math.max(...this.bands.slice(1).map(([, count]) => count)));
  }

  /** Sums the points' irradiance up the octree, and returns the uniforms of shaders/cloud/points and octree. */
  lit(pointIrradiance: Texture): Uniforms {
    const { clusters, spare, gpu } = this;
    const reading = (source: WebGLRenderTarget): Uniforms => ({
      ...this.uniforms,
      pointIrradiance,
      ...clusterUniforms(source),
    });
    for (const [height, [firstRow, count]] of this.bands.entries()) {
      const pass = (from: WebGLRenderTarget, to: WebGLRenderTarget): void => {
        const defines = { WRITES_POINTS: height === 0, SUMS_NODES: to === spare };
        gpu.draw({ fragment: 'cloud/clusters.frag', defines }, { ...reading(from), firstRow }, to, {
          rows: [to === spare ? 0 : firstRow, count],
        });
      };
      if (height > 0) pass(clusters, spare);
      pass(spare, clusters);
    }
    return reading(clusters);
  }

  dispose(): void {
    const { pointPositions, pointNormals, nodes, entryLinks } = this.uniforms;
    for (const resource of [pointPositions, pointNormals, nodes, entryLinks, this.clusters, this.spare])
      resource.dispose();
  }
}
