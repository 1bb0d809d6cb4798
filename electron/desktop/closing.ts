import { app, type BrowserWindow, type Event } from 'electron';

/** Holds a window with unsaved work open until its page has asked the user. */
export class CloseGuard {
  isEdited = false;
  private isResponsive = true;

  constructor(
    private readonly window: BrowserWindow,
    ask: () => void,
  ) {
    const hold = (event: Event): void => {
      // A page that hangs cannot ask. Its work is recovered at the next start.
      if (!this.isEdited || !this.isResponsive || window.isDestroyed()) return;
      event.preventDefault();
      window.show();
      ask();
    };
    window.on('close', hold);
    // Quitting would close the pop-out windows before this one objects.
    app.on('before-quit', hold);
    window.on('unresponsive', () => (this.isResponsive = false));
    window.on('responsive', () => (this.isResponsive = true));
    window.webContents.on('render-process-gone', (_, { reason }) => {
      const hadWork = this.isEdited;
      this.isEdited = false;
      // Without edits, the cause may be the start itself, which would fail for ever.
      if (hadWork && reason !== 'clean-exit' && !window.isDestroyed()) window.webContents.reload();
    });
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => this.close());
  }

  close(): void {
    this.isEdited = false;
    if (!this.window.isDestroyed()) this.window.close();
  }
}
