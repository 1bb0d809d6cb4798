import { rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import {
  alerts,
  button,
  command,
  differs,
  drop,
  geometryStatus,
  picture,
  screenshot,
  settle,
  tab,
  type,
  WAIT,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { cli } from '../support/cli';
import { allowConsoleErrors, CONTEXT_LOSS } from '../support/console';
import { quickSession, readJson, scratchFile } from '../support/files';
import { spyOnWebGl } from '../support/gl-spy';
import { boxObj } from '../support/meshes';
import { modelText } from '../support/models';

const open = setUpServedApp(spyOnWebGl);
const GLOW = modelText('return vec3(0.01, 0, 0) * exp(-distance(Xi, Xo));');
const hasPicture = async (page) => (await picture(page)).coverage > 0.01;
const loseContexts = (page) =>
  page.evaluate(() =>
    globalThis.glContexts().forEach((gl) => gl.getExtension('WEBGL_lose_context').loseContext()),
  );

test('every widget comes back after its context is lost, and the work stays unsaved', SLOW, async () => {
  const { page } = await open([quickSession({ reference: { photons: 20_000, backend: 'gpu' } })], {
    width: 900,
    height: 480,
  });
  allowConsoleErrors(CONTEXT_LOSS);
  await settle(page);
  await type(page, 'Scale', '12');
  // Each widget is closed after its check, so that later context losses need not restore it again.
  for (const widget of [
    'Point Cloud',
    'Model Sphere',
    'Reference Sphere',
    'Scene',
    'Compare',
    'Editor',
    'BRDF',
  ]) {
    await tab(page, widget);
    if (widget === 'BRDF') await button(page, '3D lobe').click();
    await settle(page);
    const canvas = await page.locator('.viewport canvas').first().elementHandle();
    await loseContexts(page);
    await page.waitForFunction(
      (lost) => !lost.isConnected && document.querySelector('.viewport canvas'),
      canvas,
    );
    await expect.poll(() => hasPicture(page), { ...WAIT, message: widget }).toBe(true);
    await page.locator('.dv-tab', { hasText: widget }).locator('.dv-default-tab-action').click();
  }

  // The context is now lost while the reference is being traced and the curves are being evaluated.
  await tab(page, 'Pencil Plot');
  await type(page, 'Index η', '1.4');
  await loseContexts(page);
  await expect
    .poll(() => page.getByRole('status', { name: 'Reference' }).textContent(), WAIT)
    .toMatch(/^20,000 photons/);
  await expect
    .poll(() => page.getByRole('table', { name: 'Ranking' }).locator('tbody tr').count(), WAIT)
    .toBe(5);
  expect([await alerts(page).count(), await page.title()]).toEqual([0, '• quick.bsx – BSSRDF Explorer']);
});

test.each([
  ['WebGL2', () => (HTMLCanvasElement.prototype.getContext = () => null), /^WebGL2 is not available/],
  [
    'float targets',
    () => (WebGL2RenderingContext.prototype.getExtension = () => null),
    /cannot render to floating-point/,
  ],
])('without %s the app says so, and still saves', SLOW, async (name, takeAway, reason) => {
  const path = quickSession();
  const { page, context } = await open([path, scratchFile('a.bssrdf', GLOW), scratchFile('b.bssrdf', GLOW)]);
  await context.addInitScript(takeAway);
  await page.reload();
  await page.locator('.viewport-message', { hasText: reason }).waitFor();
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/generated|cache/);
  await screenshot(page, `without-${name}`);
  expect(await page.locator('.notice').allTextContents()).toEqual([expect.stringMatching(reason)]);
  await type(page, 'Scale', '77');
  await command(page, 'Save session');
  await expect.poll(() => readJson(path).scale, WAIT).toBe(77);
});

test(
  'a model that is deleted, or that starts to loop for ever, keeps its last picture; its name is not read as HTML',
  SLOW,
  async () => {
    const name = '<img src=x onerror=alert(1)>'.replaceAll(
      process.platform === 'win32' ? /[<>]/g : /$^/g,
      '',
    );
    const path = scratchFile(`${name}.bssrdf`, GLOW);
    const { page } = await open([quickSession(), path]);
    await button(page, name).waitFor();
    await expect.poll(async () => (await picture(page)).color[1], WAIT).toBeLessThan(10);
    const before = await picture(page);

    for (const [change, reason] of [
      [() => rmSync(path), 'there is no such file'],
      [() => writeFileSync(path, modelText('while (true) {} return Xi;')), 'it was stopped after'],
    ]) {
      change();
      await alerts(page).filter({ hasText: reason }).waitFor();
      expect([await alerts(page).textContent(), await page.locator('img').count()]).toEqual([
        expect.stringContaining(name),
        0,
      ]);
      await button(page, 'Dismiss').click();
      expect(differs(before, await picture(page))).toBe(false);
    }

    // After a reload, the endless model is open from the start.
    await page.reload();
    await alerts(page).filter({ hasText: 'it was stopped after' }).waitFor();
    writeFileSync(path, modelText('return vec3(G / G);'));
    await tab(page, 'Pencil Plot');
    await page.getByText('it gives NaN or infinity').waitFor();
  },
);

test('of two loads, the later one wins although it ends first', SLOW, async () => {
  const { page } = await open([quickSession({ cloud: { points: 5000, samples: 1, seed: 77 } })]);
  await settle(page);
  await drop(
    page,
    scratchFile(
      'slow.obj',
      Array.from({ length: 8000 }, (_, k) => boxObj([1, 1, 1], [2 * k, 0, 0])).join(''),
    ),
  );
  await page.getByText('slow.obj').waitFor();
  await drop(page, scratchFile('quick.obj', boxObj([1, 0.5, 0.5])));
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/^quick\.obj.*generated/);
  await settle(page);
  expect([await geometryStatus(page), await alerts(page).count()]).toEqual([
    expect.stringMatching(/^quick/),
    0,
  ]);
});

test.skipIf(process.platform !== 'linux' || process.arch !== 'x64')(
  'an endless loop is also stopped on SwiftShader, which never stops one itself',
  SLOW,
  async () => {
    const path = scratchFile('endless.bssrdf', modelText('while (G < 5) Xi.x += 1; return Xi;'));
    const { code, stderr } = await cli(['info', path], { BSSRDF_EXPLORER_BROWSER: 'packaged' });
    expect([code, stderr]).toEqual([2, expect.stringContaining('endless.bssrdf: it was stopped after')]);
  },
);

test('the widget warns of energy gain only while the model has one', SLOW, async () => {
  const { page } = await open([quickSession({ material: presetMaterial('marble'), scale: 8 })]);
  const warning = page.locator('.viewport-warning');
  await settle(page);
  expect(await warning.textContent()).toMatch(/^dipole\.bssrdf: it makes light .* returns 12\d%/);
  await screenshot(page, 'makes-light');
  await type(page, 'Scale', '2000');
  await settle(page);
  expect(await warning.count()).toBe(0);
});
