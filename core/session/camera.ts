import { add, cross, dot, length, normalize, subtract, times, type Vec3 } from '../geometry/vector';
import { clamp, degrees, radians } from '../numbers';
import type { Light } from './lighting';
import { ANGLE, type Quantity } from './quantities';
import { data, defaultsOf, number, type ValuesOf, vectorWithin } from './setting';

// prettier-ignore
export const POSITION: Quantity = { label: 'Position', unit: '', limits: [-1e4, 1e4], help: 'The position of the centre, in scene units. One unit is as long as the scale' };

/** A pinhole camera with Y up. Positions are in units of the object's longest side. */
// prettier-ignore
export const CAMERA = {
  position: data(vectorWithin(POSITION), [0, 0, 2.6]),
  target: data(vectorWithin(POSITION), [0, 0, 0]),
  fov: number({ ...ANGLE, label: 'Field of view', default: 30, limits: [0.01, 170], slider: [5, 90], flag: '--fov <deg>', help: 'The vertical field of view' }),
};
export type Camera = ValuesOf<typeof CAMERA>;

export const DEFAULT_CAMERA = defaultsOf(CAMERA);

const MAX_ELEVATION = radians(89.5);
const [MIN_DISTANCE, MAX_DISTANCE] = [0.02, 100];
/** The part of the picture's width or height that a framed subject fills. */
const FRAMED_FRACTION = 0.9;

export function cameraFrame({ position, target }: Camera): { right: Vec3; up: Vec3; back: Vec3 } {
  const back = normalize(subtract(position, target));
  const sideways = cross([0, 1, 0], back);
  const right: Vec3 = length(sideways) > 0 ? normalize(sideways) : [1, 0, 0];
  return { right, up: cross(back, right), back };
}

/** The height of a pixel at distance 1. */
export function pixelAngle({ fov }: Camera, height: number): number {
  return (2 * Math.tan(radians(fov) / 2)) / height;
}

/** The ray through (x, y) of a picture, in pixels from its lower left, is `corner + x · across + y · up`. */
export function pixelRays(
  camera: Camera,
  { width, height }: { width: number; height: number },
): { corner: Vec3; across: Vec3; up: Vec3 } {
  const frame = cameraFrame(camera);
  const [across, up] = [frame.right, frame.up].map((axis) => times(axis, pixelAngle(camera, height)));
  return { corner: subtract(add(times(across, -width / 2), times(up, -height / 2)), frame.back), across, up };
}

/** Orbits the camera about its target. Angles are in radians. */
export function orbit(camera: Camera, yaw: number, pitch: number): Camera {
  const offset = subtract(camera.position, camera.target);
  const azimuth = Math.atan2(offset[0], offset[2]) + yaw;
  const elevation = clamp(Math.asin(normalize(offset)[1]) + pitch, -MAX_ELEVATION, MAX_ELEVATION);
  const back: Vec3 = [
    Math.sin(azimuth) * Math.cos(elevation),
    Math.sin(elevation),
    Math.cos(azimuth) * Math.cos(elevation),
  ];
  return { ...camera, position: add(camera.target, times(back, length(offset))) };
}

/** Pans the camera. `x` and `y` are fractions of the picture's height, so the target follows the pointer. */
export function pan(camera: Camera, x: number, y: number): Camera {
  const { right, up } = cameraFrame(camera);
  const height = 2 * length(subtract(camera.position, camera.target)) * Math.tan(radians(camera.fov) / 2);
  const shift = add(times(right, -x * height), times(up, -y * height));
  return { ...camera, position: add(camera.position, shift), target: add(camera.target, shift) };
}

export function zoom(camera: Camera, factor: number): Camera {
  const offset = subtract(camera.position, camera.target);
  const distance = clamp(length(offset) * factor, MIN_DISTANCE, MAX_DISTANCE);
  return { ...camera, position: add(camera.target, times(normalize(offset), distance)) };
}

/** Looks at the target from the side that `axis` points to, or from the opposite side if the camera is there already. */
export function lookAlong(camera: Camera, axis: Vec3): Camera {
  const distance = length(subtract(camera.position, camera.target));
  const side = dot(cameraFrame(camera).back, axis) > 1 - 1e-9 ? -1 : 1;
  return { ...camera, position: add(camera.target, times(axis, side * distance)) };
}

/** Keeps the camera's direction, and moves it so that the points just fit a picture whose width is `aspect` heights. */
export function framed(camera: Camera, points: Vec3[], aspect: number): Camera {
  const { right, up, back } = cameraFrame(camera);
  const largest = (measure: (point: Vec3) => number): number =>
    points.reduce((most, point) => Math.max(most, measure(point)), -Infinity);
  const middle = (axis: number): number => (largest((p) => p[axis]) - largest((p) => -p[axis])) / 2;
  const reach = POSITION.limits[1] - MAX_DISTANCE;
  const target = [0, 1, 2].map((axis) => clamp(middle(axis), -reach, reach)) as Vec3;
  const slope = FRAMED_FRACTION * Math.tan(radians(camera.fov) / 2);
  const distance = largest((point) => {
    const [x, y, z] = [right, up, back].map((axis) => dot(subtract(point, target), axis));
    return z + Math.max(Math.abs(x) / aspect, Math.abs(y)) / slope;
  });
  return {
    ...camera,
    target,
    position: add(target, times(back, clamp(distance, MIN_DISTANCE, MAX_DISTANCE))),
  };
}

/** Turns a light's direction about the camera's axes, as a trackball does, so it can be taken round the back. */
export function turnLight(direction: Vec3, camera: Camera, yaw: number, pitch: number): Light {
  const { right, up } = cameraFrame(camera);
  return lightFrom(rotate(rotate(direction, up, yaw), right, -pitch));
}

/** The angles of a unit direction to a light, to a tenth of a degree. */
export function lightFrom([x, y, z]: Vec3): Light {
  const round = (angle: number): number => Math.round(degrees(angle) * 10) / 10;
  return { theta: round(Math.acos(clamp(z, -1, 1))), phi: round(Math.atan2(y, x)) };
}

function rotate(vector: Vec3, axis: Vec3, angle: number): Vec3 {
  const along = times(axis, dot(axis, vector));
  return add(
    along,
    add(times(subtract(vector, along), Math.cos(angle)), times(cross(axis, vector), Math.sin(angle))),
  );
}

/** Turns the camera where it stands. Angles are in radians, to the right and upwards. */
export function lookAround(camera: Camera, yaw: number, pitch: number): Camera {
  const seenFromTarget = orbit({ ...camera, position: camera.target, target: camera.position }, -yaw, pitch);
  return { ...camera, target: seenFromTarget.position };
}

/** Moves the camera and its target. The direction's axes are the camera's right, world up and the camera's back. */
export function fly(camera: Camera, [x, y, z]: Vec3, distance: number): Camera {
  const { right, back } = cameraFrame(camera);
  const shift = times(add(add(times(right, x), [0, y, 0]), times(back, z)), distance);
  return { ...camera, position: add(camera.position, shift), target: add(camera.target, shift) };
}
