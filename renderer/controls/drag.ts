import type { PointerEvent as ReactPointerEvent } from 'react';

/** A press that moves further than this many pixels is a drag. */
export const CLICK_SLOP = 4;

export type Press = Pick<ReactPointerEvent, 'currentTarget' | 'pointerId' | 'clientX' | 'clientY'>;

/** Tracks a drag from `pointerdown` until release. `onStep` gets each movement in CSS pixels, with y upwards. */
export function followDrag(down: Press, onStep: (x: number, y: number, event: PointerEvent) => void): void {
  const element = down.currentTarget as HTMLElement;
  let { clientX, clientY } = down;
  const move = (event: PointerEvent): void => {
    if (event.pointerId !== down.pointerId) return;
    onStep(event.clientX - clientX, clientY - event.clientY, event);
    ({ clientX, clientY } = event);
  };
  const end = (): void => {
    element.removeEventListener('pointermove', move);
    for (const type of END_EVENTS) element.removeEventListener(type, end);
  };
  element.setPointerCapture(down.pointerId);
  element.addEventListener('pointermove', move);
  for (const type of END_EVENTS) element.addEventListener(type, end);
}

const END_EVENTS = ['pointerup', 'pointercancel', 'lostpointercapture'];
