import { type DOMAttributes, useContext, useEffect, useRef } from 'react';
import type { Vec3 } from '../../../core/geometry/vector';
import { type Camera, fly, orbit } from '../../../core/session/camera';
import type { Session } from '../../../core/session/session';
import { asPlayback } from '../../store/history';
import { editSession } from '../../store/session';
import { WidgetContext } from '../widget-context';
import { eachFrame } from './each-frame';

export type CameraMode = Session['cameraMode'];

/** By the key's place on the keyboard: to the right, up, and backwards. */
const FLY_KEYS: Partial<Record<string, Vec3>> = {
  KeyW: [0, 0, -1],
  KeyS: [0, 0, 1],
  KeyA: [-1, 0, 0],
  KeyD: [1, 0, 0],
  KeyQ: [0, -1, 0],
  KeyE: [0, 1, 0],
};
/** In units and in radians, each second. */
const [FLY_SPEED, SLOW_SPEED, TURN_SPEED] = [1.2, 0.2, 0.4];

function moveCamera(move: (camera: Camera) => Camera): void {
  editSession(({ camera }) => ({ camera: move(camera) }));
}

/** Turns the turntable, and returns the handlers that fly. Nothing runs while no key is held. */
export function useCameraMode(
  mode: CameraMode,
): Pick<DOMAttributes<HTMLElement>, 'onKeyDownCapture' | 'onKeyUp' | 'onBlur'> {
  const { visible, owner } = useContext(WidgetContext);
  const flight = useRef<{ held: Set<Vec3>; isSlow: boolean; stop?: () => void }>({
    held: new Set(),
    isSlow: false,
  });
  const land = (): void => {
    flight.current.stop?.();
    flight.current = { held: new Set(), isSlow: false };
  };
  useEffect(
    () =>
      visible && mode === 'turntable'
        ? eachFrame(owner, (seconds) =>
            asPlayback(() => moveCamera((camera) => orbit(camera, TURN_SPEED * seconds, 0))),
          )
        : land,
    [visible, owner, mode],
  );
  if (mode !== 'fly') return {};

  return {
    onKeyDownCapture({ code, shiftKey, ctrlKey, metaKey }) {
      const [now, direction] = [flight.current, FLY_KEYS[code]];
      now.isSlow = shiftKey;
      if (!direction || ctrlKey || metaKey) return;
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
      const [now, direction] = [flight.current, FLY_KEYS[code]];
      now.isSlow = shiftKey;
      if (direction) now.held.delete(direction);
      if (now.held.size === 0) land();
    },
    onBlur: land,
  };
}
