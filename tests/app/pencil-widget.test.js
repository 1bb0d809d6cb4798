import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sumOf } from '../../core/numbers';
import { presetMaterial } from '../../core/optics/material';
import {
  button,
  choosePreset,
  dotCount,
  drag,
  drop,
  field,
  middleOf,
  nextFrames,
  picture,
  screenshot,
  select,
  type,
  WAIT,
  watchRequests,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { fixture, quickSession, readJson, scratchFile } from '../support/files';
import { mciText, mcoText } from '../support/mcml';
import { dipole } from '../support/optics';
import { mean } from '../support/pictures';

const serve = setUpServedApp();
const mcml = (name) => readJson(fixture('pencil-mcml.json')).cases.find((each) => each.name === name);
const tab = (page, name) => page.locator('.dv-tab', { hasText: name });
const profiles = (page) => page.getByRole('figure', { name: 'Profiles' });
const progress = (page) => page.getByRole('status', { name: 'Reference' }).textContent();
const curveNames = (page) =>
  profiles(page)
    .locator('[data-series]')
    .evaluateAll((lines) => lines.map((line) => line.dataset.series));
const drawing = (page) => profiles(page).locator('.chart').innerHTML();
const ranking = (page) =>
  page
    .getByRole('table', { name: 'Ranking' })
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const totalOf = async (page, name) => Number((await ranking(page)).find((row) => row[0] === name)?.[1]);
/** Expects a curve's total to within 0.006, which is four standard errors at 100,000 photons. */
const expectTotal = (page, name, total) =>
  expect.poll(async () => Math.abs((await totalOf(page, name)) - total), WAIT).toBeLessThan(0.006);

const exported = async (page, format) =>
  readFileSync(
    await (
      await Promise.all([page.waitForEvent('download'), button(page, `Export ${format}`).click()])
    )[0].path(),
    'utf8',
  );

async function finished(page) {
  await nextFrames(page);
  await expect.poll(() => progress(page), WAIT).toBe('100,000 photons in each channel');
}

async function open() {
  const { page } = await serve([quickSession()], { width: 1200, height: 800 });
  await tab(page, 'Pencil Plot').click();
  await type(page, 'Photons', '100k');
  await choosePreset(page, 'skin1');
  await expect
    .poll(() => curveNames(page), WAIT)
    .toEqual(['reference', 'dipole', 'beam-diffusion', 'better-dipole', 'normalized-diffusion']);
  await finished(page);
  return page;
}

test('models are plotted and ranked against a reference that runs on either back end', async () => {
  const page = await open();
  await button(page, 'R').click();
  await expectTotal(page, 'reference', mcml('skin1-red').totalReflectance);
  expect(await totalOf(page, 'dipole')).toBeCloseTo(dipole(presetMaterial('skin1'), 0).within(1e6), 3);
  expect((await ranking(page))[1][0]).toBe('beam-diffusion');
  await button(page, 'Error of total').click();
  expect((await ranking(page)).at(-1)[0]).toBe('beam-diffusion');

  await page.mouse.move(...(await middleOf(profiles(page))));
  const readOut = await page.locator('.read-out').innerText();
  const [radius, value] = [/^([\d.]+) mm/, /\ndipole\s+(\S+)/].map((pattern) =>
    Number(pattern.exec(readOut)[1].replace('−', '-')),
  );
  expect(value / dipole(presetMaterial('skin1'), 0).at(radius)).toBeCloseTo(1, 1);
  await screenshot(page, 'pencil');

  const onCpu = await totalOf(page, 'reference');
  await select(page, 'Runs on').selectOption('gpu');
  await finished(page);
  await expectTotal(page, 'reference', mcml('skin1-red').totalReflectance);
  expect(await totalOf(page, 'reference')).not.toBe(onCpu);
});

test('every control of the plot changes it, and exports hold what is shown', SLOW, async () => {
  const page = await open();
  const middle = await middleOf(profiles(page));
  const actions = {
    linear: () => button(page, 'Linear').click(),
    root: () => button(page, 'Root').click(),
    channel: () => button(page, 'B').click(),
    radius: () => page.getByLabel('Multiply by radius').check(),
    logRadius: () => select(page, 'Radius axis').selectOption('log'),
    multiple: () => select(page, 'Scattering').selectOption('multiple'),
    signed: () => page.getByLabel('Signed cross-section').check(),
    incidence: () => type(page, 'Incidence', '60'),
    pan: () => drag(page, middle, [60, 0]),
    zoom: () => page.mouse.wheel(0, -300),
    keys: () => profiles(page).press('ArrowLeft'),
    reset: () => button(page, 'Reset the view (Home)').click(),
    variant: () => select(page, 'Boundary').selectOption({ label: 'Zero' }),
    slab: () => select(page, 'Medium').selectOption('slab'),
    solo: () => button(page, 'Solo dipole').click(),
  };
  for (const [name, act] of Object.entries(actions)) {
    const before = await drawing(page);
    await act();
    await expect.poll(async () => (await drawing(page)) !== before, { ...WAIT, message: name }).toBe(true);
    await finished(page);
  }
  expect(await curveNames(page)).toEqual(
    ['reference', 'dipole'].flatMap((name) =>
      ['red', 'green', 'blue'].map((channel) => `${name} ${channel}`),
    ),
  );

  expect(await exported(page, 'CSV')).toMatch(
    /^"x, towards the light \(mm\)",reference red \(1\/mm\),reference red error .*dipole blue \(1\/mm\)\n-\d/,
  );
  expect(await exported(page, 'SVG')).toMatch(/r · Rd \(1\/mm\)[^]*Error \(%\)[^]*dipole green/);
});

test('moving σa shows a reweighted curve at once, and tracing can be paused', SLOW, async () => {
  const page = await open();
  const untilNoRequests = await watchRequests(page);
  await type(page, 'Photons', '1G');
  await expect
    .poll(async () => Number((await progress(page)).replaceAll(/\D/g, '')), WAIT)
    .toBeGreaterThan(500_000);
  await page.getByRole('status', { name: 'Reference' }).evaluate((status) => {
    window.said = [];
    new MutationObserver(() => window.said.push(status.textContent)).observe(status, {
      subtree: true,
      childList: true,
      characterData: true,
    });
  });
  await type(page, 'Absorption σa red', '0.05');
  await expect
    .poll(() => page.evaluate(() => window.said), WAIT)
    .toContain('Reweighted from earlier paths · 0 photons in each channel');
  await expect.poll(() => progress(page), WAIT).not.toMatch(/Reweighted/);

  await button(page, 'Pause').click();
  const paused = await progress(page);
  await untilNoRequests();
  expect(await progress(page)).toBe(paused);
  await button(page, 'Resume').click();
  await expect.poll(() => progress(page), WAIT).not.toBe(paused);
});

test('layers come from an .mci, and are edited', SLOW, async () => {
  const page = await open();
  await drop(page, scratchFile('slab.mci', mciText(mcml('glossy-slab'))));
  await expectTotal(page, 'reference', mcml('glossy-slab').totalReflectance);
  await select(page, 'Side').selectOption('transmittance');
  await expectTotal(page, 'reference', mcml('glossy-slab').totalTransmittance);

  // Eight layers of a quarter of a millimetre are the same slab.
  await type(page, 'Thickness', '0.25');
  await expect.poll(() => totalOf(page, 'reference'), WAIT).toBeGreaterThan(0.7);
  for (let copy = 0; copy < 7; copy++) await button(page, 'Add a copy of layer 1').click();
  expect(await button(page, 'Add a copy of layer 1').isDisabled()).toBe(true);
  await finished(page);
  await expectTotal(page, 'reference', mcml('glossy-slab').totalTransmittance);
  await button(page, 'Remove layer 8').click();
  await page.getByLabel('Semi-infinite', { exact: true }).check();
  await select(page, 'Side').waitFor({ state: 'detached' });
});

test('a measured profile is plotted, fitted and rendered, and so is the reference', SLOW, async () => {
  const page = await open();
  await drop(page, scratchFile('measured.mco', mcoText(mcml('mild-forward'))));
  await expectTotal(page, 'measured', mcml('mild-forward').totalReflectance);
  await type(page, 'Index η', '1.33');
  await type(page, 'Anisotropy g', '0.4');
  await button(page, 'Fit σa and σs').click();
  await button(page, 'Use as material').click();
  expect(Number(await field(page, 'Scattering σs red').inputValue()) / 1.5).toBeCloseTo(1, 1);
  expect(await dotCount(page.getByRole('figure', { name: 'Residuals' }))).toBe(40);
  await finished(page);
  expect((await ranking(page))[1][0]).toBe('measured');
  await screenshot(page, 'fit');

  await tab(page, 'Point Cloud').click();
  const measured = await picture(page);
  await button(page, 'reference').click();
  await page.locator('.status-model', { hasText: 'reference' }).waitFor();
  const traced = await picture(page);
  expect(measured.coverage).toBeGreaterThan(0.15);
  expect(traced.color[0] / measured.color[0]).toBeCloseTo(1, 1);
});

test('fluence and exit angles are drawn, read out and exported', SLOW, async () => {
  const layered = readJson(fixture('fluence-mcml.json')).cases.find(({ name }) => name === 'three-layers');
  const page = await open();
  const figure = page.getByRole('figure', { name: 'Fluence' });
  const cells = (name) => page.getByRole('table', { name }).locator('tbody td').allTextContents();
  await drop(page, scratchFile('three.mci', mciText({ ...layered, binWidth: 1 })));
  await button(page, 'Fluence').click();
  await expect.poll(() => figure.locator('.boundary').count(), WAIT).toBe(2);
  await finished(page);
  expect(await figure.locator('.contour').count()).toBeGreaterThan(3);
  const balance = (await cells('Energy balance')).map(Number);
  for (const [layer, absorbed] of layered.absorbed.entries())
    expect(Math.abs(balance[1 + layer] - absorbed)).toBeLessThan(0.006);
  expect(balance[5]).toBeCloseTo(1, 3);
  await screenshot(page, 'fluence');

  // A hundred rings then have the width of MCML's.
  await type(page, 'Radius', '60');
  const rows = async () => (await exported(page, 'CSV')).split('\n').map((row) => row.split(',').map(Number));
  await expect.poll(() => figure.textContent(), WAIT).toContain('60');
  await finished(page);
  const ring = (await rows()).filter(([radius, depth]) => radius === 0.9 && depth > 1.5 && depth < 2);
  expect(ring).toHaveLength(10);
  expect(mean(ring.map((row) => row[2])) / layered.fluence[3 * 8 + 1]).toBeCloseTo(1, 1);
  await figure.press('ArrowRight');
  await figure.press('ArrowDown');
  const [, , value] = (await rows())[1 + 100 + 1];
  expect(await page.locator('.read-out').textContent()).toContain(
    `Radius0.9 mmDepth0.075 mmLayer1Fluence${Number(value.toPrecision(3))} ±`,
  );
  expect(await exported(page, 'SVG')).toMatch(/Layer 3[^]*Depth \(mm\)[^]*Fluence, luminance/);
  await figure.press('+');
  await expect.poll(() => field(page, 'Radius').inputValue(), WAIT).toBe('54');
  await button(page, 'Reset the view (Home)').click();
  await expect.poll(() => field(page, 'Radius').inputValue(), WAIT).toBe('10');

  await button(page, 'Exit angles').click();
  await select(page, 'Side').selectOption('transmittance');
  await finished(page);
  const [total, , , angularError] = await cells('Exit angles');
  expect(Math.abs(total - sumOf(layered.transmittance))).toBeLessThan(0.006);
  expect(Number.parseFloat(angularError)).toBeGreaterThan(5);
  expect(await exported(page, 'CSV')).toMatch(/^Exit angle.*,reference \(1\/sr\),.*cos θ \(1\/sr\)\n1.5,/);
  await screenshot(page, 'exit-angles');

  await button(page, 'Profile').click();
  await expectTotal(page, 'reference', sumOf(layered.transmittance));
  await screenshot(page, 'back');
});
