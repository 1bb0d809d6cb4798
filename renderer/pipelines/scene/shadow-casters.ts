import { Box3, Plane, Vector3 } from 'three';
import { SHAPE } from '../../../core/gpu-layout/scene';
import { radians } from '../../../core/numbers';
import type { SceneLight } from '../../../core/scene/scene';
import { lightDirection } from '../../../core/session/lighting';
import type { Instance } from './scene-data';

/** An object that stands on a plane may reach through it by this rounding error, which is less than any ray offset. */
const TOLERANCE = 1e-7;

/**
 * Whether a shadow ray towards one of the lights can hit the instance. It cannot hit a floor or a wall that has every
 * other instance and every light on one side.
 */
export function castsShadows(instance: Instance, instances: Instance[], lights: SceneLight[]): boolean {
  if (instance.shape !== SHAPE.indexOf('plane')) return true;
  const hasAllInFront = (side: number): boolean => {
    const plane = new Plane(new Vector3(0, side, 0), 0).applyMatrix4(instance.toWorld);
    const isInFront = (light: SceneLight): boolean =>
      light.kind !== 'directional' ||
      plane.normal.angleTo(new Vector3(...lightDirection(light))) + radians(light.angle) < Math.PI / 2;
    return lights.every(isInFront) && instances.every((other) => leastDistance(plane, other) > -TOLERANCE);
  };
  return !hasAllInFront(1) && !hasAllInFront(-1);
}

/** The least signed distance from the plane to the instance's oriented bounding box. */
function leastDistance(plane: Plane, { toWorld, bounds: { min, max } }: Instance): number {
  const box = new Box3(new Vector3(...min), new Vector3(...max));
  const reaches = [0, 1, 2].map(
    (axis) =>
      (Math.abs(new Vector3().setFromMatrixColumn(toWorld, axis).dot(plane.normal)) *
        (max[axis] - min[axis])) /
      2,
  );
  const centre = box.getCenter(new Vector3()).applyMatrix4(toWorld);
  return reaches.reduce((distance, reach) => distance - reach, plane.distanceToPoint(centre));
}
