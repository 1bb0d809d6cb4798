import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { readRun } from '../../electron/formats/images/runs';
import {
  alerts,
  button,
  check,
  command,
  downloaded,
  drag,
  drop,
  expectEachToChange,
  field,
  geometryStatus,
  measureScreenshot,
  middleOf,
  picture,
  presetShown,
  screenshot,
  select,
  settle,
  tab,
  type,
  viewport,
  WAIT,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cliJson, readPfm } from '../support/cli';
import { quickSession, readJson, scratchFile } from '../support/files';
import { boxObj } from '../support/meshes';
import { brdfText, modelText } from '../support/models';
import { relativeRms } from '../support/pictures';

const open = setUpServedApp();
const valueOf = (page, name) => expect.poll(() => field(page, name).inputValue(), WAIT);
const isEdited = async (page) => (await page.title()).startsWith('•');

test('every edit is undone and redone, a drag as one, and the marker follows', SLOW, async () => {
  const { page } = await open([quickSession()]);
  const first = await picture(page);
  expect(await page.title()).toBe('quick.bsx – BSSRDF Explorer');
  await drag(page, await middleOf(viewport(page)), [90, 30]);
  await type(page, 'Scale', '80');
  await select(page, 'Lighting').selectOption('filtered');
  await button(page, 'Close dipole').click();
  await drop(page, scratchFile('box.obj', boxObj([1, 1, 1])));
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/^box.*(generated|from the cache)$/);
  const last = await picture(page);
  expect(await isEdited(page)).toBe(true);

  for (const [keys, expected, geometry] of [
    ['Control+z', first, /^flame/],
    ['Control+Shift+z', last, /^box/],
  ]) {
    for (let step = 0; step < 5; step++) await page.keyboard.press(keys);
    await expect.poll(() => geometryStatus(page), WAIT).toMatch(geometry);
    await expect.poll(async () => Buffer.compare((await picture(page)).data, expected.data), WAIT).toBe(0);
    expect(await isEdited(page)).toBe(expected === last);
  }

  await command(page, 'new session');
  await button(page.getByRole('dialog'), 'Cancel').click();
  await valueOf(page, 'Scale').toBe('80');
});

test('render draws a saved session as each widget exports it', SLOW, async () => {
  const model = scratchFile(
    'mine.bssrdf',
    modelText('return Tint * exp(-distance(Xi, Xo)) / 9;', {
      sections: '::begin parameters\ncolor Tint 1 1 1\n::end parameters',
    }),
  );
  const path = quickSession({
    geometry: { shape: 'box' },
    light: { theta: 50, phi: 10 },
    camera: { position: [1, 1, 2], target: [0, 0.1, 0], fov: 35 },
  });
  const { page } = await open([path, model], { width: 1000, height: 300 });
  await type(page, 'Tint green', '0.3');
  await select(page, 'Coat').selectOption({ label: 'ggx' });
  await type(page, 'Roughness', '0.6');
  for (const [name, change] of [
    ['Point Cloud', () => type(page, 'Error bound ε', '1')],
    [
      'Model Sphere',
      () =>
        select(page, 'Lighting')
          .selectOption('environment')
          .then(() => type(page, 'Rotation', '30')),
    ],
    ['Scene', () => select(page, 'Renderer').selectOption('hybrid')],
  ]) {
    await tab(page, name);
    await change();
    await settle(page);
    await button(page, 'Export the picture').click();
    await type(page, 'Width', '48');
    await type(page, 'Height', '32');
    await select(page, 'Format').selectOption('.exr');
    const exported = await readRun({
      path: await downloaded(page, () => button(page, 'Export').click()),
      name,
    });
    await page.keyboard.press('Control+s');
    await expect.poll(() => isEdited(page), WAIT).toBe(false);

    const out = join(dirname(path), 'a.pfm');
    expect((await cliJson(['render', path, '--size', '48x32', '--out', out])).warnings).toEqual([]);
    expect(relativeRms(readPfm(out), exported), name).toBeLessThan(1e-4);
  }
});

