import { type DOMAttributes, useContext, useEffect, useRef } from 'react';
import type { Vec3 } from '../../../core/geometry/vector';
import { type Camera, fly, orbit } from '../../../core/session/camera';
import type { Session } from '../../../core/session/session';
import { withoutUndoStep } from '../../store/history';
import { editSession } from '../../store/session';
import { WidgetContext } from '../widget-context';
import { eachFrame } from '../each-frame';

export type CameraMode = Session['cameraMode'];

/** The direction (right, up, back) of each fly key, by physical key code. */
const FLY_KEYS: Partial<Record<string, Vec3>> = {
  KeyW: [0, 0, -1],
  KeyS: [0, 0, 1],
  KeyA: [-1, 0, 0],
  KeyD: [1, 0, 0],
  KeyQ: [0, -1, 0],
  KeyE: [0, 1, 0],
};
/** The fly speeds in scene units per second, and the turntable's speed in radians per second. */
const [FLY_SPEED, SLOW_SPEED, TURN_SPEED] = [1.2, 0.2, 0.4];

function moveCamera(move: (camera: Camera) => Camera): void {
  editSession(({ camera }) => ({ camera: move(camera) }));
}

/** Animates the turntable, and returns the key handlers of fly mode, which runs only while a key is held. */
export function useCameraMode(
  mode: CameraMode,
): Pick<DOMAttributes<HTMLElement>, 'onKeyDownCapture' | 'onKeyUp' | 'onBlur'> {
  const { visible, owner } = useContext(WidgetContext);
  const flyState = useRef<{ held: Set<Vec3>; isSlow: boolean; stop?: () => void }>({
    held: new Set(),
    isSlow: false,
  });
  const stopFlying = (): void => {
    flyState.current.stop?.();
    flyState.current = { held: new Set(), isSlow: false };
  };
  useEffect(
    () =>
      visible && mode === 'turntable'
        ? eachFrame(owner, (seconds) =>
            withoutUndoStep(() => moveCamera((camera) => orbit(camera, TURN_SPEED * seconds, 0))),
          )
        : stopFlying,
    [visible, owner, mode],
  );
  if (mode !== 'fly') return {};

  return {
    onKeyDownCapture(event) {
      const { code, shiftKey, ctrlKey, metaKey } = event;
      const [now, direction] = [flyState.current, FLY_KEYS[code]];
      now.isSlow = shiftKey;
      if (!direction || ctrlKey || metaKey) return;
      event.preventDefault();
      now.held.add(direction);
      now.stop ??= eachFrame(owner, (seconds) =>
        moveCamera((camera) =>
          [...now.held].reduce(
            (moved, each) => fly(moved, each, seconds * (now.isSlow ? SLOW_SPEED : FLY_SPEED)),
            camera,
          ),
        ),
      );
    },
    onKeyUp({ code, shiftKey }) {
      const [now, direction] = [flyState.current, FLY_KEYS[code]];
      now.isSlow = shiftKey;
      if (direction) now.held.delete(direction);
      if (now.held.size === 0) stopFlying();
    },
    onBlur: stopFlying,
  };
}
