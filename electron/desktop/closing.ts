import { app, type BrowserWindow, dialog, type Event } from 'electron';

const [MAX_CRASHES, CRASH_MEMORY_MS] = [2, 60_000];

/** Keeps a window with unsaved work open until its page has asked the user, and reloads a page that has crashed. */
export class CloseGuard {
  isEdited = false;
  private isResponsive = true;
  private crashes: number[] = [];

  constructor(
    private readonly window: BrowserWindow,
    ask: () => void,
  ) {
    const hold = (event: Event): void => {
      // A hung page cannot ask the user. Its work is recovered at the next start.
      if (!this.isEdited || !this.isResponsive || window.isDestroyed()) return;
      event.preventDefault();
      window.show();
      ask();
    };
    window.on('close', hold);
    // Quitting would close the pop-out windows before the main window could veto it.
    app.on('before-quit', hold);
    window.on('unresponsive', () => (this.isResponsive = false));
    window.on('responsive', () => (this.isResponsive = true));
    window.webContents.on('render-process-gone', (_, { reason }) => {
      this.isEdited = false;
      if (reason === 'clean-exit' || window.isDestroyed()) return;
      this.crashes = [...this.crashes.filter((time) => time > Date.now() - CRASH_MEMORY_MS), Date.now()];
      // Reloads are limited, because a page that crashes while starting would reload for ever.
      if (this.crashes.length <= MAX_CRASHES) return window.webContents.reload();
      dialog.showErrorBox(
        'BSSRDF Explorer keeps crashing',
        `Its window ended with "${reason}". Unsaved work is offered at the next start.`,
      );
      this.close();
    });
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => this.close());
  }

  close(): void {
    this.isEdited = false;
    if (!this.window.isDestroyed()) this.window.close();
  }
}
