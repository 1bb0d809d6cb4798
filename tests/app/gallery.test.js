import { expect, test } from 'vitest';
import { GALLERY } from '../../core/gallery';
import { button, command, field, measureScreenshot, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { quickSession, scratchFolder } from '../support/files';
import { currentWorkspace, widget } from '../support/layouts';
import { MAKES_PICTURES, PICTURE_TIMEOUT, takePicture } from '../support/manual';

const open = setUpServedApp();

/** Half a device pixel for each CSS pixel gives thumbnails of about 420 pixels, which render quickly. */
const WINDOW = { width: 1180, height: 640, deviceScaleFactor: MAKES_PICTURES ? 0.5 : 0.25 };
const PLOTS = { 'strong-absorption': '.pencil', 'fitted-model': '.error-map' };

async function openExample(page, title, answer) {
  await button(page, 'Gallery').click();
  await button(page, title).click();
  if (answer) await button(page, answer).click();
  await page.getByRole('note').filter({ hasText: title }).getByRole('button', { name: 'Dismiss' }).click();
}

test('each example opens in its workspace with a picture', { ...SLOW, ...PICTURE_TIMEOUT }, async () => {
  const { page } = await open([quickSession()], WINDOW, scratchFolder());
  await expect.poll(() => page.title(), WAIT).toContain('quick.bsx');
  await button(page, 'Gallery').click();
  const widths = () =>
    page.locator('.example img').evaluateAll((all) => all.map((each) => each.naturalWidth > 200));
  if (!MAKES_PICTURES) await expect.poll(widths, WAIT).toEqual(GALLERY.map(() => true));
  await page.keyboard.press('Escape');

  for (const { name, title, workspace } of GALLERY) {
    await openExample(page, title);
    expect(await currentWorkspace(page)).toBe(workspace);
    const view = page.locator(PLOTS[name] ?? '.viewport').first();
    await page.locator('.viewport-message').first().waitFor({ state: 'detached' });
    const coverage = async () => measureScreenshot(await view.screenshot()).coverage;
    await expect.poll(coverage, { ...WAIT, message: name }).toBeGreaterThan(0.05);
    const style = '.viewport > :not(canvas:first-child, .wipe) { display: none }';
    await takePicture(page, `renderer/thumbnails/${name}.jpg`, { of: view, seconds: 60, style });
  }
});

test("an example keeps the user's own model, and undo brings the rest back", SLOW, async () => {
  const { page } = await open([quickSession({ scale: 77 })], WINDOW, scratchFolder());
  await expect.poll(() => page.title(), WAIT).toContain('quick.bsx');
  await type(page, 'Anisotropy g', '0.3');
  await command(page, 'new model');
  const own = await page.getByRole('combobox', { name: 'File' }).locator(':checked').textContent();
  await openExample(page, 'Absorption breaks diffusion', "Don't save");
  expect(await page.title()).not.toContain('quick.bsx');
  expect(await field(page, 'Scale').inputValue()).toBe('50');
  await widget(page, 'Parameters')
    .getByRole('button', { name: own.split('.')[0], exact: true })
    .waitFor();
  await page.keyboard.press('Control+z');
  await expect.poll(() => field(page, 'Scale').inputValue(), WAIT).toBe('77');
  expect(await field(page, 'Anisotropy g').inputValue()).toBe('0.3');
});
