import { _electron } from 'playwright-core';
import { afterEach } from 'vitest';
import { electronLaunch, installedElectron } from '../../electron/desktop/runtime';
import { scratchFolder } from './files';

/** `launch` starts the real desktop app. Launches with the same `home` share their settings and cache. */
export function setUpElectron() {
  let running = [];
  afterEach(async () => {
    for (const app of running) await app.close().catch(() => undefined);
    running = [];
  });

  return async function launch({ home = scratchFolder(), files = [] } = {}) {
    const runtime = installedElectron();
    if (!runtime)
      throw new Error(
        'Electron has no runtime here. Run `npx electron --version`, or set ELECTRON_OVERRIDE_DIST_PATH.',
      );
    const { executable, args } = electronLaunch(runtime, files);
    const app = await _electron.launch({
      executablePath: executable,
      args,
      env: { ...process.env, BSSRDF_EXPLORER_HOME: home },
    });
    running.push(app);
    app.context().setDefaultTimeout(120_000);
    const clickMenu = (id) =>
      app.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);
    return { app, page: await app.firstWindow(), home, clickMenu };
  };
}
