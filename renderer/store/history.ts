/** Undo and redo. An undo step begins with a user action, and holds every session change until the next action. */
import { sameValue } from '../../core/same-value';
import type { Session } from '../../core/session/session';
import { loadResources } from './resources';
import { getState, setState, useStore } from './state';

const MAX_STEPS = 500;

let [past, future]: Session[][] = [[], []];
/** Only the first change after a user action ('awaiting') adds a step. Those while 'opening' count as saved. */
let phase: 'opening' | 'awaiting' | 'within' | 'restored' = 'opening';
let skipsUndoStep = false;
/** The drags under way. During one, no key begins a step, and none undoes one. */
let holds = 0;
/** The session as it was last saved or opened; undefined for recovered work, which is in no file. */
let saved: Session | undefined = getState().session;

export function beginUndoStep(): void {
  if (holds === 0) phase = 'awaiting';
}

/** Keeps a drag's undo step open until `release`. `revert` takes back what a drag can edit, and the step with it. */
export function holdUndoStep(): { release(): void; revert(): void } {
  const { camera, light, lighting, world, brdfView } = getState().session;
  const history = [past, future];
  holds++;
  return {
    release: () => (holds -= 1),
    revert() {
      [[past, future], phase] = [history, 'restored'];
      setState(({ session }) => ({ session: { ...session, camera, light, lighting, world, brdfView } }));
    },
  };
}

/** Continues the open undo step, as typing does, or begins one if none is open. */
export function continueUndoStep(): void {
  if (phase !== 'within') beginUndoStep();
}

/** Runs an automatic edit, such as an animation frame, without adding an undo step that undo could never get past. */
export function withoutUndoStep(edit: () => void): void {
  skipsUndoStep = true;
  try {
    edit();
  } finally {
    skipsUndoStep = false;
  }
}

export function followHistory(): void {
  useStore.subscribe(({ session }, before) => {
    if (session === before.session) return;
    if (phase === 'opening') saved &&= session;
    if (phase === 'awaiting' && !skipsUndoStep)
      [past, future, phase] = [[...past.slice(-MAX_STEPS), before.session], [], 'within'];
    updateIsEdited();
  });
}

function updateIsEdited(): void {
  const isEdited = !sameValue(getState().session, saved);
  if (isEdited !== getState().isEdited) setState({ isEdited });
}

export function markSaved(session: Session): void {
  saved = session;
  updateIsEdited();
}

/** Replaces the session and clears the undo history. */
export function startHistory(session: Session, isSaved: boolean): void {
  [past, future, phase, saved] = [[], [], 'opening', isSaved ? session : undefined];
  setState({ session, selection: undefined });
  updateIsEdited();
}

async function moveInHistory(from: Session[], to: Session[]): Promise<void> {
  if (holds > 0) return;
  const [before, session] = [getState().session, from.pop()];
  if (!session) return;
  to.push(before);
  phase = 'restored';
  setState({ session });
  await loadResources(before);
}

export const undo = (): Promise<void> => moveInHistory(past, future);
export const redo = (): Promise<void> => moveInHistory(future, past);
