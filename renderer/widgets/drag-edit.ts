import { CLICK_SLOP, followDrag, type Press } from '../controls/drag';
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

type OnStep = Parameters<typeof followDrag>[1];

/** `followDrag` for a drag that edits the session. */
export function followDragEdit(down: Press, onStep: OnStep): void {
  let isOver = false;
  beginDragEdit(down.currentTarget, () => (isOver = true));
  followDrag(down, (...step) => isOver || onStep(...step));
}

/** Holds back the steps of a press while it could still be a click, which must move nothing. */
export function beyondClick(onStep: OnStep): OnStep {
  let held: number[] | undefined = [0, 0];
  return (x, y, event) => {
    const step = held ? [held[0] + x, held[1] + y] : [x, y];
    held = held && Math.hypot(...step) < CLICK_SLOP ? step : undefined;
    if (!held) onStep(step[0], step[1], event);
  };
}
