import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParseRows } from 'd3-dsv';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { radians } from '../../core/numbers';
import { alerts, button, check, downloaded, drop, select, tab, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { quickSession, scratchFile, scratchFolder } from '../support/files';
import { knownBrdf, merlDirections, tabulated } from '../support/merl';
import { channelOf, mean } from '../support/pictures';

const open = setUpServedApp();
const matte = (value) => tabulated([16, 16, 8], () => [value, value, value]);
const knownAt = (...angles) => knownBrdf(...merlDirections(...angles.map(radians)));
/** The largest error of interpolating the known BRDF; see tests/gpu/merl.test.js. */
const expectNear = (found, expected) => {
  for (const [c, value] of expected.entries()) expect(Math.abs(found[c] / value - 1)).toBeLessThan(0.0057);
};

const figure = (page) => page.getByRole('figure', { name: 'Image slice' });
const drawn = (page) => page.locator('[aria-busy=false] > .image-slice').waitFor();
/** θh, θd, red, green, blue and luminance. */
const readOut = async (page) =>
  (await figure(page).locator('td:last-child').allTextContents()).map(Number.parseFloat);

test('a dropped MERL file is the coat, is plotted and exported, and cannot be edited', SLOW, async () => {
  const { page } = await open([quickSession({ brdfView: { plot: 'half', logarithmic: false } })]);
  await tab(page, 'BRDF');
  await drop(page, scratchFile('known.binary', tabulated([90, 90, 180])));
  await expect.poll(() => select(page, 'Coat').inputValue(), WAIT).toMatch(/known\.binary$/);
  expect(await page.locator('[aria-label="Edit known"]').isDisabled()).toBe(true);

  // The curve's height above the axis is in proportion to the luminance.
  const curve = await page.locator('[data-series=known]').getAttribute('d');
  const ys = [...curve.matchAll(/ ([\d.]+)/g)].map(([, y]) => Number(y));
  const luminanceAt = (thetaH) =>
    knownAt(thetaH, 0, 90).reduce((sum, value, c) => sum + value * [0.2126, 0.7152, 0.0722][c], 0);
  expectNear(
    [(ys[4 * 10] - ys[4 * 60]) / (ys[0] - ys[4 * 60])],
    [(luminanceAt(10) - luminanceAt(60)) / (luminanceAt(0) - luminanceAt(60))],
  );

  await button(page, 'Image slice').click();
  await type(page, 'φd', '60');
  await drawn(page);
  for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'Shift+ArrowRight', 'ArrowUp'])
    await figure(page).press(key);
  expect((await readOut(page)).slice(0, 2)).toEqual([2.25, 1]);
  expectNear((await readOut(page)).slice(2), knownAt(2.25, 1, 60));

  await check(page, 'Square-root θh axis');
  await drawn(page);
  const { x, y, width } = await page.locator('.image-slice').boundingBox();
  await page.mouse.move(x + width / 3, y + width / 2);
  await expect.poll(async () => Math.abs((await readOut(page))[0] - 10), WAIT).toBeLessThan(0.5);
  const [thetaH, thetaD, ...color] = await readOut(page);
  expect(Math.abs(thetaD - 45)).toBeLessThan(1);
  expectNear(color, knownAt(thetaH, thetaD, 60));

  // The pixel at θh = 22.5° and θd = 30°, in the widget and in each export.
  const expected = knownAt(22.5, 30, 60);
  const expectShown = (bytes) => {
    for (const [c, value] of expected.entries())
      expect(Math.abs(bytes[c] - 255 * value ** (1 / 2.2))).toBeLessThan(1);
  };
  expectShown(
    await figure(page)
      .locator('canvas')
      .evaluate((canvas) => [...canvas.getContext('2d').getImageData(180, 239, 1, 1).data]),
  );
  const exported = async (name) => readFileSync(await downloaded(page, () => button(page, name).click()));
  const rows = csvParseRows(String(await exported('Export CSV')));
  expectNear(rows.find(([h, d]) => h === '22.5' && d === '30').slice(3), expected);
  expect(String(await exported('Export SVG'))).toMatch(
    /known: BRDF at φd = 60°[^]*data:image\/png[^]*θh \(°\)/,
  );
  await button(page, 'Export the picture').click();
  await type(page, 'Width', '8');
  await type(page, 'Height', '6');
  expectShown(decode(await exported('Export')).data.subarray(3 * (3 * 8 + 4)));

  await tab(page, 'Editor');
  await select(page, 'File').waitFor();
  const files = await select(page, 'File').locator('option').allTextContents();
  expect(files).toContain('ggx.brdf');
  expect(files.join()).not.toContain('known');
});

test("a session's MERL file is missed, found, reloaded, and kept when it is damaged", SLOW, async () => {
  const folder = scratchFolder();
  const entry = {
    kind: 'brdf',
    path: 'paint.binary',
    name: 'paint',
    color: '#ffffff',
    enabled: true,
    parameters: {},
  };
  const settings = { brdfs: [entry], coat: entry.path, brdfView: { plot: 'slice', selected: entry.path } };
  const { page } = await open([quickSession(settings, join(folder, 'a.bsx'))]);
  await tab(page, 'BRDF');
  await alerts(page).filter({ hasText: 'paint.binary is missing' }).waitFor();
  const red = async () => {
    await figure(page).press('Home');
    return (await readOut(page))[2];
  };
  for (const value of [0.25, 0.125]) {
    writeFileSync(join(folder, entry.path), matte(value));
    await expect.poll(red, WAIT).toBe(value);
  }
  writeFileSync(join(folder, entry.path), matte(0.5).subarray(0, 1000));
  await alerts(page).filter({ hasText: 'paint.binary: it is cut short: it has 1,000 bytes' }).waitFor();
  expect(await red()).toBe(0.125);
});

test(
  'the command line describes a MERL file, coats with it, and merges only runs of one table',
  SLOW,
  async () => {
    const [dark, light] = [0.1, 0.2].map((value) => scratchFile('paint.binary', matte(value)));
    const facts = await cliJson(['info', dark, '--check']);
    expect(facts).toMatchObject({ kind: 'brdf', size: [16, 16, 8] });
    const stored = new Float64Array(new Uint8Array(matte(1).subarray(12)).buffer);
    expect(facts.missing).toBe(stored.filter((value) => value < 0).length / 3);
    expect(facts.checks).toContainEqual(expect.objectContaining({ name: 'Reciprocity', passed: true }));

    const outs = [];
    for (const [seed, surface] of [dark, light].entries()) {
      outs.push(join(scratchFolder(), 'a.pfm'));
      const flags = [
        '--view',
        'sphere-model',
        '--set',
        'Multiplier=0',
        '--size',
        '4x4',
        '--fov',
        1,
        '--spp',
        8,
      ];
      await cliJson(['render', ...flags, '--seed', seed, '--surface', surface, '--out', outs[seed]]);
    }
    expect(mean(channelOf(readPfm(outs[1]), 2))).toBeCloseTo(0.2, 3);
    expect((await cli(['merge', ...outs, '--out', join(scratchFolder(), 'b.pfm')])).stderr).toContain(
      'other settings',
    );
  },
);
