import { BufferAttribute, BufferGeometry } from 'three';
import type { Mesh } from '../../../core/geometry/mesh';
import type { LevelOfDetail } from '../../../core/geometry/sampled-mesh';
import { dot, length, vectorAt } from '../../../core/geometry/vector';
import type { MeshJob, ViewBase } from '../../../core/job/job';
import { cameraFrame, pixelAngle } from '../../../core/session/camera';

/** A margin wider than the near plane's distance, since that plane would cut the surface open. */
const NEAREST_DEPTH = 0.01;
/** The fraction of a pixel by which a level of detail may be off. */
const PIXEL_TOLERANCE = { finished: 1 / 16, preview: 1 / 4 };
/** However large a pixel is, a finished picture's surface stays this close to the points and to its own shadow. */
const MAX_FINISHED_ERROR = 1e-4;

/** A mesh as vertex buffers. */
export class GpuMesh {
  readonly triangles = new BufferGeometry();
  /** The radius of the mesh's bounding sphere about the origin. */
  readonly radius: number;
  private readonly levels: { triangles: BufferGeometry; error: number }[];

  constructor(
    readonly mesh: Mesh,
    levels: LevelOfDetail[] = [],
  ) {
    this.triangles.setAttribute('position', new BufferAttribute(mesh.positions, 3));
    this.triangles.setAttribute('normal', new BufferAttribute(mesh.normals, 3));
    this.triangles.setIndex(new BufferAttribute(mesh.indices, 1));
    this.levels = levels.map(({ indices, error }) => {
      const triangles = new BufferGeometry().setIndex(new BufferAttribute(indices, 1));
      return { triangles: Object.assign(triangles, { attributes: this.triangles.attributes }), error };
    });

    this.radius = 0;
    for (let vertex = 0; vertex < mesh.positions.length / 3; vertex++) {
      this.radius = Math.max(this.radius, length(vectorAt(mesh.positions, vertex)));
    }
  }

  /** The coarsest level of detail whose error is at most `tolerance`, or else the whole mesh. */
  trianglesWithin(tolerance: number): BufferGeometry {
    return (this.levels.findLast(({ error }) => error <= tolerance) ?? this).triangles;
  }

  /** The level of detail for the job's camera. Maps and rays use the whole mesh, so their pixels must lie on it. */
  trianglesFor({ camera, height, isPreview, maps, bvhMesh }: MeshJob): BufferGeometry {
    if (bvhMesh || Object.values(maps).some(Boolean)) return this.triangles;
    const nearest = dot(cameraFrame(camera).back, camera.position) - this.radius;
    const pixel = pixelAngle(camera, height) * nearest;
    return this.trianglesWithin(
      isPreview
        ? PIXEL_TOLERANCE.preview * pixel
        : Math.min(PIXEL_TOLERANCE.finished * pixel, MAX_FINISHED_ERROR),
    );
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
    for (const { triangles } of [this, ...this.levels]) triangles.dispose();
  }
}
