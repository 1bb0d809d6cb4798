import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { button, command, downloaded, field, screenshot, select, settle, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cliJson } from '../support/cli';
import { quickSession } from '../support/files';
import { boxWithMaterial, flatPng, folderOf } from '../support/map-files';
import { expectRatio } from '../support/statistics';

const open = setUpServedApp();
const SIZE = { width: 1100, height: 760 };
const small = () => quickSession({ geometry: { shape: 'box' }, cloud: { points: 1000, samples: 1 } });
const numbersIn = async (page, name) =>
  (await field(dialogOf(page), name).inputValue(WAIT)).split(',').map(Number);
const dialogOf = (page) => page.getByRole('dialog', { name: 'Export the material' });
const expectLoss = (page, text) =>
  expect.poll(() => dialogOf(page).getByRole('status').textContent(), WAIT).toMatch(text);

async function openDialog(files) {
  const { page } = await open(files, SIZE);
  await settle(page);
  await command(page, 'Export Material');
  return page;
}

test("the dialog shows the command's values, the two edges and what is lost", SLOW, async () => {
  const page = await openDialog([small()]);
  const { versions, text } = await cliJson(['export', '--to', 'blender']);
  await expectLoss(page, /^Blender Cycles will show the reference's total and width, but/);
  for (const [index, { fields }] of versions.entries()) {
    await select(page, 'Version').selectOption(String(index));
    expectRatio(await numbersIn(page, 'Radius'), fields.Radius, 1e-5);
    expect(await field(page, 'Method').inputValue()).toBe(
      index === 0 ? 'Random Walk (Fixed Radius)' : 'Random Walk',
    );
  }
  await screenshot(page, 'export-material');
  expect(readFileSync(await downloaded(page, () => button(page, 'Save…').click()), 'utf8')).toBe(text);

  await button(page, 'Copy Color').click();
  await field(page, 'Scene unit').fill('');
  await field(page, 'Scene unit').press('Control+v');
  expect(await field(page, 'Scene unit').inputValue()).toBe(await field(page, 'Color').inputValue());
  await type(page, 'Scene unit', '1 cm');
  expectRatio(
    await numbersIn(page, 'Radius'),
    versions.at(-1).fields.Radius.map((value) => 100 * value),
    1e-5,
  );

  await select(page, 'For').selectOption('pbrt');
  await expectLoss(page, /too (bright|dark|wide|narrow) in .* beam diffusion/);
  const strips = ['Reference', 'Predicted'].map((name) =>
    page.getByRole('img', { name: `${name} shadow edge` }),
  );
  const [reference, predicted] = await Promise.all(strips.map((strip) => strip.getAttribute('style')));
  expect(predicted).not.toBe(reference);
});

test("a look that is typed as Unity's is carried to Unreal, and undo takes it back", SLOW, async () => {
  const page = await openDialog([small()]);
  await select(page, 'For').selectOption('unity');
  const before = await numbersIn(page, 'Base Color');
  await button(page, 'From a renderer').click();
  for (const [channel, base, distance] of [
    ['red', 0.4, 0.5],
    ['green', 0.8, 1],
    ['blue', 0.6, 0.7],
  ]) {
    await type(page, `Base Color ${channel}`, String(base));
    await type(page, `Scattering Color ${channel}`, String(distance));
  }
  await type(dialogOf(page), 'Multiplier', '3');
  await screenshot(page, 'export-material-typed');
  await button(page, 'Use as Material').click();
  await button(page, 'Copy Base Color').waitFor(WAIT);
  expectRatio(await numbersIn(page, 'Base Color'), [0.4, 0.8, 0.6], 0.002);
  expectRatio(
    [...(await numbersIn(page, 'Scattering Color')), ...(await numbersIn(page, 'Multiplier'))],
    [0.5, 1, 0.7, 3],
    0.02,
  );
  await select(page, 'For').selectOption('unreal');
  expectRatio(await numbersIn(page, 'Surface Albedo'), [0.1329, 0.6038, 0.3185], 0.003);

  await button(page, 'Close').click();
  await page.keyboard.press('Control+z');
  await command(page, 'Export Material');
  await select(page, 'For').selectOption('unity');
  expect(await numbersIn(page, 'Base Color')).toEqual(before);
});

test("a mesh's own map is saved beside the export that names it", SLOW, async () => {
  const at = folderOf({ ...boxWithMaterial('map_Kd skin.png'), 'skin.png': flatPng([200, 150, 120]) });
  const page = await openDialog([
    quickSession({
      geometry: { path: at('box.obj'), name: 'box.obj' },
      maps: { color: 'auto' },
      cloud: { points: 1000, samples: 1 },
    }),
  ]);
  await select(page, 'For').selectOption('openpbr');
  await expectLoss(page, /OpenPBR.*Save the map beside the export, as translucent-color\.png/);
  expect(await field(page, 'The exported material').inputValue()).toContain('value="translucent-color.png"');
  const saved = await downloaded(page, () => button(page, 'Save Map…').click());
  expect([saved.endsWith('translucent-color.png'), ...decode(readFileSync(saved)).data.slice(0, 3)]).toEqual([
    true,
    200,
    150,
    120,
  ]);
});
