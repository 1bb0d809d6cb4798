import { nextCorner, triangleOf } from '../mesh';
import type { CloudState } from './state';

/** A step that would cross more edges than this ends early, which only slows that point down. */
const MAX_CROSSINGS = 48;

/** Moves a point along a geodesic of the mesh, unfolding its path across edges and reflecting it at boundaries. */
export class GeodesicTracer {
  readonly position = new Float64Array(3);
  /** The full displacement, which is rotated into the plane of each triangle that it enters. */
  readonly step = new Float64Array(3);
  triangle = 0;
  private readonly outward = new Float64Array(3);

  constructor(private readonly mesh: CloudState['mesh']) {}

  trace(): void {
    const { position, step, outward } = this;
    const { positions, indices } = this.mesh;
    let remaining = 1;
    for (let crossing = 0; crossing < MAX_CROSSINGS; crossing++) {
      let tExit = remaining;
      let exit = -1;
      for (let edge = 3 * this.triangle; edge < 3 * this.triangle + 3; edge++) {
        this.findOutward(edge);
        const speed = step[0] * outward[0] + step[1] * outward[1] + step[2] * outward[2];
        const from = 3 * indices[edge];
        const gap =
          (positions[from] - position[0]) * outward[0] +
          (positions[from + 1] - position[1]) * outward[1] +
          (positions[from + 2] - position[2]) * outward[2];
        if (speed > 0 && gap < tExit * speed) {
          tExit = Math.max(gap / speed, 0);
          exit = edge;
        }
      }
      for (let axis = 0; axis < 3; axis++) position[axis] += tExit * step[axis];
      if (exit < 0) return;
      remaining -= tExit;
      this.cross(exit);
    }
  }

  /** Rotates the step into the triangle across `edge`, or reflects it if the edge is a boundary. */
  private cross(edge: number): void {
    const { step, outward } = this;
    let scale = 1 / this.findOutward(edge);
    const speed = (step[0] * outward[0] + step[1] * outward[1] + step[2] * outward[2]) * scale;
    for (let axis = 0; axis < 3; axis++) step[axis] -= speed * scale * outward[axis];

    const twin = this.mesh.twins[edge];
    if (twin >= 0) {
      this.triangle = triangleOf(twin);
      scale = 1 / this.findOutward(twin);
    }
    for (let axis = 0; axis < 3; axis++) step[axis] -= speed * scale * outward[axis];
  }

  /** Sets `outward` to the edge's outward normal in its triangle's plane, unnormalized, and returns its length. */
  private findOutward(edge: number): number {
    const { positions, indices, faceNormals } = this.mesh;
    const from = 3 * indices[edge];
    const to = 3 * indices[nextCorner(edge)];
    const normal = 3 * triangleOf(edge);
    const x = positions[to] - positions[from];
    const y = positions[to + 1] - positions[from + 1];
    const z = positions[to + 2] - positions[from + 2];
    this.outward[0] = y * faceNormals[normal + 2] - z * faceNormals[normal + 1];
    this.outward[1] = z * faceNormals[normal] - x * faceNormals[normal + 2];
    this.outward[2] = x * faceNormals[normal + 1] - y * faceNormals[normal];
    return Math.sqrt(x * x + y * y + z * z);
  }
}
