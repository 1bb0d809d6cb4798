import { BufferAttribute } from 'three';
import { vertexCurvatures } from '../../../core/geometry/curvature';
import { boundsOf, type Mesh, surfaceArea } from '../../../core/geometry/mesh';
import type { Vec3 } from '../../../core/geometry/vector';
import { GpuMesh } from '../cloud/gpu-mesh';

/** A mesh with what an engine would bake for it. */
export class TechniqueMesh extends GpuMesh {
  /** The bounding box is centred on the origin. */
  readonly boxHalfSize: Vec3;
  /** The radius of a disc with the mesh's mean projected area, which is a quarter of its area (Cauchy). */
  readonly slabRadius: number;

  constructor(mesh: Mesh) {
    super(mesh);
    this.triangles.setAttribute('curvature', new BufferAttribute(vertexCurvatures(mesh), 1));
    const { min, max } = boundsOf(mesh.positions);
    this.boxHalfSize = max.map((value, axis) => Math.max(value, -min[axis])) as Vec3;
    this.slabRadius = Math.sqrt(surfaceArea(mesh) / (4 * Math.PI));
  }
}
