/** Electron's main process. */
import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, BrowserWindow, dialog, nativeTheme } from 'electron';
import { messageOf } from '../core/errors';
import { COMMAND_WORDS } from './cli/command-names';
import { openMainWindow } from './desktop/main-window';
import { HIDDEN_PAGE_FLAG } from './desktop/runtime';
import { lockDown, serveAppScheme, WINDOW_DEFAULTS } from './desktop/security';
import { APP_ROOT, builtScript, userFolder } from './services/paths';

const hiddenPage = process.argv
  .find((arg) => arg.startsWith(HIDDEN_PAGE_FLAG))
  ?.slice(HIDDEN_PAGE_FLAG.length);
/** Electron lists what it was told to run among the arguments: the app's folder, or this script. */
const OWN_PATHS = [APP_ROOT, fileURLToPath(import.meta.url)];
const startPaths = process.argv
  .slice(1)
  .filter((arg) => !arg.startsWith('-') && !OWN_PATHS.includes(resolve(arg)))
  // A Linux launcher may pass file URLs in place of paths.
  .map((arg) => (arg.startsWith('file:///') ? fileURLToPath(arg) : arg));

async function start(): Promise<void> {
  await app.whenReady();
  if (hiddenPage) {
    app.dock?.hide();
    await new BrowserWindow({ ...WINDOW_DEFAULTS, show: false }).loadURL(hiddenPage);
  } else {
    nativeTheme.themeSource = 'dark';
    serveAppScheme();
    await openMainWindow(startPaths);
  }
}

// The installed app also serves as the command line, which runs in plain Node and so needs no display.
const words = process.argv.slice(1).filter((arg) => arg !== '--no-sandbox');
if (app.isPackaged && COMMAND_WORDS.includes(words[0])) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const { status } = spawnSync(process.execPath, [builtScript('cli'), ...words], {
    env,
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}

lockDown();
// By default, Chromium blocks WebGL permanently once a shader has made the driver reset.
app.disableDomainBlockingFor3DAPIs();
// Without a GPU, rendering in software is better than not rendering.
app.commandLine.appendSwitch('ignore-gpu-blocklist');
app.commandLine.appendSwitch('enable-unsafe-swiftshader');
app.setPath(
  'userData',
  app.commandLine.getSwitchValue('user-data-dir') || join(userFolder('config'), 'chromium'),
);
app.on('open-file', (event, path) => {
  event.preventDefault();
  startPaths.push(path);
});

start().catch((error: unknown) => {
  if (!hiddenPage) dialog.showErrorBox('BSSRDF Explorer could not start', messageOf(error));
  app.exit(1);
});
