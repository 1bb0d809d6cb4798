import type { KeyboardEvent } from 'react';
import { times, type Vec3 } from '../../../core/geometry/vector';
import { radians } from '../../../core/numbers';
import {
  axesOnScreen,
  localAxes,
  moved,
  rotated,
  scaled,
  type Transform,
  WORLD_AXES,
} from '../../../core/scene/transform';
import { lookAround, pixelAngle, turnLight } from '../../../core/session/camera';
import { lightDirection } from '../../../core/session/lighting';
import { isTransformTool, type TransformTool, useGizmoOptions } from '../../store/gizmo';
import { editItem, select, setTransform } from '../../store/scene';
import { editSession } from '../../store/session';
import { getState } from '../../store/state';
import { applyTool } from '../picture/navigation';
import type { Tool } from '../picture/tools';
import type { CameraMode } from './use-camera-mode';

/** A direction on the screen (0 is to the right, 1 up and 2 at the viewer) or all three, and a sign. */
type Nudge = [along: number | 'all', sign: number];

const NUDGES: Partial<Record<string, Nudge>> = {
  ArrowRight: [0, 1],
  ArrowLeft: [0, -1],
  ArrowUp: [1, 1],
  ArrowDown: [1, -1],
  PageUp: [2, -1],
  PageDown: [2, 1],
  '.': ['all', 1],
  ',': ['all', -1],
};

/** Beside the gizmo, a drag of a transform tool orbits. */
export function applySceneTool(mode: CameraMode, chosen: Tool, x: number, y: number): void {
  const tool = isTransformTool(chosen) ? 'orbit' : chosen;
  if (tool === 'orbit' && mode === 'fly')
    editSession(({ camera }) => ({
      camera: lookAround(camera, 2 * x * pixelAngle(camera, 1), 2 * y * pixelAngle(camera, 1)),
    }));
  else applyTool(tool, x, y);
}

function nudged(item: Transform, tool: TransformTool, [along, sign]: Nudge): Transform {
  const { snaps, isLocal, steps } = useGizmoOptions.getState();
  const axes = isLocal || tool === 'scale' ? localAxes(item) : WORLD_AXES;
  const onScreen = axesOnScreen(axes, getState().session.camera);
  if (tool === 'scale') {
    const factor = (1 + steps.scale / 100) ** (along === 2 ? -sign : sign);
    const isScaled = (axis: number): boolean => along === 'all' || axis === onScreen[along].index;
    return scaled(item, [0, 1, 2].map((axis) => (isScaled(axis) ? factor : 1)) as Vec3);
  }
  if (along === 'all') return item;
  if (tool === 'move')
    return moved(item, times(onScreen[along].direction, sign * steps.move), axes, snaps ? steps.move : 0);
  // An arrow turns the near side its own way, as on a trackball, and Page Up turns anticlockwise.
  return rotated(item, onScreen[[1, 0, 2][along]].direction, (along === 0 ? sign : -sign) * steps.rotate);
}

/** Returns whether the selection is something that the tool applies to. */
function nudgeSelection(tool: TransformTool, nudge: Nudge): boolean {
  const { selection, session } = getState();
  const item = selection && session.world[selection.list].at(selection.index);
  if (item && 'position' in item) setTransform(selection, nudged(item, tool, nudge));
  else if (item && 'theta' in item && tool !== 'scale') {
    const [yaw, pitch] = [0, 1].map((along) =>
      along === nudge[0] ? nudge[1] * radians(useGizmoOptions.getState().steps.rotate) : 0,
    );
    if (yaw || pitch)
      editItem('lights', selection.index, turnLight(lightDirection(item), session.camera, yaw, pitch));
  } else return false;
  return true;
}

/** The keys that act on the selection. With a modifier, or with nothing to move, the arrows are left to the camera. */
export function handleSelectionKey(event: KeyboardEvent, tool: Tool): void {
  if (event.altKey || event.shiftKey || event.ctrlKey || event.metaKey) return;
  const nudge = NUDGES[event.key];
  if (event.key === 'Escape') select(undefined);
  else if (nudge && isTransformTool(tool) && nudgeSelection(tool, nudge)) event.preventDefault();
}
