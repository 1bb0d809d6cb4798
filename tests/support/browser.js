import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, inject } from 'vitest';
import { browserCandidates, UNUSED_FEATURES } from '../../electron/gpu/browsers';
import { CLI, hasCrashed } from './cli';
import { watchConsole } from './console';
import { quickSession } from './files';
import { tabbedHome } from './layouts';

/** Features that Playwright disables and that affect a page. A second --disable-features replaces its list. */
const DRIVER_FEATURES = [
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'PaintHolding',
];
/** Where GL runs in software, these flags save about 40% of a test's time. They do not change WebGL's driver. */
const QUICK_FLAGS = [
  '--disable-gpu-compositing',
  `--disable-features=${[...UNUSED_FEATURES, ...DRIVER_FEATURES].join(',')}`,
];

export async function launchBrowser() {
  // A benchmark measures the browser as users have it.
  const flags = inject('isBenchmark') ? [] : QUICK_FLAGS;
  const failures = [];
  for await (const { executable, args, env } of browserCandidates()) {
    const browser = await chromium
      .launch({ executablePath: executable, args: [...args, ...flags], env: { ...process.env, ...env } })
      .catch((error) => void failures.push(error));
    const page = await browser?.newPage();
    const works = await page?.evaluate(() => document.createElement('canvas').getContext('webgl2') !== null);
    await page?.close();
    if (works) return browser;
    await browser?.close();
  }
  throw new AggregateError(failures, 'No browser with WebGL2 could be started.');
}

/**
 * Returns `open`, which starts `bssrdf-explorer serve` and opens its page. Its settings hold a layout of tabs unless
 * a `home` is given. A test fails if a page logs an error or the server crashes. `firstScript` runs in each page before the app.
 */
export function setUpServedApp(firstScript) {
  let browser;
  const apps = [];
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    const opened = apps.splice(0);
    const crashes = opened.filter(({ server }) => hasCrashed(server)).map(({ log }) => log.join(''));
    for (const { context, server } of opened) {
      await context.close();
      server.kill();
    }
    if (crashes.length > 0) throw new Error(`The server crashed: ${crashes.join('\n')}`);
  });

  return async function open(
    files = [quickSession()],
    size = { width: 1000, height: 560 },
    home = tabbedHome(size),
  ) {
    // The cache is shared, since generating the same cloud for every test would take longer than most tests do.
    const cache = join(process.env.BSSRDF_EXPLORER_HOME, 'cache');
    mkdirSync(cache, { recursive: true });
    if (!existsSync(join(home, 'cache'))) symlinkSync(cache, join(home, 'cache'), 'junction');
    const server = spawn(process.execPath, [CLI, 'serve', ...files], {
      env: { ...process.env, BSSRDF_EXPLORER_HOME: home },
    });
    const log = [];
    server.stderr.on('data', (text) => log.push(text));
    const [printed] = await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
    if (!Buffer.isBuffer(printed)) throw new Error(`The server did not start: ${log.join('')}`);
    const { deviceScaleFactor, ...viewport } = size;
    const context = await browser.newContext({ viewport, deviceScaleFactor });
    context.setDefaultTimeout(120_000);
    watchConsole(context);
    apps.push({ context, server, log });
    if (firstScript) await context.addInitScript(firstScript);
    const page = await context.newPage();
    await page.goto(String(printed).trim());
    // The window appears once its session has opened, which would replace anything dropped earlier.
    await page.locator('.top-bar').waitFor();
    return { page, context, server, settingsPath: join(home, 'config', 'settings.json') };
  };
}
