import { expect, test } from 'vitest';
import { button, field, menu, presetShown, select, settle, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';

const open = setUpServedApp();
const hasFocus = (locator) => locator.evaluate((element) => element === element.ownerDocument.activeElement);
const expectFocusOn = (locator) => expect.poll(() => hasFocus(locator), WAIT).toBe(true);
const expectGone = (locator) => expect.poll(() => locator.count(), WAIT).toBe(0);
const tooltip = (page) => page.getByRole('tooltip');

async function expectHelpOnHoverAndFocus(page) {
  const slider = page.getByRole('slider', { name: 'Index η' });
  const help = await slider.getAttribute('aria-description');
  await page.getByText('Index η', { exact: true }).hover();
  expect(await tooltip(page).textContent()).toBe(help);
  await page.keyboard.press('Escape');
  await expectGone(tooltip(page));

  await field(page, 'Index η').click();
  expect(await tooltip(page).count()).toBe(0);
  await page.keyboard.press('Shift+Tab');
  expect(await tooltip(page).textContent()).toBe(help);
  const control = await slider.boundingBox();
  const gap = async () => {
    const box = await tooltip(page).boundingBox();
    return Math.max(box.y - control.y - control.height, control.y - box.y - box.height);
  };
  await expect.poll(gap, WAIT).toBeCloseTo(4, -0.5);
  await page.keyboard.press('ArrowRight');
  await expectGone(tooltip(page));
}

test('menus and dialogs work from the keyboard, and give the focus back', SLOW, async () => {
  const { page } = await open();
  await settle(page);
  await type(page, 'Index η', '1.25');
  await menu(page, 'File').press('ArrowLeft');
  await expectFocusOn(menu(page, 'Help'));
  await page.keyboard.press('Enter');
  await expectFocusOn(page.getByRole('menuitem', { name: 'Command Palette…' }));
  await page.keyboard.press('ArrowDown');
  await expect.poll(() => tooltip(page).textContent(), WAIT).toBe('This list');
  await page.keyboard.press('Escape');
  await expectFocusOn(menu(page, 'Help'));

  await page.keyboard.press('ArrowDown');
  await expectFocusOn(page.getByRole('menuitem', { name: 'Command Palette…' }));
  await page.keyboard.press('Enter');
  await expectFocusOn(select(page, 'Command'));
  await page.keyboard.type('material as preset');
  await page.keyboard.press('Enter');
  await expectFocusOn(field(page, 'Name'));
  // Undo belongs to the text while a dialog is open, and a stray click keeps what was typed.
  await page.keyboard.press('Control+z');
  await page.keyboard.type('Mine');
  await page.mouse.click(5, 300);
  expect(await field(page, 'Name').inputValue()).toBe('Mine');
  await button(page, 'Cancel').press('Tab');
  await expectFocusOn(field(page, 'Name'));
  await page.keyboard.press('Escape');
  await expectFocusOn(menu(page, 'Help'));
  expect(await field(page, 'Index η').inputValue()).toBe('1.25');

  await field(page, 'Index η').press('F1');
  await page.getByRole('dialog').waitFor();
  await page.mouse.click(5, 300);
  await expectGone(page.getByRole('dialog'));
  await expectHelpOnHoverAndFocus(page);
});

test('widgets are reached, shown, resized and closed from the keyboard', async () => {
  const { page } = await open();
  const tab = (name) => page.getByRole('tab', { name, exact: true });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await expect.poll(() => page.title(), WAIT).toContain('quick.bsx');
  await field(page, 'Index η').press('F6');
  await expectFocusOn(tab('Point Cloud'));
  await press('End', 'Enter');
  await page.getByRole('textbox', { name: 'Source' }).waitFor();
  await press('Delete');
  await expectGone(tab('Editor'));
  await expectFocusOn(tab('BRDF'));

  await press('Shift+F6');
  await expectFocusOn(tab('Parameters'));
  const width = async () => (await page.getByRole('region', { name: 'Parameters' }).boundingBox()).width;
  const before = await width();
  await press('Shift+ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowLeft');
  expect(await width()).toBe(before + 40);
});

test('help and the presets work in a popped-out window', SLOW, async () => {
  const { page } = await open();
  await settle(page);
  const [popout] = await Promise.all([
    page.waitForEvent('popup'),
    button(page, 'Pop out Parameters').click(),
  ]);
  await expectHelpOnHoverAndFocus(popout);

  const [presets, list] = [select(popout, 'Preset'), popout.getByRole('dialog', { name: 'Presets' })];
  await presets.click();
  await expectFocusOn(select(popout, 'Search the presets'));
  await popout.keyboard.press('Escape');
  await expectGone(list);
  await expectFocusOn(presets);

  await presets.click();
  await list.waitFor();
  await popout.mouse.click(2, 2);
  await expectGone(list);

  await presets.press('m');
  await expectFocusOn(select(popout, 'Search the presets'));
  await popout.keyboard.type('arble');
  await popout.keyboard.press('Enter');
  expect([await presetShown(popout), await hasFocus(presets)]).toEqual(['Marble', true]);
});
