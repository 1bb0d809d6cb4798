import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { installedElectron } from '../../electron/desktop/runtime';
import { GpuPage } from '../../electron/gpu/gpu-page';
import {
  alerts,
  button,
  choosePreset,
  drop,
  geometryStatus,
  picture,
  screenshot,
  settle,
  viewport,
  WAIT,
} from '../support/app';
import { cliJson, readPfm } from '../support/cli';
import { watchedBrowserLog } from '../support/console';
import { answerDialogs, quit, setUpElectron } from '../support/electron';
import { hasShared, ROOT, scratchFile, scratchFolder, shared } from '../support/files';
import { boxObj } from '../support/meshes';
import { modelText } from '../support/models';
import { channelOf, mean } from '../support/pictures';

const launch = setUpElectron();

async function dropPopOutAndReopen(mesh, triangles) {
  const name = basename(mesh, '.obj');
  const files = [scratchFile('defaults.bsx', '{ "bssrdfExplorer": 1 }')];
  const { app, page, home } = await launch({ files });
  await viewport(page).waitFor();
  await drop(page, mesh);
  await expect
    .poll(() => geometryStatus(page), WAIT)
    .toBe(`${name}.obj · ${triangles} triangles · 100,000 points, generated`);
  const skin = await picture(page);
  await screenshot(page, `electron-${name}`);
  expect(skin.coverage).toBeGreaterThan(0.1);
  expect(skin.color[0]).toBeGreaterThan(1.3 * skin.color[2]);

  await choosePreset(page, 'marble');
  const marble = await picture(page);
  expect(marble.color[0]).toBeLessThan(1.25 * marble.color[2]);

  const [popout] = await Promise.all([
    app.waitForEvent('window'),
    button(page, 'Pop out Point Cloud').click(),
  ]);
  await viewport(popout).waitFor();
  expect(await page.getByRole('application', { name: /^Point-cloud/ }).count()).toBe(0);
  for (const [c, value] of (await picture(popout)).color.entries())
    expect(value / marble.color[c]).toBeCloseTo(1, 1);
  await choosePreset(page, 'ketchup');
  const ketchup = await picture(popout);
  await screenshot(popout, `electron-${name}-popout`);
  expect(ketchup.color[0]).toBeGreaterThan(3 * ketchup.color[1]);

  await expect
    .poll(() => readFileSync(join(home, 'config', 'settings.json'), 'utf8'), WAIT)
    .toMatch(/popoutGroups/);
  await quit(app.process());

  const second = await launch({ home, files });
  await expect.poll(() => second.app.windows().length, WAIT).toBe(2);
  const restored = second.app.windows().find((each) => each !== second.page);
  await viewport(restored).waitFor();
  await drop(restored, mesh);
  await expect.poll(() => geometryStatus(restored), WAIT).toMatch(new RegExp(`^${name}.* from the cache$`));
  for (const [c, value] of (await picture(restored)).color.entries())
    expect(value / skin.color[c]).toBeCloseTo(1, 1);

  await second.clickMenu('resetLayout');
  await viewport(second.page).waitFor();
  await expect.poll(() => second.app.windows().length, WAIT).toBe(1);
}

test.skipIf(!hasShared)(
  'the bunny is dropped, recoloured, popped out, and comes from the cache the second time',
  () => dropPopOutAndReopen(shared('samples/meshes/stanford-bunny.obj'), '69,451'),
);

test.skipIf(hasShared)('a copy of the flame is dropped, recoloured, popped out and cached', () => {
  const copy = join(scratchFolder(), 'copy.obj');
  copyFileSync(join(ROOT, 'models', 'flame.obj'), copy);
  writeFileSync(copy, '# a copy\n', { flag: 'a' });
  return dropPopOutAndReopen(copy, '33,572');
});

test('files on the command line open, a dropped model reloads from its own path, and the menus work', async () => {
  const { app, page, clickMenu } = await launch({
    files: [scratchFile('two words.obj', boxObj([1, 1, 0.5]))],
  });
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/^two words\.obj/);

  const model = scratchFile('mine.bssrdf', modelText('return vec3(0.001);'));
  await drop(page, model);
  expect(await button(page, 'mine').getAttribute('data-help')).toBe(model);
  await settle(page);
  writeFileSync(model, modelText('return oops;'));
  expect(await alerts(page).textContent()).toMatch(/^mine\.bssrdf, line 5: /);

  await answerDialogs(app, scratchFile('chosen.obj', boxObj([1, 0.2, 0.2])));
  await clickMenu('open');
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/^chosen\.obj/);
});

test('the page has no Node, cannot leave, and reaches no file that was not opened', async () => {
  const { app, page } = await launch();
  await viewport(page).waitFor();
  expect(await page.evaluate(() => [typeof require, typeof process, location.href])).toEqual([
    'undefined',
    'undefined',
    'app://bssrdf-explorer/',
  ]);

  const secret = scratchFile('secret.bssrdf', modelText('return vec3(1);'));
  expect(
    await page.evaluate((path) => window.electronHost.locate({ path }).catch(() => undefined), secret),
  ).toBeFalsy();
  const outcome = await page.evaluate((path) => window.electronHost.request('readSource', { path }), secret);
  expect(outcome.error.reason).toMatch(/has not been opened/);
  expect(await page.evaluate(() => window.open('about:blank') === null)).toBe(true);
  expect(app.windows()).toHaveLength(1);
});

test('with a display, the page that renders is a hidden Electron window', async () => {
  const page = await GpuPage.start(watchedBrowserLog());
  page.close();
  expect(page.executable).toBe(installedElectron());
});

test('with a display, a command renders without any other browser', async () => {
  const home = scratchFolder();
  const out = join(home, 'box.pfm');
  const flags = ['--geometry', 'box', '--points', 2000, '--size', '4x4', '--fov', 5, '--out', out];
  // With no PATH, the only other browser is the packaged Chromium, which would be unpacked into the cache.
  const env = { DISPLAY: process.env.DISPLAY, PATH: '', BSSRDF_EXPLORER_HOME: home };
  expect((await cliJson(['render', ...flags], env)).gpu).toMatch(/\w/);
  expect(readdirSync(join(home, 'cache'))).not.toContainEqual(expect.stringMatching(/^chromium/));
  expect(mean(channelOf(readPfm(out), 0))).toBeGreaterThan(0.1);
});
