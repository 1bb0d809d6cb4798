/** The tour's and the gallery's tests also make the manual's pictures and the thumbnails: `npm run pictures`. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { alerts, WAIT } from './app';
import { outputPath, ROOT } from './files';

export const MAKES_PICTURES = process.env.npm_lifecycle_event === 'pictures';
export const PICTURE_TIMEOUT = { timeout: MAKES_PICTURES ? 3_600_000 : 600_000 };

const JPEG_QUALITY = 86;
const BUSY = 'progress, .viewport-message, .viewport[aria-busy=true]';
/** One piece of work can start a few frames after another ends, so the app must stay idle for this long. */
const IDLE_MS = 1000;

/** Waits until nothing is loading or rendering, but no longer than `seconds`, since a random walk may take minutes. */
async function converge(page, seconds) {
  const deadline = Date.now() + 1000 * seconds;
  for (let busyAt = Date.now(); Date.now() - busyAt < IDLE_MS && Date.now() < deadline;) {
    await page.waitForTimeout(WAIT.interval);
    if ((await page.locator(BUSY).count()) > 0) busyAt = Date.now();
  }
}

/**
 * Takes a JPEG of the page or of a part of it, which must show no error and no local path. It is kept at `path` in
 * the project while pictures are being made. Otherwise it goes to test-output/, and is not left to converge.
 */
export async function takePicture(page, path, { of = page, seconds = 45, ...options } = {}) {
  if (MAKES_PICTURES) await converge(page, seconds);
  expect(await alerts(page).allTextContents()).toEqual([]);
  const text = await (of === page ? page.locator('body') : of).innerText();
  for (const folder of [ROOT, process.env.BSSRDF_EXPLORER_HOME]) expect(text).not.toContain(folder);
  const target = MAKES_PICTURES ? join(ROOT, path) : outputPath(path.replaceAll('/', '-'));
  await of.screenshot({ path: target, quality: JPEG_QUALITY, ...options });
}
