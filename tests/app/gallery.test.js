import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'jpeg-js';
import { expect, test } from 'vitest';
import { GALLERY } from '../../core/gallery';
import { alerts, button, command, field, nextFrames, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { quickSession, ROOT, scratchFolder } from '../support/files';
import { currentWorkspace, widget } from '../support/layouts';
import { MAKES_PICTURES, PICTURE_TIMEOUT, takePicture } from '../support/manual';

const open = setUpServedApp();

/** A view is given this size in CSS pixels, and has fewer device pixels. */
const VIEW = { width: 640, height: 400 };
const WINDOW = { width: 1280, height: 560, deviceScaleFactor: MAKES_PICTURES ? 0.6 : 0.2 };
const PLOTS = { 'fitted-model': '.pencil' };

/** A noisy preview is this near to its finished picture, and a wrong object, material or light is not. */
const MAX_DISTANCE = 12;
const GRID = 4;

/** The mean red, green and blue of each of a JPEG's GRID × GRID cells. */
function cellsOf(jpeg) {
  const { width, height, data } = decode(jpeg);
  const sums = Array(3 * GRID ** 2).fill(0);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [x, y] = [(pixel % width) / width, Math.floor(pixel / width) / height].map((each) =>
      Math.floor(GRID * each),
    );
    for (const c of [0, 1, 2]) sums[3 * (GRID * y + x) + c] += data[4 * pixel + c];
  }
  return sums.map((sum) => (sum * GRID ** 2) / (width * height));
}

/** The RMS difference of two pictures' cells, in 8-bit levels. */
function distanceOf(...jpegs) {
  const [a, b] = jpegs.map(cellsOf);
  return Math.hypot(...a.map((value, k) => value - b[k])) / Math.sqrt(a.length);
}

/** Resizes the window until a view has the size of a thumbnail. The view may take only a part of each change. */
async function fitView(page, view) {
  for (let step = 0; step < 12; step++) {
    await nextFrames(page, 2);
    const [box, size] = [await view.boundingBox(), page.viewportSize()];
    const [width, height] = ['width', 'height'].map((side) => Math.round(VIEW[side] - box[side]));
    if (Math.hypot(width, height) < 8) return;
    await page.setViewportSize({ width: size.width + width, height: size.height + height });
  }
}

async function openExample(page, title, answer) {
  await button(page, 'Gallery').click();
  await button(page, title).click();
  if (answer) await button(page, answer).click();
  await page.getByRole('note').filter({ hasText: title }).getByRole('button', { name: 'Dismiss' }).click();
}

test(
  'each example opens in its workspace and looks like its thumbnail',
  { ...SLOW, ...PICTURE_TIMEOUT },
  async () => {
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
      await fitView(page, view);
      await page.locator('.viewport-message').first().waitFor({ state: 'detached' });
      const [path, style] = [
        `renderer/thumbnails/${name}.jpg`,
        '.viewport > :not(canvas:first-child, .wipe) { display: none }',
      ];
      if (MAKES_PICTURES) await takePicture(page, path, { of: view, seconds: 22, style });
      const thumbnail = readFileSync(join(ROOT, path));
      const distance = async () => distanceOf(await view.screenshot({ type: 'jpeg', style }), thumbnail);
      await expect.poll(distance, { ...WAIT, message: name }).toBeLessThan(MAX_DISTANCE);
      expect(await alerts(page).allTextContents(), name).toEqual([]);
    }
  },
);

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
