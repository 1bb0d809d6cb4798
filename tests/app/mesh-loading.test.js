import { expect, test } from 'vitest';
import { alerts, button, drop, picture, settle, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { quickSession, scratchFile } from '../support/files';
import { sheetObj } from '../support/meshes';

const open = setUpServedApp();

test("a scene's mesh shows its progress, can be cancelled, and can be loaded after all", SLOW, async () => {
  const path = scratchFile('sheet.obj', sheetObj(320));
  const session = quickSession({
    geometry: { shape: 'box' },
    camera: { position: [0, 0, 2.5], fov: 30 },
    world: {
      materials: [{ name: 'Lamp', kind: 'matte', emission: [1, 1, 1] }],
      objects: [{ name: 'Sheet', shape: { kind: 'mesh', path } }],
    },
  });
  const { page } = await open([session], { width: 1000, height: 460 });
  await page.getByRole('listbox', { name: 'Outliner' }).waitFor();
  const building = page.getByRole('progressbar', { name: 'Building the BVH of sheet.obj' });
  const objects = () => page.getByRole('listbox').getByRole('option').allTextContents();
  // The click is made in the page, since the BVH may be finished before one from outside arrives.
  const cancelAt = (selector) =>
    page.waitForFunction((wanted) => {
      const bar = document.querySelector(wanted);
      bar?.nextElementSibling.click();
      return bar?.nextElementSibling.textContent === 'Cancel';
    }, selector);

  await cancelAt('progress[aria-label$="sheet.obj"]');
  await expect.poll(() => page.getByText('1 mesh not loaded').count(), WAIT).toBe(1);
  await expect(picture(page)).rejects.toThrow('The picture is black.');

  const progressed = page.waitForFunction(
    () => document.querySelector('progress[aria-label^="Building"]')?.value > 0,
  );
  await button(page, 'Load').click();
  await progressed;
  await building.waitFor({ state: 'detached' });
  expect((await picture(page)).coverage).toBeGreaterThan(0.15);
  expect(await page.getByText('not loaded').count()).toBe(0);

  const before = await objects();
  await Promise.all([
    cancelAt('progress[aria-label$="added.obj"]'),
    drop(page, scratchFile('added.obj', sheetObj(300))),
  ]);
  await settle(page);
  expect([await objects(), await page.getByText('not loaded').count()]).toEqual([before, 0]);
  expect(await alerts(page).count()).toBe(0);
});

test('a mesh that is opened again while its BVH is being built still gets its picture', SLOW, async () => {
  const path = scratchFile('sheet.obj', sheetObj(330));
  const cloud = { points: 2000, samples: 1, singleScattering: true };
  const session = quickSession({
    geometry: { path, name: 'sheet.obj' },
    light: { theta: 20, phi: 0 },
    cloud,
  });
  const { page } = await open([session], { width: 1000, height: 460 });
  await page.locator('progress').first().waitFor();
  await drop(page, path);
  expect((await picture(page)).coverage).toBeGreaterThan(0.1);
});
