/** docs/tour.md, step by step, from the keyboard alone. It also takes the manual's pictures. */
import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { expectAccessible } from '../support/accessibility';
import { button, downloaded, field, measureScreenshot, presetShown, select, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { readJson, scratchFolder } from '../support/files';
import { activate, choose, enter, press, reach, runCommand } from '../support/keyboard';
import { currentWorkspace, shownWidgets, widget } from '../support/layouts';
import { MAKES_PICTURES, PICTURE_TIMEOUT, takePicture } from '../support/manual';

const open = setUpServedApp();

/** The test has the smallest window that the workspaces must fit, and few pixels to render. */
const WINDOW = MAKES_PICTURES
  ? { width: 1440, height: 900 }
  : { width: 1280, height: 720, deviceScaleFactor: 0.25 };

const poll = (read) => expect.poll(read, WAIT);
const manualPicture = (page, name, options) => takePicture(page, `docs/images/${name}.jpg`, options);
const pictureOf = (page, title) => widget(page, title).getByRole('application');
const textOf = (page, name) => page.getByRole('status', { name, exact: true }).textContent();

/** The mean red, green and blue in the middle of a picture. */
async function colorOf(page, title) {
  const { x, y, width, height } = await pictureOf(page, title).boundingBox();
  const clip = { x: x + 0.4 * width, y: y + 0.35 * height, width: 0.2 * width, height: 0.3 * height };
  return measureScreenshot(await page.screenshot({ clip })).color;
}

const redOverBlue = (page, title) =>
  colorOf(page, title).then(
    ([red, , blue]) => red / blue,
    () => Number.NaN,
  );

/** A number from the row of a ranking, or NaN until it is known. */
async function rankedFigure(page, table, model, column) {
  const rows = page.getByRole('table', { name: table, exact: true }).getByRole('row');
  const row = rows.filter({ has: page.getByText(model, { exact: true }) });
  return Number.parseFloat(await row.getByRole('cell').nth(column).textContent());
}
const profileError = (page, model) => rankedFigure(page, 'Ranking', model, -1);

async function choosePreset(page, name) {
  await choose(page, 'Preset', name[0]);
  await select(page, 'Search the presets').waitFor();
  await page.keyboard.type(`${name.slice(1)}\n`);
  await poll(() => presetShown(page)).toBe(name);
}

async function switchTo(page, key, name) {
  await press(page, `Control+${key}`);
  await poll(() => currentWorkspace(page)).toBe(name);
}

async function openExample(page, title) {
  await press(page, 'Control+g');
  await activate(page, title);
  await page.getByRole('note').getByText(title).waitFor();
  await activate(page, 'Dismiss');
}

async function explore(page) {
  await poll(() => shownWidgets(page)).toEqual(['Parameters', 'Point Cloud', 'Pencil Plot', 'Compare']);
  await poll(() => textOf(page, 'Geometry')).toMatch(/^nautilus\.glb .* 100,000 points, (generated|from)/);
  expect(await presetShown(page)).toBe('Amber');
  await poll(() => redOverBlue(page, 'Point Cloud')).toBeGreaterThan(3);
  await poll(() => textOf(page, 'Difference')).toMatch(/^RMS error \d/);
  await poll(() => profileError(page, 'dipole')).toBeGreaterThan(20);
  await manualPicture(page, 'explore', { seconds: 180 });
  await manualPicture(page, 'pencil', { of: widget(page, 'Pencil Plot'), seconds: 0 });
  await expectAccessible(page, 'Explore');

  const scaleBar = () => pictureOf(page, 'Point Cloud').locator('.scale-bar').textContent();
  const [bar, error] = [await scaleBar(), await profileError(page, 'dipole')];
  await press(page, 'Control+e');
  await page.getByRole('dialog', { name: 'Export the Point-cloud picture' }).waitFor();
  await press(page, 'Escape');
  await reach(page, pictureOf(page, 'Point Cloud'));
  await press(page, 'ArrowLeft', 'Control+ArrowRight');
  expect(await field(page, 'Rotation').inputValue()).not.toBe('0');

  // One edit changes the picture, the plot and the truth.
  await choosePreset(page, 'Marble');
  await poll(() => redOverBlue(page, 'Point Cloud')).toBeLessThan(1.3);
  await poll(() => redOverBlue(page, 'Compare')).toBeLessThan(1.3);
  await poll(async () => Math.abs((await profileError(page, 'dipole')) - error)).toBeGreaterThan(1);
  await enter(page, 'Scale', '20 cm');
  await poll(scaleBar).not.toBe(bar);
  await choosePreset(page, 'Ketchup');
  await poll(() => profileError(page, 'dipole')).toBeGreaterThan(50);

  await choosePreset(page, 'Skin 1');
  await choose(page, 'Quantity', 'Fluence');
  await page.getByRole('table', { name: 'Energy balance' }).waitFor();
  await manualPicture(page, 'fluence', { of: widget(page, 'Pencil Plot'), seconds: 15 });
  await press(page, 'ArrowUp');
}

async function compare(page) {
  await press(page, 'Control+g');
  await manualPicture(page, 'gallery', { of: page.getByRole('dialog'), seconds: 2 });
  await expectAccessible(page, 'The gallery');
  await press(page, 'Escape');
  await openExample(page, 'Where the dipole fails');
  expect(await currentWorkspace(page)).toBe('Compare');
  await poll(() => rankedFigure(page, 'Errors of the models', 'dipole', 0)).toBeGreaterThan(10);
  await manualPicture(page, 'compare', { seconds: 100 });

  const wipe = page.getByRole('slider', { name: 'Wipe' });
  await reach(page, wipe);
  await press(page, 'ArrowRight');
  expect(await wipe.getAttribute('aria-valuenow')).toBe('52');
  await activate(page, 'Difference');
  await page.getByText('A darker by').waitFor();
  await expectAccessible(page, 'Compare');
}

async function write(page) {
  await openExample(page, 'Thickness makes the colour');
  await runCommand(page, 'new model');
  await poll(() => currentWorkspace(page)).toBe('Write');
  const name = (await select(page, 'File').locator(':checked').textContent()).split('.')[0];
  await poll(() => profileError(page, name)).toBeGreaterThan(0);
  const before = await profileError(page, name);

  await reach(page, field(page, 'Source'));
  await press(page, 'Control+End', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'Home');
  await page.keyboard.type('d *= 0.7\n');
  await poll(() => textOf(page, 'Compiler')).toMatch(/line \d+.*last good version/);
  await press(page, 'ArrowUp', 'End', ';');
  await poll(() => textOf(page, 'Compiler')).toMatch(/^It compiles/);
  await poll(async () => Math.abs((await profileError(page, name)) - before)).toBeGreaterThan(1);
  await widget(page, 'Error Map').getByText(`${name}: profile error`).waitFor();
  await manualPicture(page, 'editor', { seconds: 30 });
  await manualPicture(page, 'error-map', { of: widget(page, 'Error Map'), seconds: 0 });
  await expectAccessible(page, 'Write');
  await press(page, 'Escape', 'Tab');
}

async function look(page) {
  await runCommand(page, 'close selected model');
  await switchTo(page, 4, 'Look');
  await reach(page, page.getByRole('radio', { name: 'Amber' }));
  await press(page, 'ArrowRight');
  expect(await presetShown(page)).toBe('Jade');
  await poll(() => colorOf(page, 'Point Cloud').then(([red, green]) => green / red)).toBeGreaterThan(1.3);
  await manualPicture(page, 'look');
  await choose(page, 'View transform', 'AgX');
  expect(await select(page, 'View transform').inputValue()).toBe('agx');
  await expectAccessible(page, 'Look');

  await press(page, 'Control+e');
  for (const side of ['Width', 'Height']) await enter(page, side, '48');
  await reach(page, button(page, 'Export'));
  const png = readFileSync(await downloaded(page, () => press(page, 'Enter')));
  expect(decode(png).width).toBe(48);
  expect(measureScreenshot(png).coverage).toBeGreaterThan(0.2);

  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await press(page, 'Control+Shift+E');
  await page.getByText('import bpy').waitFor();
  await manualPicture(page, 'export', { of: page.getByRole('dialog') });
  await press(page, 'Escape');
}

async function scene(page) {
  await switchTo(page, 5, 'Scene');
  await reach(page, page.getByRole('listbox', { name: 'Outliner' }));
  await press(page, 'Home');
  await reach(page, pictureOf(page, 'Scene'));
  await manualPicture(page, 'scene', { seconds: 80 });
  await press(page, 'r', 'ArrowRight', 'f');
  const session = readJson(await downloaded(page, () => press(page, 'Control+s')));
  expect(session.world.objects[0].rotation.map(Math.abs)).toEqual([0, 15, 0]);
  expect(session).toMatchObject({ view: 'scene', viewTransform: 'agx' });
  await expectAccessible(page, 'Scene');

  await openExample(page, 'Translucency in real time');
  await poll(() => select(page, 'Renderer').inputValue()).toBe('hybrid');
  await manualPicture(page, 'hybrid', { of: widget(page, 'Scene') });
}

test('every step of the tour works from the keyboard', { ...SLOW, ...PICTURE_TIMEOUT }, async () => {
  const { page } = await open([], WINDOW, scratchFolder());
  for (const step of [explore, compare, write, look, scene]) await step(page);
});
