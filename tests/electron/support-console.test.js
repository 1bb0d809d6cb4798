import { expect, test } from 'vitest';
import { viewport, WAIT } from '../support/app';
import { checkConsole } from '../support/console';
import { setUpElectron } from '../support/electron';
import { quickSession } from '../support/files';

const launch = setUpElectron();

test("an error in the console of Electron's page is found", async () => {
  const { page } = await launch({ files: [quickSession()] });
  await viewport(page).waitFor();
  await page.evaluate(() => console.error('logged on purpose'));
  await expect
    .poll(() => Promise.resolve().then(checkConsole).catch(String), WAIT)
    .toMatch(/logged on purpose/);
});
