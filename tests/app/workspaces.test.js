import { expect, test } from 'vitest';
import { alerts, button, command, drop, field, nextFrames, WAIT } from '../support/app';
import { setUpServedApp } from '../support/browser';
import { SLOW } from '../support/cases';
import { quickSession, readJson, scratchFile, scratchFolder } from '../support/files';
import { currentWorkspace, shownWidgets, tabbedLayout, widget } from '../support/layouts';
import { boxObj } from '../support/meshes';

const open = setUpServedApp();
const WINDOW = { width: 1280, height: 720, deviceScaleFactor: 0.25 };
const SHOWN = {
  Explore: ['Parameters', 'Point Cloud', 'Pencil Plot', 'Compare'],
  Compare: ['Parameters', 'Compare'],
  Write: ['Editor', 'Pencil Plot', 'Error Map'],
  Look: ['Look', 'Point Cloud'],
  Scene: ['Parameters', 'Scene'],
};

const enter = (page, name) => button(page, `${name} workspace`).click();
const expectShown = (page, titles) => expect.poll(() => shownWidgets(page), WAIT).toEqual(titles);
const namesOf = (page) => page.locator('.workspace').allTextContents();

/** The controls that the edge of their widget or of the window cuts off, and that no scrolling can reach. */
const cutOff = (page) =>
  page
    .locator('.top-bar, .toolbar, .look-exports')
    .evaluateAll((bars) =>
      bars.flatMap((bar) =>
        [...bar.querySelectorAll('button, select')]
          .filter(
            (each) =>
              each.getBoundingClientRect().right > Math.min(bar.getBoundingClientRect().right, innerWidth),
          )
          .map((each) => each.ariaLabel ?? each.textContent),
      ),
    );

test('each workspace shows its widgets, with room to use them at 1280×720', SLOW, async () => {
  const { page } = await open([quickSession()], WINDOW, scratchFolder());
  for (const [name, titles] of Object.entries(SHOWN)) {
    await enter(page, name);
    await expectShown(page, titles);
    await nextFrames(page);
    expect(await cutOff(page), name).toEqual([]);
    for (const view of await page.locator('.viewport, .pencil, .error-map, .code').all()) {
      const { width, height } = await view.boundingBox();
      expect(Math.min(width, height), name).toBeGreaterThanOrEqual(190);
    }
  }
  await enter(page, 'Explore');
  for (const name of ['Scale', 'Light θ', 'Light φ', 'Scattering σs blue', 'Anisotropy g']) {
    const { y, height } = await field(page, name).boundingBox();
    expect(y + height, name).toBeLessThan(WINDOW.height);
  }
});

test('changes stay with their workspace, which can be saved, reset and deleted', SLOW, async () => {
  const { page, settingsPath } = await open([quickSession()], WINDOW, scratchFolder());
  await enter(page, 'Look');
  await command(page, 'model sphere');
  await button(page, 'Model Sphere settings').click();
  await enter(page, 'Scene');
  await enter(page, 'Look');
  await expectShown(page, ['Look', 'Model Sphere']);

  await command(page, 'save workspace');
  await field(page, 'Name').fill('scene');
  await page.keyboard.press('Enter');
  expect(await alerts(page).textContent()).toMatch(/bundled workspace/);
  await field(page, 'Name').fill('Spheres');
  await page.keyboard.press('Enter');
  await expect.poll(() => readJson(settingsPath).workspaces.current, WAIT).toBe('Spheres');
  await page.reload();
  await expectShown(page, ['Look', 'Model Sphere']);
  expect(await currentWorkspace(page)).toBe('Spheres');
  expect(await button(page, 'Model Sphere settings').getAttribute('aria-pressed')).toBe('false');

  await command(page, 'editor');
  await command(page, 'reset layout');
  await expectShown(page, ['Look', 'Model Sphere']);
  await enter(page, 'Look');
  await command(page, 'reset layout');
  await expectShown(page, SHOWN.Look);

  await command(page, 'save workspace');
  await button(page, 'Delete Spheres').click();
  await page.keyboard.press('Escape');
  expect(await namesOf(page)).toEqual(Object.keys(SHOWN));
});

test(
  "what is opened appears in a workspace that shows it, and a session's layout replaces none",
  SLOW,
  async () => {
    const saved = quickSession({ view: 'scene' });
    const { page } = await open([saved], WINDOW, scratchFolder());
    await expectShown(page, SHOWN.Scene);
    await enter(page, 'Look');
    await command(page, 'save session');
    await expect.poll(() => readJson(saved).layout, WAIT).toBeDefined();

    await enter(page, 'Compare');
    await drop(page, scratchFile('box.obj', boxObj([1, 1, 1])));
    await expect.poll(() => page.title(), WAIT).toMatch(/^•/);
    expect(await currentWorkspace(page)).toBe('Compare');
    await widget(page, 'Parameters').getByRole('button', { name: 'Edit dipole' }).click();
    await expectShown(page, SHOWN.Write);

    await drop(page, saved);
    await button(page, "Don't save").click();
    await expect.poll(() => currentWorkspace(page), WAIT).toBe('Look');
    await drop(page, quickSession({ layout: tabbedLayout() }));
    await expect.poll(() => namesOf(page), WAIT).toEqual([...Object.keys(SHOWN), 'Session']);
    await expectShown(page, ['Parameters', 'Point Cloud']);
    await enter(page, 'Look');
    await expectShown(page, SHOWN.Look);
  },
);

test(
  "a visit to another workspace keeps the keyboard's focus and the editor's undo history",
  SLOW,
  async () => {
    const { page } = await open([quickSession()], WINDOW, scratchFolder());
    await expect.poll(() => page.title(), WAIT).toContain('quick.bsx');
    await field(page, 'Scale').press('Control+2');
    await expectShown(page, SHOWN.Compare);
    expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Scale');

    await command(page, 'new model');
    await field(page, 'Source').pressSequentially('# mine');
    await enter(page, 'Look');
    await enter(page, 'Write');
    expect(await field(page, 'Source').textContent()).toContain('# mine');
    await field(page, 'Source').press('Control+z');
    expect(await field(page, 'Source').textContent()).not.toContain('# mine');
  },
);

test('a layout from the first release opens as a workspace beside the bundled ones', async () => {
  const { page } = await open();
  await expectShown(page, ['Parameters', 'Point Cloud']);
  expect(await namesOf(page)).toEqual([...Object.keys(SHOWN), 'My Layout']);
  expect(await currentWorkspace(page)).toBe('My Layout');
});
