import type { PointerEvent as ReactPointerEvent } from 'react';
import { followDrag } from '../controls/drag';
import { holdUndoStep } from '../store/history';

const END_EVENTS = ['pointerup', 'pointercancel', 'blur'];

/**
 * Makes the drag that has just begun on `element` one undo step, whatever keys are pressed during it. Escape undoes
 * the drag and leaves no step. `onEnd` is called on Escape or release, after which the drag must edit no more.
 */
export function beginDragEdit(element: Element, onEnd: () => void): void {
  const owner = element.ownerDocument.defaultView ?? window;
  const step = holdUndoStep();
  const end = (event: Event): void => {
    // An element loses the focus as a drag begins. Only the window's loss ends the drag.
    if (event.type === 'blur' && event.target !== owner) return;
    for (const type of END_EVENTS) owner.removeEventListener(type, end, true);
    owner.removeEventListener('keydown', cancelOnEscape, true);
    step.release();
    onEnd();
  };
  const cancelOnEscape = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    end(event);
    step.revert();
  };
  for (const type of END_EVENTS) owner.addEventListener(type, end, true);
  owner.addEventListener('keydown', cancelOnEscape, true);
}

/** `followDrag` for a drag that edits the session. */
export function followDragEdit(
  down: ReactPointerEvent<Element>,
  onStep: Parameters<typeof followDrag>[1],
): void {
  let isOver = false;
  beginDragEdit(down.currentTarget, () => (isOver = true));
  followDrag(down, (...step) => isOver || onStep(...step));
}
