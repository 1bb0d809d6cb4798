/** Moves, rotates and scales an object or a quad light, for the gizmo and for the keyboard alike. */
import { Euler, Quaternion, Vector3 } from 'three';
import { add, dot, times, type Vec3 } from '../geometry/vector';
import { clamp, degrees, radians, sumOf } from '../numbers';
import { type Camera, cameraFrame } from '../session/camera';
import { OBJECT_SETTINGS } from './settings';

export interface Transform {
  position: Vec3;
  /** In degrees, about X, then Y, then Z. */
  rotation: Vec3;
  /** A quad light has one size for all axes. */
  size: Vec3 | number;
}

// prettier-ignore
export const WORLD_AXES: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** Drops the rounding error of a transform, so that three steps of 0.1 are saved as 0.3. */
const tidy = (value: number): number => Number(value.toFixed(7)) + 0;

/** The nearest multiple of `step`. Without a step, the value stays as it is. */
export function snapped(value: number, step?: number): number {
  return step ? step * Math.round(value / step) : value;
}

export function orientationOf([x, y, z]: Vec3): Quaternion {
  return new Quaternion().setFromEuler(new Euler(radians(x), radians(y), radians(z), 'ZYX'));
}

export function localAxes({ rotation }: Transform): Vec3[] {
  return WORLD_AXES.map((axis) => new Vector3(...axis).applyQuaternion(orientationOf(rotation)).toArray());
}

/** With a `step`, each coordinate along `axes` that the offset changes lands on a multiple of it. */
export function moved(start: Transform, offset: Vec3, axes = WORLD_AXES, step?: number): Transform {
  const position = axes.reduce((sum, axis) => {
    const [from, distance] = [dot(start.position, axis), dot(offset, axis)];
    return tidy(distance) === 0 ? sum : add(sum, times(axis, snapped(from + distance, step) - from));
  }, start.position);
  return {
    ...start,
    position: position.map((value) => clamp(tidy(value), ...OBJECT_SETTINGS.position.limits)) as Vec3,
  };
}

/** Rotates by `angle` degrees about an axis of the world. */
export function rotated(start: Transform, axis: Vec3, angle: number): Transform {
  if (angle === 0) return start;
  const turn = new Quaternion().setFromAxisAngle(new Vector3(...axis), radians(angle));
  const euler = new Euler().setFromQuaternion(turn.multiply(orientationOf(start.rotation)), 'ZYX');
  const [x, y, z] = [euler.x, euler.y, euler.z].map(degrees);
  // Two sets of Euler angles give each orientation. The smaller is the one that a user would type: 0, 120, 0.
  const [first, second] = [
    [x, y, z],
    [x + 180, 180 - y, z + 180],
  ].map((angles) => angles.map((each) => Number((180 - ((540 - each) % 360)).toFixed(4)) + 0) as Vec3);
  const magnitude = (angles: Vec3): number => sumOf(angles.map(Math.abs));
  return { ...start, rotation: magnitude(first) <= magnitude(second) ? first : second };
}

/** Scales along the item's own axes. A quad light takes the factor that differs most from 1. */
export function scaled(start: Transform, factors: Vec3): Transform {
  const resized = (size: number, factor: number): number =>
    factor === 1 ? size : clamp(Number((size * factor).toPrecision(7)), ...OBJECT_SETTINGS.size.limits);
  const { size } = start;
  return {
    ...start,
    size:
      typeof size === 'number'
        ? resized(size, factors.toSorted((a, b) => Math.abs(b - 1) - Math.abs(a - 1))[0])
        : (size.map((side, axis) => resized(side, factors[axis])) as Vec3),
  };
}

/** The axes that point most nearly to the right of the picture, up it, and at the viewer. No axis is used twice. */
export function axesOnScreen(axes: Vec3[], camera: Camera): { index: number; direction: Vec3 }[] {
  const { right, up, back } = cameraFrame(camera);
  const unused = [0, 1, 2];
  return [right, up, back].map((wanted) => {
    const alignment = (k: number): number => Math.abs(dot(axes[k], wanted));
    const [index] = unused.sort((a, b) => alignment(b) - alignment(a) || a - b).splice(0, 1);
    return { index, direction: times(axes[index], dot(axes[index], wanted) < 0 ? -1 : 1) };
  });
}
