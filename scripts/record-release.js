// Records a release's flags and output as fixtures for tests/app/promises.test.js. See the README in their folder.
// Usage: node scripts/record-release.js CHECKOUT FOLDER. It drives BSSRDF_EXPLORER_BROWSER, or else /usr/bin/chromium.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { listCommands } from '../tests/support/help.js';

const [app, target] = process.argv.slice(2).map((path) => resolve(path));
const cli = join(app, 'dist', 'node', 'cli.cjs');
const plan = JSON.parse(readFileSync(join(target, 'plan.json'), 'utf8'));
// The release runs in a temporary copy of the inputs, which is also its BSSRDF_EXPLORER_HOME.
const folder = mkdtempSync(join(tmpdir(), 'release-'));
const env = { ...process.env, BSSRDF_EXPLORER_HOME: folder, DISPLAY: '', WAYLAND_DISPLAY: '' };
const places = { folder, app, out: join(folder, 'out') };

const print = (args) => execFileSync(process.execPath, [cli, ...args], { env, encoding: 'utf8' });
const run = (command) =>
  print(command.split(' ').map((word) => word.replace(/{(\w+)}/, (_, name) => places[name])));
const neutral = (text) => text.replaceAll(folder, '{folder}').replaceAll(app, '{app}');
const writeJson = (name, value) =>
  writeFileSync(join(target, name), `${neutral(JSON.stringify(value, undefined, 1))}\n`);

async function until(holds) {
  while (!(await holds())) await delay(200);
}

async function inApp(browser, session, act) {
  const server = spawn(process.execPath, [cli, 'serve', join(folder, 'sessions', session)], { env });
  try {
    const page = await browser.newPage({ viewport: { width: 1200, height: 640 } });
    page.setDefaultTimeout(60_000);
    await page.goto(String((await once(server.stdout, 'data'))[0]).trim());
    await until(async () => (await page.title()).startsWith(session));
    await act(page);
    await page.close();
  } finally {
    server.kill();
  }
}

async function type(page, name, text) {
  await page.getByRole('textbox', { name, exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

async function command(page, words) {
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: 'Command' }).fill(words);
  await page.keyboard.press('Enter');
}

async function save(page, session) {
  await command(page, 'save session');
  await until(() => readFileSync(join(folder, 'sessions', session), 'utf8').includes('"layout"'));
}

async function workOnWhole(page) {
  const tab = (name) => page.locator('.dv-tab', { hasText: name });
  await page.locator('.viewport[aria-busy=false]').waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), command(page, 'save cloud')]);
  await download.saveAs(join(folder, 'saved.ptc'));
  await command(page, 'save material as preset');
  await type(page, 'Name', 'Jade');

  await tab('Editor').click();
  const model = readFileSync(join(folder, 'inputs', 'mine.bssrdf'), 'utf8');
  await page.getByRole('textbox', { name: 'Source' }).fill(model.replace('1 : 0.5', '1 : 0.75'));
  await page.getByText(/^It compiles/).waitFor();
  await tab('BRDF').click();
  await tab('BRDF').locator('.dv-default-tab-action').click();
  await tab('Point Cloud').click();
  await page.getByRole('button', { name: 'Float Parameters' }).click();
  await save(page, 'whole.bsx');

  await type(page, 'Scale', '77');
  const kept = join(folder, 'config', 'recovery');
  await until(() =>
    readdirSync(kept).some(
      (name) => name.endsWith('.bsx') && readFileSync(join(kept, name), 'utf8').includes('"scale": 77'),
    ),
  );
}

async function recordApp() {
  const browser = await chromium.launch({
    executablePath: process.env.BSSRDF_EXPLORER_BROWSER ?? '/usr/bin/chromium',
    args: ['--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
  });
  mkdirSync(join(folder, 'sessions'));
  for (const session of plan.sessions.map((name) => `${name}.bsx`)) {
    const text = readFileSync(join(folder, 'inputs', session), 'utf8');
    const moved = text.replaceAll(/"(?:path|selected|solo|coat|editing)": "(?=\w+\.\w+")/g, '$&../inputs/');
    writeFileSync(join(folder, 'sessions', session), moved);
    await inApp(browser, session, (page) =>
      session === 'whole.bsx' ? workOnWhole(page) : save(page, session),
    );
  }
  await browser.close();
  for (const name of readdirSync(join(folder, 'config'), { recursive: true }))
    if (name.includes('.')) {
      const path = join(folder, 'config', name);
      writeFileSync(path, neutral(readFileSync(path, 'utf8')));
    }
}

function recordRuns() {
  mkdirSync(join(folder, 'runs'));
  for (const [name, { command }] of Object.entries(plan.runs)) {
    const extensions = command.startsWith('profile') ? ['json', 'json'] : ['exr', 'pfm'];
    for (const seed of [1, 2])
      run(`${command} --seed ${seed} --out {folder}/runs/${name}-${seed}.${extensions[seed - 1]}`);
  }
}

cpSync(join(target, 'inputs'), join(folder, 'inputs'), { recursive: true });
await recordApp();
recordRuns();
for (const name of ['sessions', 'config', 'saved.ptc', 'runs']) {
  rmSync(join(target, name), { recursive: true, force: true });
  cpSync(join(folder, name), join(target, name), { recursive: true });
}
writeJson('commands.json', await listCommands(print));
writeJson(
  'results.json',
  Object.fromEntries(plan.results.map(({ command }) => [command, JSON.parse(run(`${command} --json`))])),
);
rmSync(folder, { recursive: true });
