import { isDesktop } from '../host/host';
import { droppedFiles } from '../host/local-files';
import { openFiles } from '../store/files';
import { attempt } from '../store/notices';
import { handleShortcut } from './commands';

const attached = new WeakSet<Document>();

/** Lets a window, the main one or a pop-out, take dropped files and shortcuts. */
export function attachToWindow(target: Window): void {
  const { document } = target;
  if (attached.has(document)) return;
  attached.add(document);

  for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
    const handle = (event: DragEvent): void => {
      // Anything else is a tab being dragged.
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      const hasLeft = type === 'drop' || (type === 'dragleave' && event.relatedTarget === null);
      document.body.classList.toggle('receiving', !hasLeft);
      if (type === 'drop') attempt(openFiles(droppedFiles(event.dataTransfer)));
    };
    target.addEventListener(type, handle, { capture: true });
  }
  if (!isDesktop) target.addEventListener('keydown', handleShortcut);
}
