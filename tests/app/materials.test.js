import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { presetMaterial, PRESETS } from '../../core/optics/material';
import { fitSkin } from '../../core/skin/fit';
import {
  alerts,
  button,
  choosePreset,
  command,
  expectEachToChange,
  field,
  presetShown,
  screenshot,
  select,
  settle,
  tab,
  type,
  WAIT,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { fixture, quickSession, readJson, scratchFolder } from '../support/files';
import { expectRatio } from '../support/statistics';

const serve = setUpServedApp();
const [LIGHT] = readJson(fixture('skin-mcml.json')).cases;
const SPHERE = { geometry: { shape: 'sphere' } };
const valueIn = (within, name) => field(within, name).inputValue();

async function saved(page, path) {
  await expect.poll(() => page.title(), WAIT).toMatch(/^•/);
  await page.keyboard.press('Control+s');
  await expect.poll(() => page.title(), WAIT).not.toMatch(/^•/);
  return readJson(path);
}

test('--skin gives the spectral profile, and says how far off its medium is', async () => {
  const flags = ['profile', '--reference', '--skin', '0.01,1%', '--bin-width', 0.2, '--photons', '200k'];
  const { curves, skin, warnings } = await cliJson(flags);
  expectRatio(curves.reference.total, LIGHT.total, 0.02);
  expectRatio(curves.reference.value.slice(0, 3).flat(), LIGHT.reflectance.slice(0, 3).flat(), 0.04);
  expect([curves.reference.photons, warnings]).toEqual([200_000, []]);
  const { material, profileError } = fitSkin(LIGHT);
  expect(skin).toMatchObject({ ...material.skin, medium: { sigmaA: material.sigmaA }, profileError });
});

test('--skin is refused with a reason, and other flags change its medium with a warning', SLOW, async () => {
  const exported = (...flags) => cli(['export', '--to', 'pbrt', ...flags]);
  for (const [flags, message] of [
    [['0.1'], /--skin: write '0.1' as MELANIN,BLOOD/],
    [['0.1,0.1,0.1,0.1'], /--skin: write/],
    [['0.1,2'], /--skin: Blood: 2 is outside the range 0 to 1/],
    [['0.1,0.1,'], /--skin: Eumelanin: '' is not a number/],
    [['0.1,0.1', '--preset', 'apple'], /cannot be used with/],
  ]) {
    const { code, stderr } = await exported('--skin', ...flags);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  }
  expect((await exported('--skin', '1,1,0')).stderr).toMatch(/^skin: .* off by \d+% in red/);
  const { values, skin, warnings } = await cliJson(['export', '--to', 'pbrt', '--skin', '0,0', '--ior', 1.3]);
  expect([values.eta, skin, warnings]).toEqual([1.3, undefined, [expect.stringMatching(/^--skin: /)]]);
});

test('thick skin in white light has its colour, by the reference model and by the walk', SLOW, async () => {
  const out = join(scratchFolder(), 'skin.pfm');
  const picture = [
    '--geometry',
    'sphere',
    '--scale',
    300,
    '--environment',
    'white',
    '--surface',
    'none',
    '--size',
    '16x16',
    '--fov',
    2,
  ];
  for (const view of [
    ['--model', 'reference', '--photons', '100k', '--points', 3000],
    ['--view', 'random-walk', '--spp', 256],
  ]) {
    const { skin } = await cliJson(['render', '--skin', '0.01,0.01', ...picture, ...view, '--out', out]);
    const { linear } = readPfm(out);
    const mean = [0, 1, 2].map(
      (c) => linear.reduce((sum, value, at) => sum + (at % 4 === c ? value : 0), 0) / 256,
    );
    // Ft(0) is 35/36 at an index of 1.4.
    expectRatio(
      mean,
      LIGHT.total.map((total) => (total * 35) / 36),
      0.03,
    );
    expect(skin.profileError).toEqual(fitSkin(LIGHT).profileError);
  }
});

test("--preset takes the library's names, unless a preset of the user's has that name", SLOW, async () => {
  const home = scratchFolder();
  const etaOf = async (name) =>
    (await cliJson(['export', '--to', 'pbrt', '--preset', name], { BSSRDF_EXPLORER_HOME: home })).values.eta;
  expect([await etaOf('Regular Chocolate Milk'), await etaOf('pearl')]).toEqual([1.33, 1.68]);
  mkdirSync(join(home, 'config'), { recursive: true });
  const presets = [{ name: 'Pearl', material: presetMaterial('apple') }];
  writeFileSync(join(home, 'config', 'presets.json'), JSON.stringify({ version: 1, presets }));
  expect(await etaOf('pearl')).toBe(1.3);
});

test('the presets are searched and chosen from the keyboard', SLOW, async () => {
  const { page } = await serve([quickSession(SPHERE)], { width: 1000, height: 700 });
  const options = page.getByRole('listbox', { name: 'Presets' }).getByRole('option');
  await select(page, 'Preset').press('Enter');
  expect(await options.count()).toBe(PRESETS.length);
  expect(await options.and(page.getByRole('option', { selected: true })).textContent()).toMatch(
    /^Skin 2Jensen/,
  );
  await screenshot(page, 'presets');
  await page.keyboard.type('cheese');
  await page.keyboard.press('Enter');
  await page.getByText('Nothing matches.').waitFor();
  await page.keyboard.press('Escape');
  expect([await options.count(), await presetShown(page)]).toEqual([0, 'Skin 2']);

  await page.keyboard.type('soy');
  expect(await options.count()).toBe(2);
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  expect([await presetShown(page), await valueIn(page, 'Scattering σs blue')]).toEqual([
    'Regular soy milk',
    '1.469',
  ]);
  await page.keyboard.press('Control+z');
  expect(await presetShown(page)).toBe('Skin 2');

  for (const count of [PRESETS.length, 0, PRESETS.length]) {
    await select(page, 'Preset').click();
    expect(await options.count()).toBe(count);
  }
  await options.filter({ hasText: 'Espresso' }).click();
  expect(await presetShown(page)).toBe('Espresso');
});

test('skin follows its sliders, is traced in the pencil plot, and is saved', SLOW, async () => {
  const path = quickSession({ ...SPHERE, reference: { photons: 100_000 } });
  const { page } = await serve([path], { width: 1200, height: 900 });
  const swatch = () => page.getByRole('img', { name: 'Skin colour' }).getAttribute('style');
  const curve = () =>
    page.getByRole('img', { name: 'Reflectance spectrum' }).locator('[data-series]').getAttribute('d');
  await expectEachToChange(page, {
    skin: () => button(page, 'Skin').click(),
    tone: () => button(page, 'Skin tone 5').click(),
  });
  await screenshot(page, 'skin');
  const before = [await swatch(), await curve()];
  await page.getByRole('slider', { name: 'Melanin', exact: true }).fill('100');
  expect(await swatch()).not.toBe(before[0]);
  await expect.poll(curve, WAIT).not.toBe(before[1]);

  await button(page, 'Skin tone 3').click();
  await page.getByText(/off by 17% in red/).waitFor();
  await tab(page, 'Pencil');
  await page.getByText('100,000 photons in each channel').waitFor(WAIT);
  await button(page, 'R').click();
  const total = page.getByRole('table', { name: 'Ranking' }).getByRole('cell').first();
  await expect
    .poll(async () => Math.abs((await total.textContent()) / LIGHT.total[0] - 1), WAIT)
    .toBeLessThan(0.02);
  await screenshot(page, 'skin-pencil');
  expect((await saved(page, path)).material).toEqual(fitSkin(LIGHT).material);

  await button(page, 'Coefficients').click();
  expect(Number(await valueIn(page, 'Absorption σa red'))).toBe(fitSkin(LIGHT).material.sigmaA[0]);
  expect((await saved(page, path)).material.skin).toBeUndefined();
});

test('a Scene material takes a medium of its own, with undo', SLOW, async () => {
  const world = {
    materials: [{ name: 'Wax', kind: 'smooth' }],
    objects: [{ name: 'Ball', shape: { kind: 'sphere' } }],
    sharesLight: true,
  };
  const path = quickSession({ ...SPHERE, world });
  const { page } = await serve([path], { width: 1200, height: 900 });
  await page.getByRole('option', { name: 'Ball', exact: true }).click();
  const inspector = page.locator('details', { hasText: 'Inspector' });
  await select(inspector, 'Medium').selectOption('own');
  await expectEachToChange(page, { preset: () => choosePreset(page, 'apple', inspector) });
  await type(inspector, 'Anisotropy g', '0.5');
  const file = await saved(page, path);
  expect([file.material, file.world.materials[0].medium]).toEqual([
    presetMaterial('skin2'),
    { ...presetMaterial('apple'), g: 0.5 },
  ]);

  await button(inspector, 'Appearance').click();
  await type(inspector, 'Reflectance red', '0.25');
  await type(inspector, 'Index η', '1.6');
  expect([await valueIn(inspector, 'Reflectance red'), await valueIn(inspector, 'Index η')]).toEqual([
    '0.25',
    '1.6',
  ]);
  await type(inspector, 'Reflectance green', '1');
  expect(await alerts(page).textContent()).toMatch(/green reflectance must be below 1/);
  await button(inspector, 'Skin').click();
  await settle(page);
  await screenshot(page, 'own-medium');

  await select(inspector, 'Medium').selectOption('shared');
  expect(await select(inspector, 'Preset').count()).toBe(0);
  await command(page, 'undo');
  expect(await presetShown(inspector)).toBe('Spectral skin');
});