test('the rest of a session opens without a missing file, which can be located', SLOW, async () => {
  const path = quickSession({ scale: 77, geometry: { path: 'meshes/gone.obj', name: 'gone.obj' } });
  const { page } = await open([path]);
  expect(await alerts(page).textContent()).toMatch(/^gone\.obj is missing/);
  await valueOf(page, 'Scale').toBe('77');
  await page.evaluate(() => (window.showOpenFilePicker = undefined));
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Locate…').click()]);
  await chooser.setFiles(scratchFile('found.obj', boxObj([1, 1, 1])));
  expect((await picture(page)).coverage).toBeGreaterThan(0.05);
  expect(await alerts(page).count()).toBe(0);
});

test('the editor previews, marks the line of an error, checks, and saves', async () => {
  const path = scratchFile(
    'mine.bssrdf',
    modelText('return vec3(0.1) * exp(-distance(Xi, Xo));').replaceAll('\n', '\r\n'),
  );
  const { page } = await open([quickSession(), path], { width: 1200, height: 640 });
  await button(page, 'Edit mine').click();
  const replaceLine = async (text) => {
    await page.locator('.cm-line').nth(4).click({ clickCount: 3 });
    await page.keyboard.insertText(`${text}\n`);
  };
  const compiler = () => page.getByRole('status', { name: 'Compiler' }).textContent();
  await page.getByLabel('Energy passed').waitFor();
  await replaceLine('return oops;');
  await expect.poll(compiler, WAIT).toMatch(/^mine\.bssrdf, line 5: .*oops.*last good version/);
  expect(await page.locator('.cm-lintRange-error').allTextContents()).toEqual(['return oops;']);
  await screenshot(page, 'editor');

  await replaceLine('return vec3(0.4, 0, 0) * exp(-distance(Xi, Xo));');
  await page.getByLabel('Energy failed').waitFor();
  expect((await picture(page)).color[1]).toBe(0);
  await page.keyboard.press('Control+s');
  await expect
    .poll(() => readFileSync(path, 'utf8'), WAIT)
    .toContain('vec3(0.4, 0, 0) * exp(-distance(Xi, Xo));\r\n');
  writeFileSync(path, modelText('return vec3(0.25);'));
  await expect.poll(() => field(page, 'Source').textContent(), WAIT).toContain('0.25');

  await select(page, 'File').selectOption({ label: 'dipole.bssrdf' });
  await button(page, 'Duplicate the file').click();
  expect(
    readFileSync(
      await downloaded(page, () => page.getByRole('button', { name: /^Save the file/ }).click()),
      'utf8',
    ),
  ).toContain('diffusion dipole');
  await button(page, 'New BRDF').click();
  await field(page, 'Exponent').waitFor();
  await page.getByLabel('Reciprocity passed').waitFor();
});

test('a dropped BRDF is plotted in every view, with its parameters', SLOW, async () => {
  const { page } = await open([quickSession()], { width: 1200, height: 640 });
  await tab(page, 'BRDF');
  await drop(
    page,
    scratchFile(
      'shiny.brdf',
      brdfText('return vec3(pow(max(dot(N, normalize(L + V)), 0), n));', 'float n 1 100 20'),
    ),
  );
  const curves = () => page.locator('[data-series=shiny]').getAttribute('d');
  const changes = [
    () => type(page.getByRole('tabpanel', { name: 'BRDF' }), 'n', '5'),
    () => type(page, 'Incident θ', '20'),
    () => check(page, 'Multiply by N · L'),
    () => check(page, 'Logarithmic'),
  ];
  for (const act of [
    ...changes,
    ...['θv', 'θh', 'θd', 'Albedo'].map((name) => () => button(page, name).click()),
  ]) {
    const before = await curves();
    await act();
    await expect.poll(curves, WAIT).not.toBe(before);
    expect(await curves()).toMatch(/^M[-\d.e,LMC ]+$/);
    if (act === changes[1]) await screenshot(page, 'brdf-polar');
  }
  await command(page, 'export picture');
  await type(page, 'Width', '300');
  const { width, data } = decode(readFileSync(await downloaded(page, () => button(page, 'Export').click())));
  expect([width, data.some((level) => level < 200), data[0]]).toEqual([300, true, 255]);

  await button(page, '3D lobe').click();
  await expectEachToChange(page, {
    turn: async () => drag(page, await middleOf(viewport(page)), [30, 0]),
    select: () => button(page, 'ggx').click(),
    light: () => type(page, 'Incident θ', '50'),
  });
  await screenshot(page, 'brdf-lobe');

  // At the size of the screen, an export is the picture on show.
  const box = await viewport(page).boundingBox();
  const shown = measureScreenshot(await page.screenshot({ clip: box }));
  await command(page, 'export picture');
  const exported = measureScreenshot(
    readFileSync(await downloaded(page, () => button(page, 'Export').click())),
  );
  expect(exported.coverage).toBeCloseTo(shown.coverage, 2);
  for (const c of [0, 1, 2]) expect(Math.abs(exported.color[c] - shown.color[c])).toBeLessThan(2);
  for (const axis of [0, 1]) expect(exported.centre[axis]).toBeCloseTo(shown.centre[axis], 2);
});

