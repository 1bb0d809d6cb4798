import { Matrix4, Vector3 } from 'three';
import { add, dot, times, type Vec3 } from '../../core/geometry/vector';
import type { ViewBase } from '../../core/job/job';
import { r2Sequence } from '../../core/lighting/environment';
import { type Camera, cameraFrame, pixelAngle, pixelRays } from '../../core/session/camera';
import type { Uniforms } from './gpu/gpu';
import type { Size } from './pipeline';

/** A unit-sized model lies within this distance of the origin, with room to spare. */
const MODEL_RADIUS = 0.9;

export function viewToWorld(camera: Camera): Matrix4 {
  const { right, up, back } = cameraFrame(camera);
  return new Matrix4()
    .makeBasis(new Vector3(...right), new Vector3(...up), new Vector3(...back))
    .setPosition(...camera.position);
}

function worldToView(camera: Camera): Matrix4 {
  return viewToWorld(camera).invert();
}

/** A subpixel offset of the camera's rays, in pixels. */
export type Jitter = [x: number, y: number];

/** Spreads a pixel's samples evenly, starting in its middle. */
export function subpixelJitter(index: number): Jitter {
  const [x, y] = r2Sequence(index, [0.5, 0.5]);
  return [x - 0.5, y - 0.5];
}

/** The uniforms of shaders/common/camera.glsl. */
export function cameraUniforms(job: ViewBase, [x, y]: Jitter = [0, 0]): Uniforms {
  const { corner, across, up } = pixelRays(job.camera, job);
  const rayCorner = add(corner, add(times(across, x), times(up, y)));
  return { eye: job.camera.position, rayCorner, rayAcross: across, rayUp: up };
}

function depthsOfModel(camera: Camera): [near: number, far: number] {
  const depth = dot(cameraFrame(camera).back, camera.position);
  const near = Math.max(depth - MODEL_RADIUS, 0.002);
  return [near, Math.max(depth + MODEL_RADIUS, 2 * near)];
}

/** The world-to-clip matrix. By default, the near and far planes enclose a unit-sized model. */
export function perspective(
  camera: Camera,
  { width, height }: Size,
  jitter: Jitter = [0, 0],
  [near, far] = depthsOfModel(camera),
): Matrix4 {
  const pixel = near * pixelAngle(camera, height);
  const [left, bottom] = [pixel * (jitter[0] - width / 2), pixel * (jitter[1] - height / 2)];
  return new Matrix4()
    .makePerspective(left, left + pixel * width, bottom + pixel * height, bottom, near, far)
    .multiply(worldToView(camera));
}

/** The view from far away along `direction`, of everything within `radius` of the origin. */
export function orthographic(direction: Vec3, radius: number): Matrix4 {
  return new Matrix4()
    .makeOrthographic(-radius, radius, radius, -radius, 1 - radius, 1 + radius)
    .multiply(worldToView({ position: direction, target: [0, 0, 0], fov: 0 }));
}
