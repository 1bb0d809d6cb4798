import type { DOMAttributes, MouseEvent } from 'react';
import type { Vec3 } from '../../../core/geometry/vector';
import { degrees } from '../../../core/numbers';
import { WORLD_AXES } from '../../../core/scene/transform';
import { lookAlong, orbit, pan, turnLight, zoom } from '../../../core/session/camera';
import { lightDirection, usesEnvironment } from '../../../core/session/lighting';
import { ARROWS, wheelZoom, ZOOM_KEYS } from '../../controls/navigation-keys';
import { editSession, resetCamera } from '../../store/session';
import { followDragEdit } from '../drag-edit';
import type { Tool } from './tools';

/** The rotation in radians for a drag across the picture's height. */
const TURN = 4;
const KEY_STEP = 0.025;

/** Applies a drag of a tool. `x` and `y` are fractions of the picture's height. */
export function applyTool(tool: Tool, x: number, y: number): void {
  editSession(({ camera, light, lighting }) => {
    if (tool === 'light' && usesEnvironment(lighting)) {
      const rotation = Math.round(10 * ((lighting.rotation + degrees(TURN * x) + 900) % 360) - 1800) / 10;
      return { lighting: { ...lighting, rotation } };
    }
    if (tool === 'light') return { light: turnLight(lightDirection(light), camera, TURN * x, TURN * y) };
    return { camera: tool === 'pan' ? pan(camera, x, y) : orbit(camera, -TURN * x, -TURN * y) };
  });
}

function zoomBy(factor: number): void {
  editSession(({ camera }) => ({ camera: zoom(camera, factor) }));
}

export function lookAlongAxis(axis: Vec3): void {
  editSession(({ camera }) => ({ camera: lookAlong(camera, axis) }));
}

function toolFor(
  keys: { altKey: boolean; shiftKey: boolean; ctrlKey: boolean; metaKey: boolean },
  chosen: Tool,
  button = 0,
): Tool {
  if (button === 2 || keys.ctrlKey || keys.metaKey) return 'light';
  if (button === 1 || keys.shiftKey) return 'pan';
  return keys.altKey ? 'orbit' : chosen;
}

export function navigationHandlers(chosen: Tool, apply = applyTool): DOMAttributes<HTMLElement> {
  return {
    onPointerDown(event) {
      const tool = toolFor(event, chosen, event.button);
      const height = event.currentTarget.clientHeight;
      followDragEdit(event, (x, y) => apply(tool, x / height, y / height));
    },
    onContextMenu: (event) => event.preventDefault(),
    onWheel: (event) => zoomBy(wheelZoom(event)),
    onKeyDown(event) {
      if (event.defaultPrevented) return;
      const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
      const axis = WORLD_AXES.find((_, k) => 'xyz'[k] === event.key.toLowerCase());
      if (arrow) apply(toolFor(event, chosen), KEY_STEP * arrow[0], KEY_STEP * arrow[1]);
      else if (factor && !event.ctrlKey && !event.metaKey) zoomBy(factor);
      else if (axis && !event.ctrlKey && !event.metaKey && !event.altKey) lookAlongAxis(axis);
      else if (event.key === 'Home') resetCamera();
      else return;
      event.preventDefault();
    },
  };
}

/** A position in the viewport, from its lower left corner, as fractions of its width and height. */
export type Place = [x: number, y: number];

export function placeOf({ currentTarget, clientX, clientY }: MouseEvent<HTMLElement>): Place {
  const { left, bottom, width, height } = currentTarget.getBoundingClientRect();
  return [(clientX - left) / width, (bottom - clientY) / height];
}
