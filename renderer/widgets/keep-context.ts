import { messageOf } from '../../core/errors';

/** The pause after a driver reset. It doubles each time, in case the picture itself causes the resets. */
const RESET_PAUSE_MS = 1000;

/**
 * Runs `open`, which makes something with a WebGL context on `canvas`, and does so again after each loss of
 * that context. Returns a function that closes it for good.
 */
export function keepContext(
  open: () => { canvas: HTMLCanvasElement; close(): void },
  onFault?: (message: string) => void,
): () => void {
  let current: ReturnType<typeof open> | undefined;
  let timer: number | undefined;
  let resets = 0;
  const close = (): void => {
    current?.canvas.removeEventListener('webglcontextlost', recover);
    current?.canvas.remove();
    current?.close();
    current = undefined;
  };
  const tryOpen = (): void => {
    try {
      current = open();
      current.canvas.addEventListener('webglcontextlost', recover);
    } catch (error) {
      if (resets > 0) recover();
      else onFault?.(messageOf(error));
    }
  };
  function recover(): void {
    close();
    onFault?.('The graphics driver was reset. Starting again…');
    timer = setTimeout(tryOpen, RESET_PAUSE_MS * 2 ** Math.min(resets++, 5));
  }
  tryOpen();
  return () => {
    clearTimeout(timer);
    close();
  };
}
