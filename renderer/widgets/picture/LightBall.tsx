import type { ReactElement } from 'react';
import { dot } from '../../../core/geometry/vector';
import { cameraFrame } from '../../../core/session/camera';
import { lightDirection } from '../../../core/session/lighting';
import { useSession } from '../../store/state';
import { followDragEdit } from '../drag-edit';
import { applyTool } from './navigation';

/** Dragging this many pixels turns the light as far as dragging across the picture does. */
const DRAG_PIXELS = 200;

/** Shows where the light is, as the camera sees it: solid in front, hollow behind. Dragging it moves the light. */
export function LightBall(): ReactElement {
  const { right, up, back } = cameraFrame(useSession((session) => session.camera));
  const toLight = lightDirection(useSession((session) => session.light));
  const [x, y] = [dot(toLight, right), -dot(toLight, up)];
  return (
    <svg
      className="light-ball"
      viewBox="-1.3 -1.3 2.6 2.6"
      onClick={(event) => event.stopPropagation()}
      onPointerDown={(event) => {
        event.stopPropagation();
        followDragEdit(event, (dx, dy) => applyTool('light', dx / DRAG_PIXELS, dy / DRAG_PIXELS));
      }}
    >
      <title>Drag to move the light</title>
      <circle className="globe" r={1} />
      <line x2={x} y2={y} />
      <circle className={dot(toLight, back) < 0 ? 'lamp behind' : 'lamp'} cx={x} cy={y} r={0.2} />
    </svg>
  );
}
