/** Undo and redo. A step begins with an action of the user's, and holds all that follows from it until the next. */
import { sameValue } from '../../core/same-value';
import type { Session } from '../../core/session/session';
import { loadResources } from './resources';
import { getState, setState, useStore } from './state';

const MAX_STEPS = 500;

let [past, future]: Session[][] = [[], []];
/** Until the user acts on a session that has just been opened, its changes are the app's own. */
let phase: 'opening' | 'awaiting' | 'within' | 'restored' = 'opening';
let isPlayback = false;
/** Undefined for recovered work, which is in no file. */
let saved: Session | undefined = getState().session;

export function beginStep(): void {
  phase = 'awaiting';
}

/** For typing, which goes on with the step that it is in. */
export function continueStep(): void {
  if (phase !== 'within') beginStep();
}

/** What goes on by itself is no step, or there would be no getting past it. */
export function asPlayback(edit: () => void): void {
  isPlayback = true;
  try {
    edit();
  } finally {
    isPlayback = false;
  }
}

export function followHistory(): void {
  useStore.subscribe(({ session }, before) => {
    if (session === before.session) return;
    if (phase === 'opening') saved &&= session;
    if (phase === 'awaiting' && !isPlayback)
      [past, future, phase] = [[...past.slice(-MAX_STEPS), before.session], [], 'within'];
    noteEdited();
  });
}

function noteEdited(): void {
  const isEdited = !sameValue(getState().session, saved);
  if (isEdited !== getState().isEdited) setState({ isEdited });
}

export function markSaved(session: Session): void {
  saved = session;
  noteEdited();
}

/** Replaces the session, with no way back. */
export function startHistory(session: Session, isSaved: boolean): void {
  [past, future, phase, saved] = [[], [], 'opening', isSaved ? session : undefined];
  setState({ session, selection: undefined });
  noteEdited();
}

async function travel(from: Session[], to: Session[]): Promise<void> {
  const [before, session] = [getState().session, from.pop()];
  if (!session) return;
  to.push(before);
  phase = 'restored';
  setState({ session });
  await loadResources(before);
}

export const undo = (): Promise<void> => travel(past, future);
export const redo = (): Promise<void> => travel(future, past);
