/** Where the handles of a scene's lights are in the picture, and what dragging one does. */
import { add, dot, length, subtract, times, type Vec3 } from '../../../../core/geometry/vector';
import type { RenderJob } from '../../../../core/job/job';
import { moved, snapped, WORLD_AXES } from '../../../../core/scene/transform';
import { type Camera, cameraFrame, lightFrom, pixelAngle } from '../../../../core/session/camera';
import { type Light, lightDirection, usesEnvironment } from '../../../../core/session/lighting';
import type { Size } from '../../../pipelines/pipeline';
import type { QuadLight } from '../../../pipelines/scene/placement';
import { useGizmoOptions } from '../../../store/gizmo';
import { editItem, setTransform } from '../../../store/scene';
import { editSession } from '../../../store/session';

/** A point of the picture, in CSS pixels from its middle, with y upwards. */
export type Point = [x: number, y: number];

export interface LightHandle {
  name: string;
  /** The light's index in the scene. The explorer's own light has none. */
  index?: number;
  kind: 'square' | 'directional';
  at: Point;
  /** Whether a quad light is outside the picture, or a directional light is behind the subject. */
  isRemote: boolean;
  /** Applies a drag that has moved `offset` since the handle was at `at`. */
  drag(offset: Point, snaps: boolean): void;
}

/** A directional light's handle lies on a sphere of this radius, as a fraction of the picture's shorter side. */
const SPHERE_RADIUS = 0.42;
/** A handle stays this many pixels inside the picture. */
const MARGIN = 14;

function inView(camera: Camera, vector: Vec3): Vec3 {
  const { right, up, back } = cameraFrame(camera);
  return [dot(vector, right), dot(vector, up), dot(vector, back)];
}

function fromView(camera: Camera, [x, y, z]: Vec3): Vec3 {
  const { right, up, back } = cameraFrame(camera);
  return add(add(times(right, x), times(up, y)), times(back, z));
}

/** A light outside the picture has its handle at the edge, in its direction. */
function quadHandle(light: QuadLight, index: number, camera: Camera, { width, height }: Size): LightHandle {
  const [x, y, z] = inView(camera, subtract(light.position, camera.position));
  const pixel = Math.max(Math.abs(z), 1e-3) * pixelAngle(camera, height);
  const reach = Math.max(Math.abs(x) / (width / 2 - MARGIN), Math.abs(y) / (height / 2 - MARGIN));
  const isRemote = z >= 0 || reach > pixel;
  const divisor = isRemote ? reach : pixel;
  return {
    name: light.name,
    index,
    kind: 'square',
    at: divisor > 0 ? [x / divisor, y / divisor] : [0, MARGIN - height / 2],
    isRemote,
    drag([right, up], snaps) {
      const offset = fromView(camera, [right * pixel, up * pixel, 0]);
      const step = snaps ? useGizmoOptions.getState().steps.move : 0;
      setTransform({ list: 'lights', index }, moved(light, offset, WORLD_AXES, step));
    },
  };
}

/** The handle follows the pointer over its half of the sphere, and past the rim it goes on to the other half. */
function directionalHandle(
  light: Light,
  camera: Camera,
  { width, height }: Size,
  edit: (light: Light) => void,
): Omit<LightHandle, 'name'> {
  const radius = SPHERE_RADIUS * Math.min(width, height);
  const [x, y, z] = inView(camera, lightDirection(light));
  return {
    kind: 'directional',
    at: [radius * x, radius * y],
    isRemote: z < 0,
    drag([right, up], snaps) {
      const pointer: Vec3 = [x + right / radius, y + up / radius, 0];
      const distance = length(pointer);
      const sine = distance > 1 ? Math.max(2 - distance, 0) : distance;
      const side = z < 0 === distance > 1 ? 1 : -1;
      const direction = add(times(pointer, sine / (distance || 1)), [0, 0, side * Math.sqrt(1 - sine ** 2)]);
      const { theta, phi } = lightFrom(fromView(camera, direction));
      const step = snaps ? useGizmoOptions.getState().steps.rotate : 0;
      edit({ theta: snapped(theta, step), phi: snapped(phi, step) });
    },
  };
}

export function lightHandlesOf({ world, camera, light, lighting }: RenderJob, size: Size): LightHandle[] {
  const handles = world.lights.map((each, index) =>
    each.kind === 'square'
      ? quadHandle(each, index, camera, size)
      : {
          ...directionalHandle(each, camera, size, (turned) => editItem('lights', index, turned)),
          name: each.name,
          index,
        },
  );
  if (!world.sharesLight || usesEnvironment(lighting)) return handles;
  const shared = directionalHandle(light, camera, size, (turned) => editSession({ light: turned }));
  return [{ ...shared, name: "The explorer's light" }, ...handles];
}
