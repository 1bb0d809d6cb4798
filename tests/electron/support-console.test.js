import { test } from 'vitest';
import { viewport } from '../support/app';
import { expectConsoleError } from '../support/console';
import { setUpElectron } from '../support/electron';
import { quickSession } from '../support/files';

const launch = setUpElectron();

test("an error in the console of Electron's page is found", async () => {
  const { page } = await launch({ files: [quickSession()] });
  await viewport(page).waitFor();
  await page.evaluate(() => console.error('logged on purpose'));
  await expectConsoleError(/logged on purpose/);
});
