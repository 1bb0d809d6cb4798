import { isDesktop } from '../host/host';
import { droppedFiles } from '../host/local-files';
import { openFiles } from '../store/files';
import { beginUndoStep, continueUndoStep } from '../store/history';
import { attempt } from '../store/notices';
import { getState, useStore } from '../store/state';
import { handleShortcut } from './commands';
import { resizeFromTab } from './dock-keys';
import { offerHelpIn } from './Tooltips';

const WHEEL_PAUSE_MS = 600;
const attached = new WeakSet<Document>();

/** Lets a window, the main one or a pop-out, take dropped files and shortcuts, and show help. */
export function attachToWindow(target: Window): void {
  const { document } = target;
  if (attached.has(document)) return;
  attached.add(document);

  for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
    const handle = (event: DragEvent): void => {
      // A drag without files is a tab being moved.
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      const hasLeft = type === 'drop' || (type === 'dragleave' && event.relatedTarget === null);
      document.body.classList.toggle('receiving', !hasLeft);
      if (type !== 'drop') return;
      beginUndoStep();
      attempt(openFiles(droppedFiles(event.dataTransfer)));
    };
    target.addEventListener(type, handle, { capture: true });
  }
  target.addEventListener('keydown', handleShortcut);
  target.addEventListener('keydown', resizeFromTab, { capture: true });
  trackUndoSteps(target);
  offerHelpIn(target);
}

/** Marks where undo steps begin. A drag, a held key, a run of the wheel and a spell of typing are one step each. */
function trackUndoSteps(target: Window): void {
  const options = { capture: true, passive: true };
  let lastWheel = -Infinity;
  const isIn = (event: Event, selector: string): boolean =>
    Boolean((event.target as Element | null)?.closest?.(selector));
  target.addEventListener('pointerdown', beginUndoStep, options);
  target.addEventListener(
    'keydown',
    (event) => (event.repeat || isIn(event, '.cm-editor, textarea') ? continueUndoStep() : beginUndoStep()),
    options,
  );
  target.addEventListener(
    'input',
    (event) => (isIn(event, 'select') ? beginUndoStep() : continueUndoStep()),
    options,
  );
  target.addEventListener(
    'wheel',
    ({ timeStamp }) => {
      if (timeStamp - lastWheel > WHEEL_PAUSE_MS) beginUndoStep();
      lastWheel = timeStamp;
    },
    options,
  );
}

/** Shows the session's name and unsaved state in the title, and makes a browser ask before leaving unsaved work. */
export function followTitle(): void {
  useStore.subscribe(({ document: file, isEdited }) => {
    const title = `${isEdited ? '• ' : ''}${file ? `${file.name} – ` : ''}BSSRDF Explorer`;
    if (title !== document.title) document.title = title;
  });
  if (!isDesktop)
    window.addEventListener('beforeunload', (event) => getState().isEdited && event.preventDefault());
}
