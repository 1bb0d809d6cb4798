import { add, dot, subtract, times, type Vec3 } from '../../../core/geometry/vector';
import { clamp } from '../../../core/numbers';
import { cameraFrame, lookAround, pixelAngle, POSITION } from '../../../core/session/camera';
import { editItem } from '../../store/scene';
import { editSession } from '../../store/session';
import { getState } from '../../store/state';
import { applyTool, type Tool } from '../picture/navigation';
import type { CameraMode } from './use-camera-mode';

/** Moves the selection in the view plane, under the pointer. `x` and `y` are fractions of the picture's height. */
function moveSelection(x: number, y: number): void {
  const {
    selection,
    session: { world, camera },
  } = getState();
  const item = selection && world[selection.list][selection.index];
  if (!item || !('position' in item)) return;
  const { right, up, back } = cameraFrame(camera);
  const height = pixelAngle(camera, 1) * Math.abs(dot(subtract(camera.position, item.position), back));
  const position = add(item.position, add(times(right, x * height), times(up, y * height)));
  editItem(selection.list as 'objects', selection.index, {
    position: position.map((value) => clamp(value, ...POSITION.limits)) as Vec3,
  });
}

export function applySceneTool(mode: CameraMode, tool: Tool, x: number, y: number): void {
  if (tool === 'move') moveSelection(x, y);
  else if (tool === 'orbit' && mode === 'fly')
    editSession(({ camera }) => ({
      camera: lookAround(camera, 2 * x * pixelAngle(camera, 1), 2 * y * pixelAngle(camera, 1)),
    }));
  else applyTool(tool, x, y);
}
