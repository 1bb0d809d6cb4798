import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, type IpcMainInvokeEvent, screen } from 'electron';
import type { HostEvent } from '../../core/bridge';
import { EXTENSIONS } from '../formats/registry';
import { errorCode } from '../services/files';
import { PageHost } from '../services/page-host';
import { builtScript } from '../services/paths';
import { readSettings, type Settings, updateSettings } from '../services/settings';
import { IPC_CHANNELS } from './channels';
import { CloseGuard } from './closing';
import { installMenu } from './menu';
import { APP_URL, WINDOW_DEFAULTS } from './security';

export async function openMainWindow(startPaths: string[]): Promise<void> {
  const { window: saved, recent = [] } = await readSettings();
  const window = new BrowserWindow({
    ...WINDOW_DEFAULTS,
    ...placeOnScreen(saved),
    minWidth: 720,
    minHeight: 480,
    webPreferences: { ...WINDOW_DEFAULTS.webPreferences, preload: builtScript('preload') },
  });
  if (saved?.maximized) window.maximize();

  const emit = (event: HostEvent): void => {
    if (event.type === 'recent') installMenu(emit, event.files);
    if (!window.isDestroyed()) window.webContents.send(IPC_CHANNELS.event, event);
  };
  const guard = new CloseGuard(window, () => emit({ type: 'closing' }));
  // Since Electron 43, a dialog does not remember its folder.
  let folder = recent.length > 0 ? dirname(recent[0]) : app.getPath('documents');
  const choosePaths = async (): Promise<string[]> => {
    const filters = [
      {
        name: 'All supported files',
        extensions: EXTENSIONS.flatMap((each) => [each.slice(1), each.slice(1).toUpperCase()]),
      },
      { name: 'All files', extensions: ['*'] },
    ];
    const { filePaths } = await dialog.showOpenDialog(window, {
      defaultPath: folder,
      filters,
      properties: ['openFile', 'multiSelections'],
    });
    if (filePaths.length > 0) folder = dirname(filePaths[0]);
    return filePaths;
  };
  const chooseSavePath = async (name: string, formerPath?: string): Promise<string | undefined> => {
    const extension = extname(name).slice(1);
    const filters = [{ name: extension.toUpperCase(), extensions: [extension] }];
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: formerPath ?? join(folder, name),
      filters,
    });
    if (canceled || !filePath) return undefined;
    folder = dirname(filePath);
    // GTK adds no extension. One is added here, unless that would overwrite a file without confirmation.
    const completed = `${filePath}.${extension}`;
    return extname(filePath) || existsSync(completed) ? filePath : completed;
  };
  const host = new PageHost({
    startPaths,
    emit,
    choosePaths,
    chooseSavePath,
    closeWindow: () => guard.close(),
    setDocument({ path, isEdited }) {
      guard.isEdited = isEdited;
      if (path) folder = dirname(path);
      if (process.platform !== 'darwin') return;
      window.setDocumentEdited(isEdited);
      window.setRepresentedFilename(path ?? '');
    },
  });

  const answer = (channel: string, handler: (...args: unknown[]) => unknown): void =>
    ipcMain.handle(channel, ({ sender, senderFrame }: IpcMainInvokeEvent, ...args: unknown[]) => {
      if (sender !== window.webContents || !senderFrame?.url.startsWith(APP_URL))
        throw new Error('Unknown sender.');
      return handler(...args);
    });
  answer(IPC_CHANNELS.request, (name, args) => host.handle(name, args));
  // Only the preload script sends this, with the path of a File that the user dropped.
  answer(IPC_CHANNELS.dropped, (path) => (typeof path === 'string' ? host.files.open(path) : undefined));

  installMenu(emit, []);
  app.on('open-file', (_, path) => emit({ type: 'openFiles', files: [host.files.open(path)] }));

  let saving: Promise<unknown> = Promise.resolve();
  window.on('close', () => {
    saving = updateSettings({
      window: { ...window.getNormalBounds(), maximized: window.isMaximized() },
    }).catch(() => undefined);
  });
  window.on('closed', () => {
    host.dispose();
    app.quit();
  });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void saving.then(() => app.exit());
  });
  await window.loadURL(APP_URL).catch((error: unknown) => {
    // Closing or reloading the window while it loads is no failure to start.
    if (!window.isDestroyed() && errorCode(error) !== 'ERR_ABORTED') throw error;
  });
}

/** The window's saved bounds, or default ones if the saved bounds are on no screen. */
function placeOnScreen(saved: Settings['window']): { x?: number; y?: number; width: number; height: number } {
  const { x, y, width, height } = (saved ? screen.getDisplayMatching(saved) : screen.getPrimaryDisplay())
    .workArea;
  const visible =
    saved &&
    saved.x < x + width &&
    saved.y < y + height &&
    saved.x + saved.width > x &&
    saved.y + saved.height > y;
  if (visible) return { x: saved.x, y: saved.y, width: saved.width, height: saved.height };
  return { width: Math.min(1440, width), height: Math.min(900, height) };
}