test(
  'a preset is kept for the next start and the command line, the material is exported, and every control has a name',
  SLOW,
  async () => {
    const { page, settingsPath } = await open([quickSession()]);
    // An edit before the session has opened would raise a question about unsaved work.
    await expect.poll(() => page.title(), WAIT).toContain('quick.bsx');
    await type(page, 'Index η', '1.7');
    await command(page, 'preset');
    await type(page, 'Name', 'Jade');
    await expect.poll(() => presetShown(page), WAIT).toBe('Jade');
    const { values } = await cliJson(['export', '--to', 'pbrt', '--preset', 'jade'], {
      BSSRDF_EXPLORER_HOME: join(settingsPath, '..', '..'),
    });
    expect(values.eta).toBe(1.7);
    expect(readJson(settingsPath).recent).toEqual([expect.stringMatching(/quick\.bsx$/)]);

    await page.keyboard.press('Control+Shift+e');
    await select(page, 'For').selectOption('pbrt');
    await type(page, 'Scene unit', '1 m');
    expect(readFileSync(await downloaded(page, () => button(page, 'Save…').click()), 'utf8')).toContain(
      '"float scale" [ 1000 ]',
    );
    await screenshot(page, 'export-material');
    await page.keyboard.press('Escape');
    await page.keyboard.press('F1');
    expect(await page.getByRole('dialog').textContent()).toContain('Ctrl+Shift+S');
    await page.keyboard.press('Escape');

    for (const name of [
      'Point Cloud',
      'Pencil Plot',
      'Reference Sphere',
      'Scene',
      'Compare',
      'Error Map',
      'BRDF',
      'Editor',
    ]) {
      await tab(page, name);
      await page.getByRole('tabpanel', { name }).getByRole('button').first().waitFor();
      expect(await page.locator('body').ariaSnapshot(), name).not.toMatch(
        /- (button|slider|textbox|combobox|checkbox)(:| \[|$)/m,
      );
    }
  },
);

test('a drop arrives although the element under it has just been replaced', SLOW, async () => {
  const { page } = await open();
  await tab(page, 'BRDF');
  // A browser sends a drop to the element that the drag was last over, even if it has left the page since.
  await page.evaluate(() => {
    const cover = () => {
      const element = document.body.appendChild(document.createElement('div'));
      element.style.cssText = 'position: fixed; inset: 0; z-index: 100';
      return element;
    };
    let current = cover();
    const replace = ({ type }) => {
      current.remove();
      if (type !== 'drop') current = cover();
    };
    for (const type of ['dragenter', 'dragover', 'drop']) addEventListener(type, replace, { capture: true });
  });
  await drop(page, scratchFile('matt.brdf', brdfText('return vec3(0.3);')));
  expect(await page.locator('body.receiving').count()).toBe(0);
  await expect.poll(() => page.locator('[data-series=matt]').count(), WAIT).toBe(1);
});
