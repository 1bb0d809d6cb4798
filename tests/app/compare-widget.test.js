import { expect, test } from 'vitest';
import { button, command, select, settle, tab, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { nonEmpty, SLOW } from '../support/cases';
import { cliJson } from '../support/cli';
import { quickSession } from '../support/files';

const open = setUpServedApp();
const ON_MESH = {
  geometry: { shape: 'sphere' },
  scale: 10,
  light: { theta: 50, phi: 0 },
  compare: { sides: [{ view: 'cloud' }, { view: 'random-walk' }] },
};

const status = (page, name) => page.getByRole('status', { name }).textContent();
const ranking = (page) => page.getByRole('table', { name: 'Errors of the models' });
const percentages = (text) =>
  text
    .replaceAll('−', '-')
    .match(/[-+]?[\d.]+(?=%)/g)
    ?.map(Number) ?? [];

test(
  'a stored session with no Compare settings compares the spheres, and a new one the mesh',
  SLOW,
  async () => {
    const { page } = await open();
    await tab(page, 'Compare');
    const views = () => Promise.all(['View A', 'View B'].map((name) => select(page, name).inputValue()));
    await expect.poll(views, WAIT).toEqual(['sphere-model', 'sphere-reference']);
    await expect
      .poll(() => status(page, 'Difference'), WAIT)
      .toMatch(/^RMS error [\d.]+% ± [\d.]+ · total light of A \S+% ± [\d.]+$/);
    await command(page, 'new session');
    await expect.poll(views, WAIT).toEqual(['cloud', 'random-walk']);
  },
);

test('the table ranks every enabled model as compare does, and a click shows one', SLOW, async () => {
  const path = quickSession({ ...ON_MESH, tracing: { samples: 32, resolution: 48 } });
  const { page } = await open([path]);
  await tab(page, 'Compare');
  const rows = () => ranking(page).locator('tbody tr').allTextContents();
  await expect.poll(async () => (await rows()).filter((row) => row.includes('±')).length, WAIT).toBe(5);
  await settle(page);
  const errors = (await rows()).map((row) => percentages(row)[0]);
  expect(Math.min(...errors)).toBeGreaterThan(0);
  expect(errors).toEqual(errors.toSorted((a, b) => a - b));

  const [row] = (await rows()).filter((text) => text.startsWith('normalized-diffusion'));
  await ranking(page).getByText('normalized-diffusion').click();
  await page.getByText('A · Point Cloud, normalized-diffusion').waitFor();
  await expect
    .poll(async () => percentages(await status(page, 'Difference')), WAIT)
    .toEqual(percentages(row));

  const { models } = await cliJson([
    'compare',
    path,
    '--model',
    'normalized-diffusion',
    '--size',
    '64x48',
    '--spp',
    32,
  ]);
  const { rms, total } = models['normalized-diffusion'];
  for (const [k, share] of [rms, total].entries())
    expect(Math.abs(percentages(row)[k] - 100 * share)).toBeLessThan(4);
});

test(
  'the ground truth keeps its samples when the model or the display changes, and restarts when the light does',
  SLOW,
  async () => {
    const { page } = await open([quickSession({ ...ON_MESH, tracing: { samples: 1e6, resolution: 32 } })]);
    await tab(page, 'Compare');
    const noise = async () => percentages(await status(page, 'Noise'))[0];
    await expect.poll(noise, WAIT).toBeLessThan(12);
    expect(await status(page, 'Noise')).toMatch(/ left$/);
    const before = await noise();
    const [, total] = percentages(await status(page, 'Difference'));
    // Records every noise level that is shown from now on, with Infinity when none is shown.
    await page.evaluate(() => {
      window.noises = [];
      const read = () =>
        /[\d.]+(?=%)/.exec(document.querySelector('[aria-label=Noise]')?.textContent ?? '')?.[0];
      new MutationObserver(() => window.noises.push(Number(read() ?? Infinity))).observe(document.body, {
        subtree: true,
        childList: true,
        characterData: true,
      });
    });
    const worst = async () => Math.max(...nonEmpty(await page.evaluate(() => window.noises)));

    await type(page, 'Multiplier', '2');
    await expect
      .poll(async () => percentages(await status(page, 'Difference'))[1], WAIT)
      .toBeGreaterThan(total + 50);
    await ranking(page)
      .getByLabel(/makes light/)
      .waitFor();
    await button(page, 'Difference').click();
    await button(page, 'Enable multipole').click();
    await ranking(page).getByText('better-dipole').click();
    await expect.poll(noise, WAIT).toBeLessThan(0.9 * before);
    expect(await worst()).toBeLessThan(1.3 * before);

    await type(page, 'Light θ', '20');
    await expect.poll(worst, WAIT).toBeGreaterThan(2 * before);
  },
);
