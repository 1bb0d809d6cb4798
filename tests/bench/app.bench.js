import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { button, drop, geometryStatus, middleOf, settle, tab, viewport, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { quickSession, ROOT, scratchFile, scratchFolder } from '../support/files';
import { spyOnWebGl } from '../support/gl-spy';
import { boxObj, geometryAt } from '../support/meshes';
import { BUNNY } from './support/inputs';
import { atMost, duration, report, timed } from './support/report';

const open = setUpServedApp(spyOnWebGl);
const WINDOW = { width: 1440, height: 900 };
const spied = (page) => page.evaluate(() => globalThis.glSpy());

test.each(['directional', 'occluded'])('the GPU memory that a point takes, in %s light', async (mode) => {
  const bytes = [];
  for (const points of [100_000, 400_000]) {
    const session = quickSession({ cloud: { points, samples: 1, directions: 8 }, lighting: { mode } });
    const { page } = await open([session, BUNNY]);
    await expect.poll(() => geometryStatus(page), WAIT).toMatch(/generated|cache/);
    await settle(page);
    // An orbit also gathers at the shading mesh's vertices.
    await viewport(page).focus();
    for (let step = 0; step < 4; step++) {
      await page.keyboard.press('ArrowLeft');
      await settle(page);
    }
    const { positions, normals, indices } = (await geometryAt(BUNNY, 1)).mesh;
    bytes.push(
      (await spied(page)).listBytes - positions.byteLength - normals.byteLength - indices.byteLength,
    );
    await page.close();
  }
  report([
    `${mode}: ${atMost(bytes[0] / 100_000, 200, ' bytes')} at 100,000 points, ${atMost(bytes[1] / 400_000, 200, ' bytes')} at 400,000`,
  ]);
  expect(bytes[1]).toBeGreaterThan(2 * bytes[0]);
});

test('memory and GL objects over fifty changes of the model and the mesh', async () => {
  const { page, context } = await open();
  const tools = await context.newCDPSession(page);
  const names = readdirSync(join(ROOT, 'bssrdfs')).map((name) => name.replace('.bssrdf', ''));
  const measure = async () => {
    await tools.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize = 0 } = await tools.send('Runtime.getHeapUsage');
    const { objects, bytes } = await spied(page);
    return {
      objects,
      text: `${objects} GL objects, ${(bytes / 2 ** 20).toFixed(1)} MB on the GPU, ${((usedSize + backingStorageSize) / 2 ** 20).toFixed(1)} MB in the page`,
    };
  };
  const meshes = [1, 2].map((side) => scratchFile(`${side}.obj`, boxObj([1, side, 1])));
  const states = [];
  for (let k = 1; k <= names.length + 50; k++) {
    await button(page, names[k % names.length]).click();
    await drop(page, meshes[k % 2]);
    await expect
      .poll(() => geometryStatus(page), WAIT)
      .toMatch(new RegExp(`^${1 + (k % 2)}.obj.*(generated|cache)`));
    await settle(page);
    states.push(await measure());
  }
  // A preview's size follows the machine's speed, and its targets with it, so like is compared with like.
  const least = (list) => list.toSorted((a, b) => a.objects - b.objects)[0];
  const [before, after] = [
    least(states.slice(names.length, 2 * names.length)),
    least(states.slice(-names.length)),
  ];
  report([`once every model has been shown: ${before.text}`, `fifty changes later: ${after.text}`]);
  expect(after.objects).toBeGreaterThan(0);
  expect(after.objects).toBeLessThanOrEqual(before.objects);
});

const DIMMED = 'vec3 Bssrdf(vec3 a, vec3 b, vec3 c, vec3 d) { return 0.9 * Inner(a, b, c, d); }';

