import { expect, test } from 'vitest';
import { button, drop, field, screenshot, tab, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cliJson } from '../support/cli';
import { fixture } from '../support/files';

const open = setUpServedApp();

test("a file's real size is offered as the scale, which changes only on request", SLOW, async () => {
  const { page } = await open();
  const scale = () => field(page, 'Scale').inputValue();
  const [offer, reminder] = [
    button(page, 'Set the scale to 300 mm'),
    button(page, "Use the file's size, 300 mm"),
  ];
  await drop(page, fixture('usd/stage.usdz'));
  await offer.waitFor(WAIT);
  await reminder.scrollIntoViewIfNeeded();
  await screenshot(page, 'real-size');
  expect(await scale()).toBe('30');

  await offer.click();
  await expect.poll(scale, WAIT).toBe('300');
  expect([await offer.count(), await reminder.count()]).toEqual([0, 0]);
  await type(page, 'Scale', '50');
  await reminder.click();
  await expect.poll(scale, WAIT).toBe('300');

  // The wedges span 6.328 m in Blender.
  await tab(page, 'Scene');
  await drop(page, fixture('fbx/wedges.fbx'));
  await button(page, 'Set the scale to 6328 mm').waitFor(WAIT);
});

test('info gives the real size of a file that states its unit', async () => {
  expect(await cliJson(['info', fixture('fbx/wedges.fbx')])).toMatchObject({
    triangles: 8,
    mmPerUnit: 10,
    realSize: expect.closeTo(6328, 0),
  });
});
