import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import {
  alerts,
  button,
  choosePreset,
  drop,
  field,
  menu,
  presetShown,
  screenshot,
  select,
  type,
  WAIT,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { quickSession, scratchFile } from '../support/files';
import { modelText } from '../support/models';
import { dipole } from '../support/optics';

const serve = setUpServedApp();
const valueIn = (page, name) => field(page, name).inputValue();
const shown = (page) => page.locator('.status-model').textContent();

/** These tests need no picture, and are quicker without one. */
async function open() {
  const app = await serve([quickSession()], { width: 900, height: 900 });
  await select(app.page, 'Lighting').waitFor();
  await button(app.page, 'Irradiance samples').click();
  await field(app.page, 'Multiplier').waitFor();
  return app;
}

test('numbers are typed with units, refused with a reason, slid and reset', async () => {
  const { page } = await open();
  await choosePreset(page, 'marble');
  expect(await valueIn(page, 'Index η')).toBe('1.5');

  await type(page, 'Scattering σs green', '15 /cm');
  expect(await valueIn(page, 'Scattering σs green')).toBe('1.5');
  expect(await presetShown(page)).toBe('Custom');
  await type(page, 'Anisotropy g', '2');
  expect(await alerts(page).textContent()).toMatch(/outside the range/);
  await field(page, 'Anisotropy g').press('Escape');
  await button(page, 'Reset Scattering σs').click();
  expect(await presetShown(page)).toBe('Marble');

  // The middle of a logarithmic slider from 0.01 to 100.
  await button(page, 'Move the channels of Scattering σs together').click();
  await page.getByRole('slider', { name: 'Scattering σs blue' }).fill('200');
  expect([await valueIn(page, 'Scattering σs blue'), await valueIn(page, 'Scattering σs red')]).toEqual([
    '1',
    '0.73',
  ]);

  await type(page, 'Absorption σa green', '0');
  await page.getByText('while σa is 0').waitFor();
});

test('a material is edited by its appearance', SLOW, async () => {
  const { page } = await open();
  await button(page, 'Appearance').click();
  expect(Number(await valueIn(page, 'Reflectance red'))).toBeCloseTo(
    dipole(presetMaterial('skin2'), 0).within(1e6),
    3,
  );

  await type(page, 'Reflectance red', '40%');
  await type(page, 'Diffuse mean free path red', '0.3 cm');
  await type(page, 'Index η', '1.5');
  await expect.poll(() => valueIn(page, 'Index η'), WAIT).toBe('1.5');
  await screenshot(page, 'appearance');
  await type(page, 'Reflectance green', '3');
  expect(await alerts(page).textContent()).toMatch(/green reflectance runs from 0 to 1/);

  await button(page, 'Coefficients').click();
  const [sigmaA, sigmaS] = [
    Number(await valueIn(page, 'Absorption σa red')),
    Number(await valueIn(page, 'Scattering σs red')),
  ];
  expect(dipole({ sigmaA: [sigmaA], sigmaS: [sigmaS], g: 0, ior: 1.5 }, 0).within(1e6)).toBeCloseTo(0.4, 3);
  expect(1 / Math.sqrt(3 * sigmaA * (sigmaA + sigmaS))).toBeCloseTo(3, 2);
});

test('a dropped model brings its controls, and says why it cannot be inverted', SLOW, async () => {
  const { page } = await open();
  const sections =
    '::begin parameters\nfloat Width 0.1 10 2\nbool Enabled 1\ncolor Tint 0.8 0.5 0.25\n::end parameters';
  await drop(
    page,
    scratchFile('mine.bssrdf', modelText('return Enabled ? Tint * Width : vec3(0);', { sections })),
  );
  expect(await valueIn(page, 'Width')).toBe('2');
  expect(await valueIn(page, 'Tint green')).toBe('0.5');
  await page.getByRole('checkbox', { name: 'Enabled' }).uncheck();
  await button(page, 'Reset Enabled').click();
  expect(await page.getByRole('checkbox', { name: 'Enabled' }).isChecked()).toBe(true);
  expect(await button(page, 'Appearance').isDisabled()).toBe(true);
  await page.getByText('mine.bssrdf has no DiffuseReflectance').waitFor();
});

test('models are selected, disabled, soloed and closed, and may have their own material', SLOW, async () => {
  const { page } = await open();
  await button(page, 'better-dipole').click();
  expect(await shown(page)).toBe('better-dipole');
  await page.getByRole('checkbox', { name: 'For better-dipole only' }).check();
  await choosePreset(page, 'apple');
  await button(page, 'dipole').click();
  expect(await presetShown(page)).toBe('Skin 2');

  await button(page, 'Close beam-diffusion').click();
  await button(page, 'Enable dipole').click();
  expect(await shown(page)).toBe('better-dipole');
  await button(page, 'Solo dipole').click();
  expect(await shown(page)).toBe('dipole');
  await button(page, 'Close dipole').click();
  expect(await shown(page)).toBe('better-dipole');
  expect(await presetShown(page)).toBe('Apple');

  await menu(page, 'Model').click();
  await page.getByRole('menuitem', { name: 'Load Bundled Models' }).click();
  await button(page, 'dipole').waitFor();
});
