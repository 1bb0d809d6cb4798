import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  alerts,
  button,
  check,
  drag,
  drop,
  expectEachToChange,
  field,
  geometryStatus,
  middleOf,
  picture,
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
import { parseContent, quickSession, scratchFile } from '../support/files';
import { barePda, POINT_WRITERS, spherePoints } from '../support/geometry-files';
import { hdrOf, pngOf } from '../support/image-files';
import { boxObj } from '../support/meshes';

const open = setUpServedApp();
const SMALL = { width: 1000, height: 460 };
const steps = () =>
  scratchFile('steps.obj', boxObj([1, 0.4, 0.4]) + boxObj([0.3, 0.3, 0.3], [0.2, 0.1, 0.4]));

async function openSmallCloud() {
  const { page } = await open(
    [quickSession({ sphere: { resolution: 96, referenceSamples: 32 } }), steps()],
    SMALL,
  );
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/5,000 points, (generated|from the cache)/);
  return page;
}

test('every lighting control changes the cloud', SLOW, async () => {
  const page = await openSmallCloud();
  await type(page, 'Scale', '5');
  await expectEachToChange(page, {
    filter: () => select(page, 'Lighting').selectOption('filtered'),
    single: () => check(page, 'Add single scattering'),
    environment: () => select(page, 'Lighting').selectOption('environment'),
    reduced: () => check(page, 'Add reduced radiance'),
    map: () => select(page, 'Environment').selectOption('city'),
    rotation: () => type(page, 'Rotation', '90'),
    drag: async () => drag(page, await middleOf(viewport(page)), [-60, 0], { button: 'right' }),
    background: () => check(page, 'Show as the background'),
    occlusion: () => select(page, 'Lighting').selectOption('occluded'),
    directions: () => type(page, 'Occlusion samples', '24'),
    white: () => select(page, 'Environment').selectOption('white'),
  });
  expect(await field(page, 'Rotation').inputValue()).not.toBe('90');
});

test('moving the camera draws no shadow map and no irradiance again', SLOW, async () => {
  const page = await openSmallCloud();
  await select(page, 'Lighting').selectOption('occluded');
  await type(page, 'Occlusion samples', '24');
  await settle(page);
  // Counts lighting passes. Shadow maps and data textures are wider than any picture here, and of the passes into data
  // textures only the per-vertex gather may run.
  await page.evaluate(() => {
    const original = Reflect.get(WebGL2RenderingContext.prototype, 'drawElements');
    window.lightPasses = 0;
    WebGL2RenderingContext.prototype.drawElements = function (...args) {
      const has = (name) => this.getUniformLocation(this.getParameter(this.CURRENT_PROGRAM), name) !== null;
      window.lightPasses += Number(
        this.getParameter(this.VIEWPORT)[2] >= 768 && !has('kernelTables') && !has('states'),
      );
      original.apply(this, args);
    };
  });
  await expectEachToChange(page, { orbit: async () => drag(page, await middleOf(viewport(page)), [40, 20]) });
  expect(await page.evaluate(() => window.lightPasses)).toBe(0);
  await expectEachToChange(page, { rotation: () => type(page, 'Rotation', '90') });
  expect(await page.evaluate(() => window.lightPasses)).toBeGreaterThan(16);
});

test(
  'a dropped map becomes the environment, a picture the filter, and a damaged one changes nothing',
  SLOW,
  async () => {
    const page = await openSmallCloud();
    const dominant = async () =>
      (await picture(page)).color.reduce((best, value, c, all) => (value > all[best] ? c : best), 0);
    const map = hdrOf(16, 8, () => [0, 0.8, 0]);
    await drop(page, scratchFile('green.hdr', map));
    await expect.poll(dominant, WAIT).toBe(1);
    expect((await picture(page)).coverage).toBe(1);
    await drop(
      page,
      scratchFile(
        'blue.png',
        pngOf(4, 4, () => [0, 0, 255]),
      ),
    );
    await button(page, 'Use').click();
    await expect.poll(dominant, WAIT).toBe(2);
    await drop(page, scratchFile('short.hdr', map.subarray(0, -20)));
    expect(await alerts(page).textContent()).toMatch(/^short\.hdr: it is cut short/);
    expect(await select(page, 'Lighting').inputValue()).toBe('filtered');
  },
);

