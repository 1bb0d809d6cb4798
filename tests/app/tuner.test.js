import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { button, check, command, downloaded, field, screenshot, select, type, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { quickSession, ROOT, scratchFile } from '../support/files';
import { modelText } from '../support/models';

const serve = setUpServedApp();
const valuesIn = (page, ...names) => Promise.all(names.map((name) => field(page, name).inputValue()));
const result = (page) => page.getByRole('status', { name: 'Tuning result' }).textContent();
const finished = (page) => expect.poll(() => result(page), WAIT).toMatch(/→/);

const lobe = (power, width) =>
  modelText('float r = distance(Xi, Xo);\nreturn vec3(Power * exp(-r / Width) / (2 * PI * Width * r));', {
    sections: `::begin parameters\nfloat Power 0 2 ${power}\nfloat Width 0.01 100 ${width} # mm\nfloat Idle 0 1 1\n::end parameters\n`,
  });

/** These tests need no picture, and are quicker without one. */
async function open(...files) {
  const { page } = await serve([quickSession(), ...files], { width: 900, height: 900 });
  await select(page, 'Lighting').waitFor();
  await button(page, 'Irradiance samples').click();
  return page;
}

test('a tuning can be cancelled, is one undo step, and is saved as the defaults', SLOW, async () => {
  const file = scratchFile('lobe.bssrdf', lobe(2, 50));
  const page = await open(file);
  const values = () => valuesIn(page, 'Power', 'Width', 'Idle');
  await field(page, 'Power').waitFor();
  await page.getByText('Tuner', { exact: true }).click();
  await button(page, 'Error map').click();
  await button(page, 'Tune').press('Enter');
  await page.getByRole('progressbar', { name: 'Tuning' }).waitFor();
  await page.keyboard.press('Enter');
  await button(page, 'Material').click();
  expect([await values(), await result(page)]).toEqual([['2', '50', '1'], '']);

  await button(page, 'Tune').click();
  await finished(page);
  const tuned = await values();
  const [, before, after] = /([\d.]+)% → ([\d.]+)%Idle has no effect/.exec(await result(page)).map(Number);
  expect([before > 100, after < 70]).toEqual([true, true]);
  await screenshot(page, 'tuner');
  await page.keyboard.press('Control+z');
  expect(await values()).toEqual(['2', '50', '1']);
  await button(page, 'Apply').click();
  expect(await values()).toEqual(tuned);

  await button(page, 'Save as defaults').click();
  await expect.poll(() => button(page, 'Save as defaults').isDisabled(), WAIT).toBe(true);
  const [, power, width] = /Power 0 2 (\S+)\nfloat Width 0.01 100 (\S+)/.exec(readFileSync(file, 'utf8'));
  expect(readFileSync(file, 'utf8')).toBe(lobe(power, width));
  expect([power / tuned[0], width / tuned[1]]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);

  // A value that is typed during a run stays, and so do the editor's unsaved edits.
  await check(page, 'Free Power');
  await type(page, 'Width', '50');
  await command(page, 'Tune Selected');
  await type(page, 'Width', '20');
  await finished(page);
  expect([await values(), await result(page)]).toEqual([
    [tuned[0], '20', '1'],
    expect.stringMatching(/have changed/),
  ]);
  await command(page, 'Edit Selected');
  await page.locator('.cm-content').press('Control+End');
  await page.keyboard.insertText('# a note');
  await button(page, 'Save as defaults').click();
  await button(page, 'Leave unsaved').click();
  await expect.poll(() => page.locator('.cm-content').textContent(), WAIT).toMatch(/100 20 # mm.*# a note/);
  expect(readFileSync(file, 'utf8')).toBe(lobe(power, width));
});

test("a bundled model's new defaults go to a new file", SLOW, async () => {
  const page = await open();
  const bundled = () => readFileSync(join(ROOT, 'bssrdfs', 'dipole.bssrdf'), 'utf8');
  await type(page, 'Multiplier', '0.9');
  await page.getByText('Tuner', { exact: true }).click();
  const saved = await downloaded(page, () => button(page, 'Save as defaults').click());
  expect(bundled()).toContain('Multiplier 0 10 1 ');
  expect(readFileSync(saved, 'utf8')).toBe(bundled().replace('Multiplier 0 10 1 ', 'Multiplier 0 10 0.9 '));
});
