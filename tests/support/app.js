/** Drives the real app, in a browser or in Electron, as a user would. */
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect } from 'vitest';
import { fromWire } from '../../core/wire';
import { outputPath, scratchFolder } from './files';

export const WAIT = { timeout: 120_000, interval: 100 };

export const viewport = (page) => page.getByRole('application');
export const geometryStatus = (page) => page.getByRole('status', { name: 'Geometry' }).textContent();
export const alerts = (page) => page.getByRole('alert').filter({ hasText: /./ });
export const field = (page, name) => page.getByRole('textbox', { name, exact: true });
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const select = (page, name) => page.getByRole('combobox', { name, exact: true });
export const menu = (page, name) => page.getByRole('menubar').getByRole('menuitem', { name, exact: true });

export async function type(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press('Enter');
}

/** Chooses the first preset that a search finds. `within` narrows down the button where the page has several. */
export async function choosePreset(page, words, within = page) {
  await select(within, 'Preset').click();
  await select(page, 'Search the presets').fill(words);
  await page.keyboard.press('Enter');
}

export const presetShown = (within) => select(within, 'Preset').textContent();

/** Drops files from the disk, as the operating system does. */
export async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  const { x, y } = await page.evaluate(() => ({ x: innerWidth / 2, y: innerHeight / 2 }));
  for (const step of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type: step,
      x,
      y,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
  await session.detach();
}

export async function drag(page, [x, y], [dx, dy], options) {
  await page.mouse.move(x, y);
  await page.mouse.down(options);
  await page.mouse.move(x + dx, y + dy, { steps: 5 });
  await page.mouse.up(options);
}

export async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** An edit starts its work within this many of the page's frames, however slowly a busy machine draws them. */
const REACTION_FRAMES = 8;

/** Waits until the page has drawn enough frames to have reacted to the last edit. */
export const nextFrames = (page, frames = REACTION_FRAMES) =>
  page.evaluate(async (count) => {
    for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
  }, frames);

/** Waits for half a second of frames, which outlasts the app's timers, so that a stray redraw would have come. */
export const idleFrames = (page) => nextFrames(page, 30);

/** Waits until nothing is loading or rendering. */
export async function settle(page) {
  const isDone = () =>
    page.evaluate(async (count) => {
      for (let frame = 0; frame < count; frame++) {
        await new Promise(requestAnimationFrame);
        if (document.querySelector('progress, .viewport-message')) return false;
        if (!document.querySelector('.viewport[aria-busy=false]')) return false;
      }
      return true;
    }, REACTION_FRAMES);
  await expect.poll(isDone, WAIT).toBe(true);
}

/** Starts to watch the page's requests. Returns a function that waits until the page has stopped making any. */
export async function watchRequests(page) {
  const session = await page.context().newCDPSession(page);
  const pending = new Set();
  let sent = 0;
  const messageOf = ({ response }) => fromWire(Buffer.from(response.payloadData, 'base64'));
  session.on('Network.webSocketFrameSent', (frame) => {
    pending.add(messageOf(frame).id);
    sent++;
  });
  session.on('Network.webSocketFrameReceived', (frame) => pending.delete(messageOf(frame).id));
  await session.send('Network.enable');
  const isQuiet = async () => {
    const [before, wasAnswered] = [sent, pending.size === 0];
    await nextFrames(page);
    return sent > 0 && wasAnswered && sent === before;
  };
  return () => expect.poll(isQuiet, WAIT).toBe(true);
}

export const WITHOUT_OVERLAYS = '.viewport-overlay { visibility: hidden }';

/** The finished picture as the screen shows it, without its overlays and the strip that holds the light's ball. */
export async function picture(page) {
  await settle(page);
  const box = await viewport(page).boundingBox();
  const clip = { x: box.x + 2, y: box.y + 2, width: box.width - 4, height: box.height - 76 };
  return measureScreenshot(await page.screenshot({ clip, style: WITHOUT_OVERLAYS }));
}

/** Measures a screenshot. It throws on a black one, which would pass many comparisons by accident. */
export function measureScreenshot(png) {
  const { width, height, data, channels } = decode(png);
  const sums = { count: 0, x: 0, y: 0, color: [0, 0, 0] };
  for (let pixel = 0; pixel < width * height; pixel++) {
    const color = data.subarray(channels * pixel, channels * pixel + 3);
    const brightness = color[0] + color[1] + color[2];
    if (brightness < 12) continue;
    sums.count++;
    sums.x += (brightness * (pixel % width)) / width;
    sums.y += brightness * (1 - Math.floor(pixel / width) / height);
    for (const c of [0, 1, 2]) sums.color[c] += color[c];
  }
  if (sums.count === 0) throw new Error('The picture is black.');
  const total = sums.color[0] + sums.color[1] + sums.color[2];
  return {
    data,
    /** The fraction of pixels that are not black, their mean colour, and their centroid weighted by brightness. */
    coverage: sums.count / (width * height),
    color: sums.color.map((sum) => sum / sums.count),
    centre: [sums.x / total, sums.y / total],
  };
}

/** The dots in the charts within an element. A series of dots is one path of short level strokes. */
export const dotCount = (within) =>
  within
    .locator('[data-series]')
    .evaluateAll((paths) => paths.flatMap((path) => path.getAttribute('d').match(/h/g) ?? []).length);

export const differs = (a, b) => Buffer.compare(a.data, b.data) !== 0;

export async function screenshot(page, name) {
  await page.screenshot({ path: outputPath(`${name}.png`) });
}

export const tab = (page, name) => page.locator('.dv-tab', { hasText: name }).click();
export const check = (page, name) => page.getByRole('checkbox', { name }).click();

/** Expects each action in turn to change the picture. */
export async function expectEachToChange(page, actions) {
  let latest = await picture(page);
  for (const [name, act] of Object.entries(actions)) {
    const before = latest;
    await act();
    await expect
      .poll(async () => differs(before, (latest = await picture(page))), {
        ...WAIT,
        timeout: 60_000,
        message: name,
      })
      .toBe(true);
  }
}

/** Runs a command through the palette. */
export async function command(page, words) {
  await page.keyboard.press('Control+k');
  await select(page, 'Command').fill(words);
  await page.keyboard.press('Enter');
}

/** The path of the download that `act` starts. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  const path = join(scratchFolder(), download.suggestedFilename());
  await download.saveAs(path);
  return path;
}
