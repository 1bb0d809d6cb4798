// Makes the pictures in docs/images from the served app: `node scripts/screenshots.js [NAME…]`.
// Each picture starts from a session file, whose keys are stable, so few of the steps depend on labels.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { runnerImport } from 'vite';

const ROOT = resolve(fileURLToPath(new URL('..', import.meta.url)));
const WINDOW = { width: 1440, height: 900 };
const JPEG_QUALITY = 85;
const TIMEOUT_MS = 300_000;
const POLL_MS = 100;
/** One piece of work can start a few frames after another ends, so the app must stay idle for this long. */
const IDLE_MS = 1000;

const tab = (page, title) => page.locator('.dv-tab', { hasText: title });
const button = (page, name) => page.getByRole('button', { name, exact: true });

/** A bundled example with `changes`. Its copy lies in another folder, so its paths become `bundled:` ones. */
function example(name, changes) {
  const folder = 'presets/sessions';
  const session = JSON.parse(readFileSync(join(ROOT, folder, `${name}.bsx`), 'utf8'), (key, value) =>
    key === 'path' && !value.startsWith('bundled:') ? `bundled:${posix.join(folder, value)}` : value,
  );
  for (const [group, values] of Object.entries(changes)) session[group] = { ...session[group], ...values };
  return session;
}

/** The examples are composed for a wide picture, so the Scene widget gets the whole window. */
async function showWideScene(page) {
  await tab(page, 'Parameters').locator('.dv-default-tab-action').click();
  await page.getByRole('status', { name: 'Rendering statistics' }).waitFor();
}

/** Each picture's session, and a `show` that waits for content. The sample counts aim at a minute on two cores. */
const PICTURES = {
  cloud: {
    session: { view: 'cloud' },
    show: (page) => page.getByRole('status', { name: 'Geometry' }).getByText('100,000 points').waitFor(),
  },
  pencil: {
    session: {},
    async show(page) {
      await tab(page, 'Pencil Plot').click();
      await page.getByText('2,000,000 photons in each channel').waitFor();
    },
  },
  fluence: {
    session: {
      plot: { mode: 'fluence' },
      reference: {
        shape: 'layers',
        stack: {
          layers: [
            [1.37, 0.1, 10, 0.9, 1],
            [1.55, 0.1, 1, 0, 1],
            [1.33, 0.2, 1, 0.7, 2],
          ].map(([ior, sigmaA, sigmaS, g, thickness]) => ({
            ior,
            sigmaA: Array(3).fill(sigmaA),
            sigmaS: Array(3).fill(sigmaS),
            g,
            thickness,
          })),
          above: 1,
          below: 1,
        },
      },
    },
    async show(page) {
      await tab(page, 'Pencil Plot').click();
      await page.getByText('2,000,000 photons in each channel').waitFor();
    },
  },
  compare: {
    session: { compare: { sides: [{ view: 'cloud' }, { view: 'random-walk' }] }, tracing: { samples: 256 } },
    async show(page) {
      await tab(page, 'Compare').click();
      await page.getByRole('status', { name: 'Noise' }).waitFor();
      const unranked = page.getByRole('table', { name: 'Errors of the models' }).getByText('…');
      await unranked.first().waitFor({ state: 'detached' });
    },
  },
  'error-map': {
    session: {},
    async show(page) {
      await tab(page, 'Error Map').click();
      await page.getByText('130 media', { exact: true }).waitFor();
    },
  },
  export: {
    session: { view: 'cloud' },
    async show(page) {
      await page.keyboard.press('Control+Shift+E');
      await page.getByText('import bpy').waitFor();
    },
  },
  editor: {
    session: {},
    async show(page) {
      await button(page, 'Edit better-dipole').click();
      // The status bar shows a file's full path, and an unsaved copy has none.
      await button(page, 'Duplicate the file').click();
      await page.getByText('It compiles').waitFor();
      await page.getByLabel('Energy passed').waitFor();
    },
  },
  scene: {
    session: example('glass-and-fields', { tracing: { samples: 32, resolution: 540 } }),
    show: showWideScene,
  },
  hybrid: {
    session: example('anemone', { camera: { fov: 27 }, tracing: { samples: 16, resolution: 720 } }),
    show: showWideScene,
  },
};

