import { renameSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  alerts,
  button,
  differs,
  drag,
  drop,
  expectEachToChange,
  field,
  geometryStatus,
  idleFrames,
  middleOf,
  picture,
  screenshot,
  select,
  settle,
  type,
  viewport,
  WAIT,
} from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { allowConsoleErrors, CONTEXT_LOSS } from '../support/console';
import { quickSession, scratchFile } from '../support/files';
import { boxObj } from '../support/meshes';
import { modelText } from '../support/models';

const open = setUpServedApp();
const tinted = (color) => modelText(`vec3 d = Xi - Xo;\nreturn ${color} * exp(-dot(d, d) / 2) / (2 * PI);`);

test('a session with no keys shows the flame, warm and lit from the right', SLOW, async () => {
  const { page } = await open([scratchFile('empty.bsx', '{ "bssrdfExplorer": 1 }')]);
  const { coverage, color, centre } = await picture(page);
  await screenshot(page, 'flame');
  expect(await geometryStatus(page)).toMatch(/^flame\.obj .* 100,000 points, (generated|from the cache)$/);
  expect(coverage).toBeGreaterThan(0.15);
  expect(color[0]).toBeGreaterThan(1.2 * color[2]);
  expect(centre[0]).toBeGreaterThan(0.52);
});

test('every control of the widget changes the picture', SLOW, async () => {
  const { page } = await open([
    quickSession({ cloud: { points: 8000, samples: 1 } }),
    scratchFile('steps.obj', boxObj([1, 0.4, 0.4]) + boxObj([0.3, 0.3, 0.3], [0.2, 0.1, 0.4])),
  ]);
  await settle(page);
  await type(page, 'Scale', '50 cm');
  await type(page, 'Light θ', '60');
  const middle = await middleOf(viewport(page));
  const actions = {
    points: async () => {
      await type(page, 'Points', '5k');
      await expect.poll(() => geometryStatus(page), WAIT).toMatch(/5,000 points, (generated|from the cache)/);
    },
    offset: () => select(page, 'Shadows').selectOption('offset'),
    pcf: () => select(page, 'Shadows').selectOption('pcf'),
    scale: () => type(page, 'Scale', '10'),
    epsilon: () => type(page, 'Error bound ε', '50'),
    samples: () => type(page, 'Samples', '2'),
    exposure: () => type(page, 'Exposure', '4'),
    gamma: () => type(page, 'Gamma', '1.5'),
    transform: async () => {
      await select(page, 'View transform').selectOption('agx');
      await field(page, 'Gamma').waitFor({ state: 'detached' });
    },
    fov: () => type(page, 'Field of view', '40°'),
    orbit: () => drag(page, middle, [40, 20]),
    pan: () => drag(page, middle, [30, 0], { button: 'middle' }),
    zoom: () => page.mouse.wheel(0, -200),
    keys: () => viewport(page).press('ArrowLeft'),
    light: () => drag(page, middle, [-60, 0], { button: 'right' }),
    home: () => button(page, 'Reset the camera (Home)').click(),
    irradiance: () => button(page, 'Irradiance samples').click(),
  };
  await expectEachToChange(page, actions);
  expect(await field(page, 'Light θ').inputValue()).not.toBe('60');
});

test('a saved model reloads; a broken save shows its line and keeps the last good picture', async () => {
  const path = scratchFile('my model.bssrdf', tinted('vec3(1, 0, 0)'));
  const { page } = await open([quickSession(), path]);
  const dominant = async () => {
    const { color } = await picture(page);
    return color.indexOf(Math.max(...color));
  };
  await button(page, 'my model').waitFor();
  await expect.poll(dominant, WAIT).toBe(0);
  const red = await picture(page);

  writeFileSync(path, tinted('nothing'));
  expect(await alerts(page).textContent()).toMatch(/^my model\.bssrdf, line 6: .*'nothing'/);
  await screenshot(page, 'model-error');
  await button(page, 'Dismiss').click();
  expect(differs(red, await picture(page))).toBe(false);

  // Many editors save by renaming a new file over the old one.
  writeFileSync(`${path}~`, tinted('vec3(0, 0, 1)'));
  renameSync(`${path}~`, path);
  await expect.poll(dominant, WAIT).toBe(2);
  expect(await page.getByText('line 6').count()).toBe(0);
});

test('a dropped mesh opens; one that cannot be read is named and changes nothing', SLOW, async () => {
  const { page } = await open();
  await viewport(page).waitFor();
  await drop(page, scratchFile('slab.obj', boxObj([1, 0.3, 0.3])));
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/^slab\.obj · 12 triangles .* generated/);
  const slab = await picture(page);

  await drop(page, scratchFile('broken.bssrdf', modelText('return oops;')));
  expect(await alerts(page).textContent()).toMatch(/^broken\.bssrdf, line 5: /);
  await button(page, 'Dismiss').click();
  await drop(page, scratchFile('broken.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n'));
  expect(await alerts(page).textContent()).toMatch(/^broken\.obj, line 4: this face uses vertex 9/);
  await button(page, 'Dismiss').click();
  expect(await geometryStatus(page)).toMatch(/^slab\.obj/);
  expect(differs(slab, await picture(page))).toBe(false);
});

test('a draft shows before relaxation ends, and stays when it is cancelled', SLOW, async () => {
  const { page } = await open();
  await settle(page);
  await type(page, 'Points', '400k');
  await expect.poll(() => geometryStatus(page), WAIT).toMatch(/400,000 points, draft/);
  await button(page, 'Cancel').click();
  expect((await picture(page)).coverage).toBeGreaterThan(0.15);
  expect(await geometryStatus(page)).toMatch(/draft$/);
  expect(await alerts(page).count()).toBe(0);
});

test('a finished picture draws no more frames, and comes back after the context is lost', SLOW, async () => {
  const { page } = await open();
  const before = await picture(page);
  await page.evaluate(() => {
    window.draws = 0;
    const gl = document.querySelector('.viewport canvas').getContext('webgl2');
    const draw = gl.drawElements.bind(gl);
    gl.drawElements = (...args) => (window.draws++, draw(...args));
  });
  await idleFrames(page);
  expect(await page.evaluate(() => window.draws)).toBe(0);
  await type(page, 'Gamma', '2');
  await type(page, 'Gamma', '2.2');
  await expect.poll(() => page.evaluate(() => window.draws)).toBe(2);

  allowConsoleErrors(CONTEXT_LOSS);
  await page.evaluate(() =>
    document
      .querySelector('.viewport canvas')
      .getContext('webgl2')
      .getExtension('WEBGL_lose_context')
      .loseContext(),
  );
  await page.getByText('The graphics driver was reset').waitFor();
  expect(differs(before, await picture(page))).toBe(false);
});
