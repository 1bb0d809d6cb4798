/** The camera and the objects' placements in one frame, from which shaders/hybrid/motion.glsl gets motion vectors. */
import type { Matrix4 } from 'three';
import { TRIANGLE_FLOATS } from '../../../core/geometry/bvh-mesh';
import { MOTION_RECORD } from '../../../core/gpu-layout/scene';
import type { RenderJob } from '../../../core/job/job';
import type { PackedScene } from '../scene/gpu-scene';
import { affineRows, type Placed, placeObject } from '../scene/placement';
import type { Instance } from '../scene/scene-data';
import { perspective } from '../view-matrices';

export interface Pose {
  worldToClip: Matrix4;
  /** Each instance's placement, by its `stableIdOf`. */
  placed: Map<number, Placed | undefined>;
}

/** A positive id that stays with an object when the TLAS reorders the instances. */
function stableIdOf({ list, index }: Instance): number {
  return 2 * index + (list === 'objects' ? 1 : 2);
}

export function poseOf(job: RenderJob, { instances }: PackedScene): Pose {
  return {
    worldToClip: perspective(job.camera, job),
    placed: new Map(instances.map((each) => [stableIdOf(each), each])),
  };
}

export function previousPose({ world, assets, time }: RenderJob, pose: Pose, seconds: number): Pose {
  const placed = world.objects.map(
    (object, k) => [2 * k + 1, placeObject(object, assets, Math.max(time - seconds, 0))] as const,
  );
  return { ...pose, placed: new Map(placed) };
}

/** The motion texture's data: the previous triangles of skinned meshes, then a motion record for each object. */
export function motionData(
  instances: Instance[],
  previous: Pose,
): { list: Float32Array; firstMotionRecord: number } {
  const previousTriangles: Float32Array[] = [];
  let triangles = 0;
  const records = instances.flatMap((instance) => {
    const before = previous.placed.get(stableIdOf(instance)) ?? instance;
    const positions =
      before.slot === instance.slot && before.mesh !== instance.mesh ? before.mesh?.positions : undefined;
    const offset = triangles - instance.blas.firstTriangle;
    if (positions) {
      previousTriangles.push(positions);
      triangles += positions.length / TRIANGLE_FLOATS;
    }
    return MOTION_RECORD.pack({
      previousTransform: affineRows(before.toWorld),
      triangleOffset: offset,
      stableId: stableIdOf(instance),
      isSkinned: positions !== undefined,
    });
  });
  const list = new Float32Array(TRIANGLE_FLOATS * triangles + MOTION_RECORD.stride * instances.length);
  const end = previousTriangles.reduce(
    (at, positions) => (list.set(positions, at), at + positions.length),
    0,
  );
  list.set(records, end);
  return { list, firstMotionRecord: end / 4 };
}