/** Tries the browsers that the command line would, and takes the first that has WebGL2. */
async function launchBrowser() {
  const { module } = await runnerImport(join(ROOT, 'electron', 'gpu', 'browsers.ts'), { root: ROOT });
  for await (const { executable, args, env } of module.browserCandidates()) {
    const options = { executablePath: executable, args, env: { ...process.env, ...env } };
    const browser = await chromium.launch(options).catch(() => undefined);
    if (!browser) continue;
    const page = await browser.newPage();
    if (await page.evaluate(() => Boolean(new OffscreenCanvas(1, 1).getContext('webgl2')))) return browser;
    await browser.close();
  }
  throw new Error('No browser with WebGL2 could be started.');
}

/** Serves a session with the settings and the cache in `home`, and stops the server when `visit` is done. */
async function withServer(sessionPath, home, visit) {
  const server = spawn(process.execPath, [join(ROOT, 'dist', 'node', 'cli.cjs'), 'serve', sessionPath], {
    env: { ...process.env, BSSRDF_EXPLORER_HOME: home },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  try {
    const firstLine = once(createInterface({ input: server.stdout }), 'line');
    const [url] = await Promise.race([firstLine, exited.then(() => [])]);
    if (!url) throw new Error('The server stopped before it printed its address.');
    await visit(url);
  } finally {
    server.kill();
    await exited;
  }
}

/** Waits until `holds` has given true for `steadyMs` without a break. */
async function pollUntil(what, holds, steadyMs = 0) {
  const deadline = Date.now() + TIMEOUT_MS;
  let since;
  while (Date.now() < deadline) {
    since = (await holds()) ? (since ?? Date.now()) : undefined;
    if (since !== undefined && Date.now() - since >= steadyMs) return;
    await delay(POLL_MS);
  }
  throw new Error(`Timed out waiting for ${what}.`);
}

/** Waits until nothing has been loading or rendering for IDLE_MS. */
async function waitUntilIdle(page) {
  const busy = page.locator('progress, .viewport-message, .viewport[aria-busy=true]');
  await pollUntil('the picture to finish', async () => (await busy.count()) === 0, IDLE_MS);
}

/** Refuses a page that shows an error message or a local path. */
async function checkPage(page, home) {
  const alerts = (await page.getByRole('alert').allTextContents()).filter(Boolean);
  if (alerts.length > 0) throw new Error(`The app shows a message: ${alerts.join(' ')}`);
  const text = await page.locator('body').innerText();
  const path = [ROOT, home].find((folder) => text.includes(folder));
  if (path) throw new Error(`The app shows the path ${path}.`);
}

async function makePicture(browser, home, name) {
  const { session, show } = PICTURES[name];
  const sessionPath = join(home, `${name}.bsx`);
  writeFileSync(sessionPath, JSON.stringify({ bssrdfExplorer: 1, ...session }));
  // The layout and the unsaved work of one picture must not appear in the next. The cache is shared.
  rmSync(join(home, 'config'), { recursive: true, force: true });

  await withServer(sessionPath, home, async (url) => {
    const page = await browser.newPage({ viewport: WINDOW });
    page.setDefaultTimeout(TIMEOUT_MS);
    await page.goto(url);
    // Opening the session replaces whatever was edited before it, and puts its name in the title.
    await pollUntil('the session to open', async () => (await page.title()).includes(`${name}.bsx`));
    await show(page);
    await page.mouse.move(WINDOW.width / 2, 0);
    await waitUntilIdle(page);
    await checkPage(page, home);
    await page.screenshot({ path: join(ROOT, 'docs', 'images', `${name}.jpg`), quality: JPEG_QUALITY });
    await page.close();
  });
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PICTURES);
const unknown = names.find((name) => !Object.hasOwn(PICTURES, name));
if (unknown) {
  console.error(`There is no picture named ${unknown}. Choose from ${Object.keys(PICTURES).join(', ')}.`);
  process.exit(2);
}

execFileSync(process.execPath, [join(ROOT, 'scripts', 'build.js'), '--if-stale'], { stdio: 'inherit' });
const browser = await launchBrowser();
const home = mkdtempSync(join(tmpdir(), 'bssrdf-screenshots-'));
try {
  for (const name of names) {
    const start = performance.now();
    await makePicture(browser, home, name);
    console.log(`Wrote docs/images/${name}.jpg in ${Math.round((performance.now() - start) / 1000)} s`);
  }
} finally {
  await browser.close();
  rmSync(home, { recursive: true, force: true });
}
