import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { alerts, WAIT } from '../support/app';
import { launchBrowser } from '../support/browser';
import { SLOW } from '../support/cases';
import { allowConsoleErrors, watchConsole } from '../support/console';
import { expectScale, expectShaderEditToShow, saveSource, startDev } from '../support/dev';
import { quickSession, ROOT, scratchFile, scratchFolder } from '../support/files';
import { boxObj } from '../support/meshes';

test(
  'npm run dev reloads on save, keeps unsaved work, and survives a syntax error',
  { ...SLOW, timeout: 900_000 },
  async () => {
    const files = [quickSession(), scratchFile('box.obj', boxObj([1, 1, 1]))];
    const noRuntime = { ELECTRON_OVERRIDE_DIST_PATH: scratchFolder() };
    const { root, match: url } = await startDev(files, noRuntime, /^http:\S+\/$/m);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 1000, height: 400 } });
    page.setDefaultTimeout(120_000);
    watchConsole(page.context());
    const questions = [];
    page.on('dialog', (dialog) => void (questions.push(dialog.type()), dialog.accept()));
    const response = await page.goto(url);
    expect(response.headers()['content-security-policy']).toContain("script-src 'self';");
    expect((await fetch(new URL('/', url), { redirect: 'manual' })).status).toBe(403);
    await expect.poll(() => page.title(), WAIT).toContain('quick.bsx');
    await expectShaderEditToShow(page, root);

    const main = join(root, 'renderer', 'main.tsx');
    // Vite refuses to serve the file with the syntax error.
    allowConsoleErrors(/status of 500 .*\/main\.tsx/);
    const sound = await saveSource(page, main, (text) => `${text}\nconst = ;`);
    await page.locator('vite-error-overlay').getByText('main.tsx').first().waitFor();
    await saveSource(page, main, () => sound);
    await expectScale(page, '45');
    expect([await alerts(page).allTextContents(), questions]).toEqual([[], []]);

    // With neither a page nor a stamp in dist/, `npm start` and `npm test` build afresh.
    expect(['renderer', '.built'].filter((name) => existsSync(join(root, 'dist', name)))).toEqual([]);
  },
);

test('the build holds nothing of npm run dev', () => {
  const scripts = readdirSync(join(ROOT, 'dist'), { recursive: true }).filter((name) =>
    /\.(c?js|html)$/.test(name),
  );
  const isTainted = (name) =>
    /DEV_SERVER_URL|@vite\/client|dev-page|vite:beforeFullReload/.test(
      readFileSync(join(ROOT, 'dist', name), 'utf8'),
    );
  expect(scripts).toContain(join('node', 'main.cjs'));
  expect(scripts.filter(isTainted)).toEqual([]);
});
