import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { browserCandidates } from '../../electron/gpu/browsers';
import { CLI } from './cli';
import { quickSession, scratchFolder } from './files';

export async function launchBrowser() {
  for await (const { executable, args, env } of browserCandidates()) {
    const browser = await chromium
      .launch({ executablePath: executable, args, env: { ...process.env, ...env } })
      .catch(() => undefined);
    const page = await browser?.newPage();
    const works = await page?.evaluate(() => document.createElement('canvas').getContext('webgl2') !== null);
    await page?.close();
    if (works) return browser;
    await browser?.close();
  }
  throw new Error('No browser with WebGL2 could be started.');
}

/** `open` starts `bssrdf-explorer serve` with empty settings and opens it. A test fails if a page throws. `firstScript` runs in each page before the app. */
export function setUpServedApp(firstScript) {
  let browser;
  let cleanups = [];
  let errors = [];
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const cleanup of cleanups) await cleanup();
    const found = errors;
    [cleanups, errors] = [[], []];
    expect(found).toEqual([]);
  });

  return async function open(files = [quickSession()], size = { width: 1000, height: 560 }) {
    const home = scratchFolder();
    // Generating the same cloud for every test would take longer than most of them do.
    const cache = join(process.env.BSSRDF_EXPLORER_HOME, 'cache');
    mkdirSync(cache, { recursive: true });
    symlinkSync(cache, join(home, 'cache'), 'junction');
    const server = spawn(process.execPath, [CLI, 'serve', ...files], {
      env: { ...process.env, BSSRDF_EXPLORER_HOME: home },
    });
    const url = String((await once(server.stdout, 'data'))[0]).trim();
    const context = await browser.newContext({ viewport: size });
    context.setDefaultTimeout(120_000);
    context.on('weberror', (event) => errors.push(event.error().message));
    cleanups.push(
      () => context.close(),
      () => server.kill(),
    );
    if (firstScript) await context.addInitScript(firstScript);
    const page = await context.newPage();
    await page.goto(url);
    return { page, context, server, settingsPath: join(home, 'config', 'settings.json') };
  };
}