test(
  'a dropped cloud gets a surface, is saved in its own coordinates, and joins a mesh that comes with it',
  SLOW,
  async () => {
    const { page } = await open(
      [quickSession(), scratchFile('ball.pda', barePda(spherePoints(1000).map(({ position }) => position)))],
      SMALL,
    );
    expect((await picture(page)).coverage).toBeGreaterThan(0.1);
    expect(await geometryStatus(page)).toMatch(/1,000 points, from ball\.pda$/);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Save the cloud as PTC').click(),
    ]);
    expect(download.suggestedFilename()).toBe('ball.ptc');
    const { cloud } = await parseContent(readFileSync(await download.path()), 'ball.ptc');
    expect([...cloud.positions.subarray(0, 3)]).toEqual(
      spherePoints(1000)[0].position.map((value) => expect.closeTo(value, 4)),
    );

    const onFaces = spherePoints(600, 1, [0, 0, 0]).map(({ position }) =>
      position.map((value) => value / (2 * Math.max(...position.map(Math.abs)))),
    );
    await drop(page, scratchFile('cube.obj', boxObj([1, 1, 1])), scratchFile('cube.pda', barePda(onFaces)));
    await expect.poll(() => geometryStatus(page), WAIT).toMatch(/12 triangles · 600 points, from cube\.pda$/);
    await button(page, 'Generate new points').click();
    await expect
      .poll(() => geometryStatus(page), WAIT)
      .toMatch(/12 triangles · 5,000 points, (generated|from the cache)$/);

    await drop(
      page,
      scratchFile('short.pdb', POINT_WRITERS['64-bit.pdb'](spherePoints(99)).subarray(0, 500)),
    );
    expect(await alerts(page).textContent()).toMatch(/^short\.pdb: it is cut short/);
    expect(await geometryStatus(page)).toMatch(/12 triangles/);
  },
);

test('both spheres follow one light, which a drag moves', SLOW, async () => {
  const { page } = await open([quickSession(), steps()], SMALL);
  await tab(page, 'Model Sphere');
  await type(page, 'Render height', '96');
  await type(page, 'Samples', '32');
  expect((await picture(page)).centre[0]).toBeGreaterThan(0.55);
  await expectEachToChange(page, {
    light: async () => drag(page, await middleOf(viewport(page)), [-240, 0]),
    samples: () => type(page, 'Samples', '64'),
    resolution: () => type(page, 'Render height', '64'),
    uniform: () => select(page, 'Sampling').selectOption('uniform'),
    importance: () => select(page, 'Sampling').selectOption('importance'),
  });
  const model = await picture(page);
  expect(model.centre[0]).toBeLessThan(0.45);

  await tab(page, 'Reference Sphere');
  await type(page, 'Paths', '24');
  await expectEachToChange(page, {
    cpu: () => select(page, 'Runs on').selectOption('cpu'),
    paths: () => type(page, 'Paths', '32'),
  });
  await screenshot(page, 'reference-sphere');
  expect(await page.getByRole('status', { name: 'Samples' }).textContent()).toBe('32 paths in each pixel');
  expect(Math.abs((await picture(page)).centre[0] - model.centre[0])).toBeLessThan(0.03);
});

test(
  'any two views can be wiped, flipped and subtracted, with their error and a read-out',
  SLOW,
  async () => {
    const page = await openSmallCloud();
    await tab(page, 'Compare');
    await expectEachToChange(page, {
      wipe: async () => drag(page, await middleOf(page.getByRole('slider', { name: 'Wipe' })), [50, 0]),
      keys: () => page.getByRole('slider', { name: 'Wipe' }).press('ArrowLeft'),
      flip: () => button(page, 'Flip').click(),
      second: () => button(page, 'Show B').click(),
      difference: () => button(page, 'Difference').click(),
      range: () => type(page, 'Range', '5'),
    });
    await screenshot(page, 'compare');
    const percentages = async () => {
      await settle(page);
      return (await page.getByRole('status', { name: 'Difference' }).textContent())
        .replaceAll('−', '-')
        .match(/[-+\d.e]+(?=%)/g)
        .map(Number);
    };
    expect((await percentages())[0]).toBeGreaterThan(5);

    await select(page, 'View B').selectOption('cloud');
    await button(page, 'Show the sphere').click();
    await expect.poll(async () => Math.abs((await percentages())[1]), WAIT).toBeLessThan(3);
    await select(page, 'View A').selectOption('cloud');
    expect(await percentages()).toEqual([0, 0]);
    await select(page, 'Model B').selectOption({ label: 'better-dipole' });
    expect((await percentages())[0]).toBeGreaterThan(1);

    await viewport(page).hover();
    const readOut = () => page.getByRole('table', { name: 'Pixel' }).getByRole('cell').allTextContents();
    const [a, , , b, , , difference] = (await readOut()).map(Number);
    expect(a).toBeGreaterThan(0);
    expect(Math.abs(a - b - difference)).toBeLessThan(0.01 * a);
    await viewport(page).hover({ position: { x: 5, y: 100 } });
    expect((await readOut()).slice(0, 9)).toEqual(Array.from({ length: 9 }, () => '0'));
  },
);
