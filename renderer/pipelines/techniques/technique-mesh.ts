import { BufferAttribute } from 'three';
import { vertexCurvatures } from '../../../core/geometry/curvature';
import { cornersOf, type Mesh } from '../../../core/geometry/mesh';
import { cross, length, subtract, type Vec3 } from '../../../core/geometry/vector';
import { GpuMesh } from '../cloud/gpu-mesh';

/** A mesh with what an engine would bake for it. */
export class TechniqueMesh extends GpuMesh {
  /** The bounding box is centred on the origin. */
  readonly boxHalfSize: Vec3 = [0, 0, 0];
  /** The radius of a disc with the mesh's mean projected area, which is a quarter of its area (Cauchy). */
  readonly slabRadius: number;

  constructor(mesh: Mesh) {
    super(mesh);
    const { positions, indices } = mesh;
    this.triangles.setAttribute('curvature', new BufferAttribute(vertexCurvatures(mesh), 1));
    for (let k = 0; k < positions.length; k++)
      this.boxHalfSize[k % 3] = Math.max(this.boxHalfSize[k % 3], Math.abs(positions[k]));
    let area = 0;
    for (let triangle = 0; triangle < indices.length / 3; triangle++) {
      const [a, b, c] = cornersOf(mesh, triangle);
      area += length(cross(subtract(b, a), subtract(c, a))) / 2;
    }
    this.slabRadius = Math.sqrt(area / (4 * Math.PI));
  }
}
