import { BufferAttribute, BufferGeometry, type DataTexture } from 'three';
import type { Geometry } from '../../../core/scene';
import { spacingOf } from '../../../core/geometry/cloud/cloud';
import { length, vectorAt } from '../../../core/geometry/vector';
import type { Gpu } from '../gpu/gpu';
import { dataTexture, listRows } from '../gpu/textures';

/** A mesh, its cloud and its octree, as buffers and textures. */
export class GpuGeometry {
  readonly triangles = new BufferGeometry();
  /** One vertex for each point of the cloud. */
  readonly dots = new BufferGeometry();
  /** Of the sphere about the origin that holds the mesh. */
  readonly radius: number;
  readonly uniforms: {
    pointCount: number;
    spacing: number;
    pointPositions: DataTexture;
    pointNormals: DataTexture;
    entryCount: number;
    entries: DataTexture;
  };

  constructor(
    gpu: Gpu,
    readonly source: Geometry,
  ) {
    const { mesh, cloud, octree } = source;
    const [pointCount, entryCount] = [cloud.areas.length, octree.entries.length / 4];
    gpu.requireSize(listRows(entryCount), 'a cloud of this many points');
    this.triangles.setAttribute('position', new BufferAttribute(mesh.positions, 3));
    this.triangles.setAttribute('normal', new BufferAttribute(mesh.normals, 3));
    this.triangles.setIndex(new BufferAttribute(mesh.indices, 1));
    this.dots.setDrawRange(0, pointCount);

    this.radius = 0;
    for (let vertex = 0; vertex < mesh.positions.length / 3; vertex++) {
      this.radius = Math.max(this.radius, length(vectorAt(mesh.positions, vertex)));
    }

    const spacing = spacingOf(cloud);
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
  }

  dispose(): void {
    const { pointPositions, pointNormals, entries } = this.uniforms;
    for (const resource of [this.triangles, this.dots, pointPositions, pointNormals, entries])
      resource.dispose();
  }
}
