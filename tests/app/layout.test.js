import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  button,
  choosePreset,
  drag,
  field,
  idleFrames,
  menu,
  middleOf,
  nextFrames,
  picture,
  screenshot,
  select,
  settle,
  viewport,
  WAIT,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';

const open = setUpServedApp();
const tab = (page, name) => page.locator('.dv-tab', { hasText: name });
const floating = (page) => page.locator('.dv-resize-container');

async function choose(page, title, name) {
  await menu(page, title).click();
  await page.getByRole('menuitem', { name }).click();
}

test('a floating widget is remembered, and the layout can be reset', SLOW, async () => {
  const { page, settingsPath } = await open();
  await button(page, 'Float Parameters').click();
  await expect
    .poll(() => existsSync(settingsPath) && readFileSync(settingsPath, 'utf8'), WAIT)
    .toMatch(/floatingGroups/);
  await page.reload();
  await floating(page).getByRole('combobox', { name: 'Preset' }).waitFor();
  await settle(page);
  await screenshot(page, 'floating');

  await choose(page, 'Workspace', 'Reset Layout');
  expect(await floating(page).count()).toBe(0);
  expect((await picture(page)).coverage).toBeGreaterThan(0.15);

  writeFileSync(settingsPath, JSON.stringify({ version: 1, layout: { grid: 'damaged' } }));
  await page.reload();
  await select(page, 'Preset').waitFor();
  await viewport(page).first().waitFor();
});

test('widgets tab together, a hidden one does no work, and a closed one comes back', SLOW, async () => {
  const { page } = await open();
  const before = await picture(page);
  await viewport(page).evaluate((element) => {
    window.draws = 0;
    const gl = element.querySelector('canvas').getContext('webgl2');
    const draw = gl.drawElements.bind(gl);
    gl.drawElements = (...args) => (window.draws++, draw(...args));
  });
  const [from, to] = [await middleOf(tab(page, 'Parameters')), await middleOf(viewport(page))];
  await drag(page, from, [to[0] - from[0], to[1] - from[1]]);
  await viewport(page).waitFor({ state: 'hidden' });
  await nextFrames(page);
  await page.evaluate(() => (window.draws = 0));
  await choosePreset(page, 'marble');
  await expect.poll(() => field(page, 'Index η').inputValue(), WAIT).toBe('1.5');
  await idleFrames(page);
  expect(await page.evaluate(() => window.draws)).toBe(0);

  await tab(page, 'Point Cloud').click();
  const { color } = await picture(page);
  expect(await page.evaluate(() => window.draws)).toBeGreaterThan(0);
  expect(color[2] / color[0]).toBeGreaterThan((1.1 * before.color[2]) / before.color[0]);

  await tab(page, 'Point Cloud').locator('.dv-default-tab-action').click();
  await choose(page, 'View', 'Point Cloud');
  expect((await picture(page)).coverage).toBeGreaterThan(0.15);
});

test('a widget pops out into its own window, and returns when that closes', SLOW, async () => {
  const { page } = await open();
  await settle(page);
  const [popout] = await Promise.all([
    page.waitForEvent('popup'),
    button(page, 'Pop out Point Cloud').click(),
  ]);
  await viewport(popout).waitFor();
  expect((await picture(popout)).coverage).toBeGreaterThan(0.05);
  await popout.close({ runBeforeUnload: true });
  await viewport(page).waitFor();
  expect((await picture(page)).coverage).toBeGreaterThan(0.05);
});
