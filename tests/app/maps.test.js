import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  alerts,
  button,
  downloaded,
  drop,
  field,
  geometryStatus,
  picture,
  screenshot,
  select,
  settle,
  tab,
  WAIT,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { quickSession } from '../support/files';
import { cubeFile } from '../support/gltf-json';
import { boxWithMaterial, flatPng, folderOf, mappedBoxObj } from '../support/map-files';
import { boxObj } from '../support/meshes';

// Without the picker's API the page uses a file input, which a test can fill.
const open = setUpServedApp('delete window.showOpenFilePicker');
const SIZE = { width: 1000, height: 420 };
const [GREEN, BLUE] = [flatPng([40, 220, 40]), flatPng([40, 40, 220], 8)];
const small = (settings, path) =>
  quickSession({ geometry: { shape: 'box' }, cloud: { points: 1000, samples: 1 }, ...settings }, path);
const fileAt = (path) => ({ path, name: path });

const about = (page, map) => page.getByRole('status', { name: `About the ${map}` }).last();
const expectAbout = (page, map, text) =>
  expect.poll(() => about(page, map).textContent(), WAIT).toMatch(text);

async function expectHue(page, hue) {
  const shown = async () => {
    const { color } = await picture(page);
    return ['red', 'green', 'blue'][color.indexOf(Math.max(...color))];
  };
  await expect.poll(shown, { ...WAIT, timeout: 60_000 }).toBe(hue);
}

test('a mesh shows its own map or the one dropped with it, and undo brings each back', SLOW, async () => {
  const at = folderOf({
    ...boxWithMaterial('map_Kd textures\\skin.png\nmap_Ks shine.png'),
    'skin.png': GREEN,
    'shine.png': BLUE,
    'head.obj': mappedBoxObj(),
    'head_diffuse.png': BLUE,
  });
  const { page } = await open([small()], SIZE);
  await settle(page);
  await drop(page, ...['skin.png', 'box.obj', 'box.mtl', 'shine.png'].map(at));
  await expectHue(page, 'green');
  await drop(page, at('head.obj'), at('head_diffuse.png'));
  await expectHue(page, 'blue');
  await expectAbout(page, 'colour map', '8 × 8');
  await button(page, 'A bust, 400 mm').waitFor(WAIT);
  expect(await page.getByRole('dialog').count()).toBe(0);
  await button(page, 'A bust, 400 mm').click();
  await expect.poll(() => page.locator('.notice').count(), WAIT).toBe(0);
  expect(await field(page, 'Scale').inputValue()).toBe('400');
  await page.keyboard.press('Control+z');

  await button(page, 'Clear the colour map').click();
  await expectHue(page, 'red');
  await page.keyboard.press('Control+z');
  await expectAbout(page, 'colour map', '8 × 8');
  await page.keyboard.press('Control+z');
  await expectHue(page, 'green');
  expect(await select(page, 'Colour map').inputValue()).toBe('auto');
});

test('the app asks what dropped images are, and says where a map cannot show', SLOW, async () => {
  const at = folderOf({
    'bare.obj': boxObj([1, 1, 1]),
    'a.1001.png': GREEN,
    'a.1002.png': BLUE,
    'broken_normal.png': BLUE.subarray(0, 40),
    'a_nrm.png': flatPng([128, 128, 255]),
  });
  const { page } = await open([small(), at('bare.obj')], SIZE);
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/^bare/);
  await drop(page, ...['a.1002.png', 'a.1001.png', 'a_nrm.png'].map(at));
  expect(await select(page, 'a_nrm.png').inputValue()).toBe('normal');
  await select(page, 'a.1001.png').selectOption('Colour map');
  await screenshot(page, 'image-purposes');
  await select(page, 'a.1001.png').press('Enter');
  await expectAbout(page, 'colour map', '8 × 8, 2 UDIM tiles');
  await page
    .getByText('bare.obj: it has no texture coordinates, so the colour map a.1001.png is left out')
    .waitFor();
  await expectHue(page, 'red');

  await drop(page, at('broken_normal.png'));
  await button(page, 'Use').click();
  await expect
    .poll(() => alerts(page).allTextContents(), WAIT)
    .toEqual([expect.stringMatching(/^broken_normal\.png: it is cut short/)]);
  await expectAbout(page, 'normal map', '4 × 4');

  await button(page, 'Add a coat').click();
  expect(await select(page, 'Coat').inputValue()).toMatch(/ggx/);
  const saved = JSON.parse(
    readFileSync(await downloaded(page, () => page.keyboard.press('Control+Shift+s')), 'utf8'),
  );
  expect(saved.maps).toEqual({ color: fileAt('a.1001.png'), normal: fileAt('a_nrm.png') });
});

test("a session's missing map can be located, and an edited one is read again", SLOW, async () => {
  const at = folderOf({
    'box.obj': mappedBoxObj(),
    'found.png': GREEN,
    'r.1002.png': GREEN,
    'blue.png': BLUE,
    'm.png': GREEN,
  });
  const maps = {
    color: fileAt('gone.png'),
    roughness: fileAt('r.<UDIM>.png'),
    meanFreePath: fileAt('m.png'),
  };
  const { page } = await open([small({ geometry: fileAt('box.obj'), maps }, at('a.bsx'))], SIZE);
  await expectHue(page, 'red');
  expect(await alerts(page).allTextContents()).toEqual([expect.stringMatching(/^gone\.png is missing/)]);
  await expectAbout(page, 'roughness map', '1 UDIM tile');

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Locate…').click()]);
  await chooser.setFiles(at('found.png'));
  await expectHue(page, 'green');

  copyFileSync(at('blue.png'), at('m.png'));
  await expectAbout(page, 'mean free path map', '8 × 8');
  writeFileSync(at('m.png'), BLUE.subarray(0, 40));
  await expect
    .poll(() => alerts(page).allTextContents(), WAIT)
    .toEqual([expect.stringMatching(/^m\.png: it is cut short/)]);
  await expectAbout(page, 'mean free path map', '8 × 8');
});

test("in the Scene, a translucent material takes its mesh's own maps", SLOW, async () => {
  const at = folderOf({ ...boxWithMaterial('map_Kd skin.png'), 'skin.png': GREEN });
  const { page } = await open([small()], SIZE);
  await tab(page, 'Scene');
  const inspector = page.locator('.section', { hasText: 'Inspector' });
  await drop(page, ...['box.obj', 'box.mtl', 'skin.png'].map(at));
  await expect.poll(() => about(inspector, 'colour map').textContent(), WAIT).toBe('4 × 4');

  await drop(page, cubeFile({ materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }] }));
  await select(inspector, 'Colour map').waitFor({ state: 'detached' });
  await select(inspector, 'Kind').selectOption('smooth');
  await expect.poll(() => about(inspector, 'colour map').textContent(), WAIT).toBe('2 × 2');
});
