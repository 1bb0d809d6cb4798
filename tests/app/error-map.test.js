import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import {
  button,
  check,
  downloaded,
  drop,
  field,
  presetShown,
  screenshot,
  tab,
  type,
  WAIT,
  watchRequests,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cliJson } from '../support/cli';
import { scratchFile, scratchFolder } from '../support/files';
import { tabbedHome } from '../support/layouts';
import { modelText } from '../support/models';

const WINDOW = { width: 1300, height: 760 };
const serve = setUpServedApp();
const map = (page) => page.getByRole('group', { name: 'Error map' });
const cell = (page, albedo, g) => map(page).getByRole('button', { name: `α′ ${albedo}, g ${g} ·` });
const exported = async (page, format) =>
  readFileSync(await downloaded(page, () => button(page, `Export ${format}`).click()), 'utf8');

/** Opens the map, and pauses it once the first and coarsest cells are known. Its cache starts empty. */
async function openCoarseMap(home = tabbedHome(WINDOW)) {
  mkdirSync(join(home, 'cache'));
  const { page } = await serve(undefined, WINDOW, home);
  await tab(page, 'Error Map');
  await expect.poll(() => cell(page, 0.98, 0.4).textContent(), WAIT).not.toBe('');
  await expect.poll(() => cell(page, 0.7, 0.4).textContent(), WAIT).not.toBe('');
  await button(page, 'Pause').click();
  return page;
}

test('the map shows what sweep gives, follows the model while paused, and exports', SLOW, async () => {
  const page = await openCoarseMap();
  await screenshot(page, 'error-map');
  const flags = ['--albedos', 0.7, '--gs', 0.4, '--noise', 0.04];
  const { models } = await cliJson(['sweep', '--model', 'dipole', ...flags], {
    BSSRDF_EXPLORER_HOME: scratchFolder(),
  });
  const [{ profile, total }] = models.dipole;
  expect(await cell(page, 0.7, 0.4).textContent()).toBe((100 * profile).toFixed(1));
  const row = csvParse(await exported(page, 'CSV')).find(({ albedo, g }) => albedo === '0.7' && g === '0.4');
  expect([row.model, Number(row.total)]).toEqual(['dipole', expect.closeTo(total, 5)]);

  await button(page, 'Total').click();
  await type(page, 'Multiplier', '0.5');
  const halved = `−${(100 - 50 * (1 + total)).toFixed(1)}`;
  await expect.poll(() => cell(page, 0.7, 0.4).textContent(), WAIT).toBe(halved);
  expect(await exported(page, 'SVG')).toMatch(
    new RegExp(`dipole: error of the total[^]*>${halved}<[^]*<title>Marble</title>`),
  );

  await button(page, 'Profile').click();
  await button(page, 'Best model').click();
  await button(page, 'Enable fitted-exponentials').click();
  await expect
    .poll(() => cell(page, 0.7, 0.4).getAttribute('aria-label'), WAIT)
    .toMatch(/fitted-exponentials/);

  await button(page, 'Selected model').click();
  await drop(page, scratchFile('broken.bssrdf', modelText('return sqrt(-SigmaA);')));
  await tab(page, 'Error Map');
  await page.getByText('broken.bssrdf: it gives NaN or infinity in 130 media').waitFor();
});

test(
  'a cell or a preset becomes the material, by mouse or keyboard, and a hidden map rests',
  SLOW,
  async () => {
    const home = tabbedHome(WINDOW);
    const page = await openCoarseMap(home);
    const cachedCount = () => readdirSync(join(home, 'cache', 'references')).length;
    const marks = () =>
      page
        .getByRole('img', { name: /^The material/ })
        .evaluateAll((all) => all.map((each) => each.ariaLabel));
    expect(await marks()).toHaveLength(3);
    await cell(page, 0.9, 0.5).click();
    expect(await marks()).toEqual(['The material · α′ 0.9, g 0.5']);
    expect(await field(page, 'Index η').inputValue()).toBe('1.4');
    const [mark, chosen] = await Promise.all(
      [page.getByRole('img', { name: /^The material/ }), cell(page, 0.9, 0.5)].map((each) =>
        each.boundingBox(),
      ),
    );
    expect(mark.x + mark.width / 2).toBeCloseTo(chosen.x + chosen.width / 2, -0.5);
    expect(mark.y + mark.height / 2).toBeCloseTo(chosen.y + chosen.height / 2, -0.5);

    for (const key of ['ArrowUp', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
    expect(await marks()).toEqual(['The material · α′ 0.95, g 0.6']);
    await page.keyboard.press('Control+z');
    expect(await marks()).toEqual(['The material · α′ 0.9, g 0.5']);

    await page.locator('.map-area').getByRole('button', { name: 'Skin 1' }).dispatchEvent('click');
    expect(await presetShown(page)).toBe('Skin 1');
    await check(page, 'Presets');
    expect(await page.locator('.map-area .map-preset').count()).toBe(0);

    const quiet = await watchRequests(page);
    const before = cachedCount();
    await button(page, "Use the material's η, 1.3").click();
    await page.getByRole('heading', { name: /η = 1.3/ }).waitFor();
    await button(page, 'Resume').click();
    await expect.poll(cachedCount, WAIT).toBeGreaterThan(before);
    await tab(page, 'Editor');
    await quiet();
  },
);
