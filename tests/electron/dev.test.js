import { chromium } from 'playwright-core';
import { expect, test } from 'vitest';
import { alerts, WAIT } from '../support/app';
import { SLOW } from '../support/cases';
import { watchConsole } from '../support/console';
import { expectShaderEditToShow, startDev } from '../support/dev';
import { quickSession } from '../support/files';

test(
  'npm run dev opens Electron, and a saved shader shows in it',
  { ...SLOW, timeout: 900_000 },
  async () => {
    const args = ['--remote-debugging-port=0', quickSession({ geometry: { shape: 'box' } })];
    const { root, match } = await startDev(args, {}, /ws:\/\/127\S+(?=\s)/);
    const [context] = (await chromium.connectOverCDP(match, { noDefaults: true })).contexts();
    context.setDefaultTimeout(120_000);
    watchConsole(context);
    const page = context.pages().at(0) ?? (await context.waitForEvent('page'));
    await expect.poll(() => page.title(), WAIT).toContain('quick.bsx');
    expect(await page.evaluate(() => [typeof window.electronHost, crossOriginIsolated])).toEqual([
      'object',
      true,
    ]);
    await expectShaderEditToShow(page, root);
    expect(await alerts(page).allTextContents()).toEqual([]);
  },
);
