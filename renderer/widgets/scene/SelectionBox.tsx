import type { ReactElement } from 'react';
import { Vector3 } from 'three';
import { dot, subtract, type Vec3 } from '../../../core/geometry/vector';
import type { RenderJob } from '../../../core/job/job';
import { cameraFrame, pixelAngle } from '../../../core/session/camera';
import { type Placed, placeObject, placeQuad } from '../../pipelines/scene/placement';
import { useStore } from '../../store/state';

const NEAR = 1e-3;

function edgesOf({ toWorld, bounds }: Placed): Vec3[][] {
  const corner = (k: number): Vec3 =>
    new Vector3(...[0, 1, 2].map((axis) => ((k >> axis) & 1 ? bounds.max : bounds.min)[axis]))
      .applyMatrix4(toWorld)
      .toArray();
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((k) =>
    [1, 2, 4].filter((bit) => !(k & bit)).map((bit) => [corner(k), corner(k | bit)]),
  );
}

/** Like `placeObject`, but undefined on an error, which the picture already reports. */
function tryPlaceObject(...args: Parameters<typeof placeObject>): Placed | undefined {
  try {
    return placeObject(...args);
  } catch {
    return undefined;
  }
}

/** The selection's bounding box, drawn as an overlay so that it never enters a measurement. */
export function SelectionBox({
  job: { world, assets, camera, time, width, height },
}: {
  job: RenderJob;
}): ReactElement | undefined {
  const selection = useStore((state) => state.selection);
  const object = selection?.list === 'objects' ? world.objects.at(selection.index) : undefined;
  const light = selection?.list === 'lights' ? world.lights.at(selection.index) : undefined;
  const placed = object
    ? tryPlaceObject(object, assets, time)
    : light?.kind === 'square'
      ? placeQuad(light)
      : undefined;
  if (!placed) return undefined;

  const { right, up, back } = cameraFrame(camera);
  const inView = (point: Vec3): number[] =>
    [right, up, back].map((axis) => dot(subtract(point, camera.position), axis));
  const path = edgesOf(placed).flatMap((edge) => {
    const [a, b] = edge.map(inView).toSorted((p, q) => p[2] - q[2]);
    if (a[2] > -NEAR) return [];
    // The edge is clipped to the near plane.
    const fraction = b[2] > -NEAR ? (-NEAR - a[2]) / (b[2] - a[2]) : 1;
    const ends = [a, a.map((value, k) => value + fraction * (b[k] - value))];
    return `M${ends.map(([x, y, z]) => [-x / z, y / z].map((value) => (value / pixelAngle(camera, height)).toFixed(1)).join(' ')).join('L')}`;
  });
  return (
    <svg className="selection-box" viewBox={`${-width / 2} ${-height / 2} ${width} ${height}`} aria-hidden>
      <path d={path.join('')} />
    </svg>
  );
}
