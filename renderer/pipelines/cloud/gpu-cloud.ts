import { type DataTexture, HalfFloatType, type Texture, type WebGLRenderTarget } from 'three';
import type { PointCloud } from '../../../core/geometry/cloud/cloud';
import type { Octree } from '../../../core/geometry/octree';
import { CLOUD_POINT } from '../../../core/gpu-layout/scattering';
import type { Gpu, Uniforms } from '../gpu/gpu';
import {
  DATA_TEXTURE_WIDTH,
  dataTexture,
  dataTextureRows,
  directionTexture,
  floatTarget,
  wordTexture,
} from '../gpu/textures';

/** The scratch target has room for one in this many of the nodes. */
const SCRATCH_DIVISOR = 8;

function clusterTarget(rows: number): WebGLRenderTarget {
  const target = floatTarget(DATA_TEXTURE_WIDTH, rows, { count: 4 });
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
    Record<'pointPositions' | 'pointNormals' | 'octreeNodes' | 'entryLinks', DataTexture>;
  private readonly clusters: WebGLRenderTarget;
  /** A pass cannot read what it writes, so each level of the octree is summed here first. */
  private readonly scratch: WebGLRenderTarget;

  constructor(
    private readonly gpu: Gpu,
    readonly points: PointCloud,
    readonly octree: Octree,
    spacing: number,
  ) {
    const { nodes, links, starts } = octree;
    const [pointCount, rows] = [points.areas.length, dataTextureRows(links.length)];
    gpu.requireSize(rows, 'a cloud of this many points');
    const { stride, offsets } = CLOUD_POINT;
    const positions = new Float32Array(stride * DATA_TEXTURE_WIDTH * dataTextureRows(pointCount));
    for (let point = 0, at = 0; point < pointCount; point++, at += stride) {
      for (let axis = 0; axis < 3; axis++)
        positions[at + offsets.position + axis] = points.positions[3 * point + axis];
      positions[at + offsets.area] = points.areas[point] / (spacing * spacing);
    }
    this.uniforms = {
      pointCount,
      spacing,
      entryCount: links.length,
      firstPoint: links.length - pointCount,
      pointPositions: dataTexture(positions),
      pointNormals: directionTexture(points.normals),
      octreeNodes: dataTexture(nodes),
      entryLinks: wordTexture(links),
    };
    this.clusters = clusterTarget(rows);
    this.scratch = clusterTarget(Math.ceil(dataTextureRows(starts[0]) / SCRATCH_DIVISOR));
  }

  /** Sums the points' irradiance up the octree. Returns the uniforms of shaders/cloud/points.glsl and octree.glsl. */
  lit(pointIrradiance: Texture): Uniforms {
    const { clusters, scratch } = this;
    const { starts } = this.octree;
    const given = { ...this.uniforms, pointIrradiance };
    const firstPointRow = dataTextureRows(starts[0]);
    this.pass('WRITES_POINTS', { ...given, firstRow: firstPointRow }, [
      firstPointRow,
      clusters.height - firstPointRow,
    ]);
    for (let height = 1; height < starts.length; height++) {
      const [entryRange, end] = [[starts[height], starts[height - 1]], dataTextureRows(starts[height - 1])];
      for (
        let firstRow = Math.floor(starts[height] / DATA_TEXTURE_WIDTH);
        firstRow < end;
        firstRow += scratch.height
      ) {
        const count = Math.min(scratch.height, end - firstRow);
        this.pass('SUMS_NODES', { ...given, firstRow }, [0, count]);
        this.pass('COPIES_NODES', { ...given, firstRow, entryRange }, [firstRow, count]);
      }
    }
    return { ...given, ...clusterUniforms(clusters) };
  }

  dispose(): void {
    const { pointPositions, pointNormals, octreeNodes, entryLinks } = this.uniforms;
    for (const resource of [
      pointPositions,
      pointNormals,
      octreeNodes,
      entryLinks,
      this.clusters,
      this.scratch,
    ])
      resource.dispose();
  }

  private pass(
    kind: 'WRITES_POINTS' | 'SUMS_NODES' | 'COPIES_NODES',
    uniforms: Uniforms,
    rows: [number, number],
  ): void {
    const [from, to] = kind === 'SUMS_NODES' ? [this.clusters, this.scratch] : [this.scratch, this.clusters];
    this.gpu.draw(
      { fragment: 'cloud/clusters.frag', defines: { [kind]: true } },
      { ...uniforms, ...clusterUniforms(from) },
      to,
      { rows },
    );
  }
}
