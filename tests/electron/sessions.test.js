import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { button, check, drop, field, geometryStatus, picture, select, tab, type, WAIT } from '../support/app';
import { answerDialogs, quit, setUpElectron } from '../support/electron';
import { quickSession, readJson, scratchFolder } from '../support/files';
import { hdrOf } from '../support/image-files';
import { boxObj } from '../support/meshes';
import { modelText } from '../support/models';

const launch = setUpElectron();
const shrink = (app) =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1100, 520));

test('a session with a change in every widget is saved, moved, and gives the same state and pictures after a restart', async () => {
  const [first, moved] = ['first', 'moved – 移動'].map((name) => join(scratchFolder(), name));
  mkdirSync(join(first, 'parts'), { recursive: true });
  const contents = {
    'box.obj': boxObj([1, 0.6, 0.4]),
    'mine.bssrdf': modelText('return vec3(0.1) * exp(-distance(Xi, Xo));'),
    'measured.csv': 'radius (mm),value\n0.5,0.05\n1,0.02\n2,0.005\n4,0.0004\n',
    'sky.hdr': hdrOf(16, 8, (x, y) => [1 + x / 8, 1, y / 8]),
  };
  for (const [name, content] of Object.entries(contents)) writeFileSync(join(first, 'parts', name), content);
  const { app, page, clickMenu } = await launch({ files: [quickSession()] });
  await shrink(app);
  await geometryStatus(page);
  await drop(page, ...Object.keys(contents).map((name) => join(first, 'parts', name)));
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/^box.*generated/);
  await button(page, 'mine').click();
  await type(page, 'Scale', '12');

  const changes = {
    'Pencil Plot': () => check(page, 'Multiply by radius'),
    Editor: () =>
      field(page, 'Source')
        .fill(modelText('return vec3(0.1, 0.05, 0) * exp(-distance(Xi, Xo));'))
        .then(() => page.getByText(/^It compiles/).waitFor()),
    BRDF: () =>
      select(page, 'Coat')
        .selectOption({ label: 'ggx' })
        .then(() => button(page, '3D lobe').click()),
    'Point Cloud': () => type(page, 'Rotation', '40'),
    'Model Sphere': () => select(page, 'Sampling').selectOption('uniform'),
    'Reference Sphere': () => type(page, 'Render height', '32'),
    Scene: () =>
      select(page, 'Add')
        .selectOption('Torus')
        .then(() => select(page, 'Renderer').selectOption('whitted'))
        // Selecting a material removes the selection box that an object would have in the picture.
        .then(() => page.getByRole('listbox').getByText('Translucent').click()),
    Compare: () => button(page, 'Difference').click(),
  };
  for (const [name, change] of Object.entries(changes)) {
    await tab(page, name);
    await change();
  }
  const picturesOf = async (window) => {
    const all = {};
    for (const name of Object.keys(changes).slice(1)) {
      await tab(window, name);
      all[name] = (await picture(window)).color;
    }
    return all;
  };
  const pictures = await picturesOf(page);
  await answerDialogs(app, join(first, 'work'));
  await clickMenu('saveSessionAs');
  await expect.poll(() => page.title(), WAIT).toBe('work.bsx – BSSRDF Explorer');
  await quit(app.process());

  renameSync(first, moved);
  const second = await launch({ files: [join(moved, 'work.bsx')] });
  await shrink(second.app);
  await button(second.page, 'Difference').waitFor();
  expect(await picturesOf(second.page)).toEqual(pictures);
  await answerDialogs(second.app, join(moved, 'again.bsx'));
  await second.clickMenu('saveSessionAs');
  await expect.poll(() => second.page.title(), WAIT).toBe('again.bsx – BSSRDF Explorer');
  const [before, after] = ['work.bsx', 'again.bsx'].map((name) => ({
    ...readJson(join(moved, name)),
    layout: undefined,
  }));
  expect(after).toEqual(before);
  expect(after).toMatchObject({
    scale: 12,
    geometry: { path: 'parts/box.obj' },
    plot: { timesRadius: true },
  });
});

test('work is recovered after its page crashes and after the app is killed, and closing asks before it is lost', async () => {
  const path = quickSession();
  const { app, page, home } = await launch({ files: [path] });
  await geometryStatus(page);
  await type(page, 'Scale', '123');
  const kept = join(home, 'config', 'recovery');
  const keptText = () =>
    readdirSync(kept)
      .map((name) => readFileSync(join(kept, name), 'utf8'))
      .join();
  await expect.poll(keptText, WAIT).toContain('"scale": 123');
  // Playwright cannot follow a page through a crash, so code is run in it through the main process.
  const inPage = (code) =>
    app.evaluate(
      ({ BrowserWindow }, text) => BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(text),
      code,
    );
  await app.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await new Promise((resolve) => webContents.once('did-finish-load', resolve));
  });
  await expect
    .poll(() => inPage('document.body.textContent'), WAIT)
    .toContain('Unsaved changes to quick.bsx were kept');
  const killed = app.process();
  process.kill(await app.evaluate(() => process.pid), 'SIGKILL');
  await once(killed, 'exit');

  const second = await launch({ home });
  await button(second.page, 'Recover').click();
  await expect.poll(() => second.page.title(), WAIT).toBe('• quick.bsx – BSSRDF Explorer');
  expect(await field(second.page, 'Scale').inputValue()).toBe('123');
  const close = () => second.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await close();
  await button(second.page.getByRole('dialog'), 'Cancel').click();
  expect(readJson(path).scale).toBeUndefined();
  await close();
  await Promise.all([
    second.app.waitForEvent('close'),
    button(second.page, 'Save')
      .click()
      // The window may close before the click has been reported as done.
      .catch((error) => expect(error.message).toMatch(/closed/)),
  ]);
  expect(readJson(path).scale).toBe(123);
  expect(keptText()).toBe('');
});