test('the error map: from an empty cache, and after an edit to a model', async () => {
  const { page } = await open([quickSession()], WINDOW);
  const cells = page.getByRole('group', { name: 'Error map' });
  const status = page.getByRole('status', { name: 'Reference' });
  const start = performance.now();
  const reached = async (text) => {
    await status.getByText(text).waitFor({ timeout: 900_000 });
    return duration((performance.now() - start) / 1000);
  };
  await tab(page, 'Error Map');
  const lines = [
    `the first dozen cells: ${await reached(/Tracing: (1[2-9]|[2-9]\d) of/)}`,
    `all cells: ${await reached(/Refining/)}; at full precision: ${await reached(/^130 media/)}`,
  ];
  for (const name of ['dipole', 'quantized-diffusion', 'fitted-exponentials', 'directional-dipole']) {
    const path = scratchFile('edited.bssrdf', readFileSync(join(ROOT, 'bssrdfs', `${name}.bssrdf`), 'utf8'));
    const { page: warm } = await open([quickSession(), path], WINDOW);
    const shown = warm.getByRole('group', { name: 'Error map' });
    await tab(warm, 'Error Map');
    await warm.getByRole('heading', { name: /^edited/ }).waitFor();
    await warm.getByText('130 media', { exact: true }).waitFor();
    const before = await shown.textContent();
    const { seconds } = await timed(() => {
      writeFileSync(path, readFileSync(path, 'utf8').replace('vec3 Bssrdf(', `${DIMMED}\nvec3 Inner(`));
      return expect.poll(() => shown.textContent(), { ...WAIT, interval: 20 }).not.toBe(before);
    });
    lines.push(`from saving ${name} to its new map: ${duration(seconds)}`);
    await warm.close();
  }
  report(lines);
  expect(await cells.getByRole('button').count()).toBe(130);
});

const statusOf = (page, name) => expect.poll(() => page.getByRole('status', { name }).textContent(), WAIT);
/** These widgets work for long, but have compiled their shaders by their first result. */
const FIRST_RESULTS = {
  'Pencil Plot': async (page) => {
    await page.locator('[data-series=dipole]').first().waitFor({ state: 'attached' });
    await statusOf(page, 'Reference').toMatch(/^[1-9][\d,]* photons/);
  },
  Explore: async (page) => {
    await FIRST_RESULTS['Pencil Plot'](page);
    await page.locator('.viewport[aria-busy=false]').first().waitFor({ timeout: 900_000 });
    await page.getByRole('status', { name: 'Difference' }).getByText(/\d%/).waitFor({ timeout: 900_000 });
  },
  Scene: (page) => statusOf(page, 'Rendering statistics').toMatch(/ms a frame · [1-9]\d* of/),
};

test.each(['Explore', 'Point Cloud', 'Pencil Plot', 'Model Sphere', 'Scene'])(
  'the longest task while a slider is dragged: %s',
  async (widget) => {
    // Without settings, the app opens in the Explore workspace.
    const { page } = await open([], WINDOW, widget === 'Explore' ? scratchFolder() : undefined);
    await expect.poll(() => geometryStatus(page), WAIT).toMatch(/generated|cache/);
    if (widget !== 'Explore') await tab(page, widget);
    await (FIRST_RESULTS[widget] ?? settle)(page);
    const lines = [];
    for (const slider of [/^Scattering σs/, /^Scale/]) {
      const [x, y] = await middleOf(page.getByRole('slider', { name: slider }).first());
      await page.evaluate(() => {
        globalThis.longest = 0;
        globalThis.watcher ??= new PerformanceObserver((list) => {
          for (const { duration } of list.getEntries())
            globalThis.longest = Math.max(globalThis.longest, duration);
        });
        globalThis.watcher.observe({ type: 'longtask' });
      });
      const before = (await spied(page)).draws;
      await page.mouse.move(x, y);
      await page.mouse.down();
      for (let step = 0; step < 60; step++) {
        await page.mouse.move(x + 25 * Math.sin(step / 8), y);
        // This is the pace of the hand, not a wait for the app.
        await page.waitForTimeout(30);
      }
      await page.mouse.up();
      const longest = await page.evaluate(() => globalThis.longest);
      lines.push(
        `${widget}, ${slider.source.slice(1)}: ${longest > 0 ? atMost(longest, 100, ' ms') : 'under 50 ms'}`,
      );
      if (lines.length === 1) expect((await spied(page)).draws).toBeGreaterThan(before);
    }
    report(lines);
  },
);
