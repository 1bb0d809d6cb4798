/** An error that a real page logs must fail the test, whether it arrives through Playwright or the browser's log. */
import { expect, onTestFinished, test } from 'vitest';
import { GpuPage } from '../../electron/gpu/gpu-page';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cli } from '../support/cli';
import {
  allowConsoleErrors,
  checkConsole,
  expectConsoleError,
  INVALID_PROGRAM,
  watchedBrowserLog,
} from '../support/console';
import { scratchFile } from '../support/files';
import { modelOf, modelText } from '../support/models';

const open = setUpServedApp();
/** A constant index out of range. Only the driver finds it, and WebGL then logs that the program did not link. */
const BAD_INDEX = 'float list[2]; return vec3(list[5]);';

test(
  'an error, an exception or a refused WebGL call in a served page is found, unless it is allowed',
  SLOW,
  async () => {
    const { page } = await open();
    for (const [act, message] of [
      [() => console.error('logged'), /logged/],
      [() => void Promise.reject(new Error('unhandled')), /unhandled/],
      [() => document.createElement('canvas').getContext('webgl2').enable(0), /INVALID_ENUM/],
    ]) {
      await page.evaluate(act);
      await expectConsoleError(message);
    }

    allowConsoleErrors(/^expected/);
    await Promise.all([page.waitForEvent('console'), page.evaluate(() => console.error('expected'))]);
    expect(checkConsole).not.toThrow();
  },
);

test("a WebGL error in the GPU page is found, and in a command's page too", SLOW, async () => {
  const page = await GpuPage.start(watchedBrowserLog());
  onTestFinished(() => page.close());
  await expect(page.run('compile', { model: modelOf(BAD_INDEX) })).rejects.toThrow('out of range');
  await expectConsoleError(INVALID_PROGRAM);

  expect((await cli(['info', scratchFile('a.bssrdf', modelText(BAD_INDEX))])).code).toBe(2);
  expect(checkConsole).toThrow(INVALID_PROGRAM);
});
