import { once } from 'node:events';
import { _electron } from 'playwright-core';
import { afterEach } from 'vitest';
import { electronLaunch, installedElectron } from '../../electron/desktop/runtime';
import { loggingFlags, SANDBOX_FLAGS } from '../../electron/gpu/browsers';
import { watchedBrowserLog } from './console';
import { tabbedHome } from './layouts';

/** Quits the app with SIGTERM, as a system shutdown does, so that it does not ask about unsaved work. */
export async function quit(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill('SIGTERM');
  await once(child, 'exit');
}

/** Makes the system's open and save dialogs return this path. */
export function answerDialogs(app, path) {
  return app.evaluate(({ dialog }, filePath) => {
    dialog.showOpenDialog = () => Promise.resolve({ filePaths: [filePath] });
    dialog.showSaveDialog = () => Promise.resolve({ filePath });
  }, path);
}

/** Returns `launch`, which starts the real desktop app. Launches with the same `home` share settings and cache. */
export function setUpElectron() {
  let running = [];
  afterEach(async () => {
    for (const child of running) await quit(child);
    running = [];
  });

  return async function launch({
    home = tabbedHome({ width: 1440, height: 900 }),
    files = [],
    installed,
  } = {}) {
    const runtime = installedElectron();
    if (!runtime)
      throw new Error(
        'Electron has no runtime here. Run `npx electron --version`, or set ELECTRON_OVERRIDE_DIST_PATH.',
      );
    const { executable, args } = installed
      ? { executable: installed, args: [...SANDBOX_FLAGS, ...files] }
      : electronLaunch(runtime, files);
    const app = await _electron.launch({
      executablePath: executable,
      args: [...args, ...loggingFlags(watchedBrowserLog())],
      cwd: home,
      env: { ...process.env, BSSRDF_EXPLORER_HOME: home },
    });
    running.push(app.process());
    app.context().setDefaultTimeout(120_000);
    const clickMenu = (id) =>
      app.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);
    return { app, page: await app.firstWindow(), home, clickMenu };
  };
}
