/** Runs `npm run dev` on a copy of the sources, which a test may then edit. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { field, picture, type, WAIT } from './app';
import { ROOT } from './files';
import { tabbedHome } from './layouts';

// prettier-ignore
const SOURCES = [
  'core', 'electron', 'renderer', 'shaders', 'scripts', 'bssrdfs', 'brdfs', 'models', 'presets',
  'package.json', 'package-lock.json', 'tsconfig.json',
];

/** Starts the dev script. Once its output matches `ready`, resolves to the copy's folder and the matched text. */
export async function startDev(args, env, ready) {
  const root = tabbedHome();
  for (const name of SOURCES) cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(root, 'node_modules'), 'junction');
  const child = spawn(process.execPath, [join(root, 'scripts', 'dev.js'), ...args], {
    env: { ...process.env, BSSRDF_EXPLORER_HOME: root, ...env },
  });
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  await expect.poll(() => output, WAIT).toMatch(ready);
  return { root, match: ready.exec(output)[0] };
}

/** Edits a source file, and waits until the page has reloaded by itself. Resolves to the old text. */
export async function saveSource(page, path, change) {
  const before = readFileSync(path, 'utf8');
  const reloaded = page.waitForEvent('domcontentloaded');
  writeFileSync(path, change(before));
  await reloaded;
  return before;
}

export const expectScale = (page, scale) =>
  expect.poll(() => field(page, 'Scale').inputValue(), WAIT).toBe(scale);

/** Makes an unsaved edit, swaps red and blue in the tone-mapping shader, and expects both after the reload. */
export async function expectShaderEditToShow(page, root) {
  await type(page, 'Scale', '45');
  const [red, , blue] = (await picture(page)).color;
  expect(red).toBeGreaterThan(1.1 * blue);
  const kept = join(root, 'config', 'recovery');
  const keptTexts = () => readdirSync(kept).map((name) => readFileSync(join(kept, name), 'utf8'));
  await expect.poll(keptTexts, WAIT).toEqual([expect.stringContaining('"scale": 45')]);

  await saveSource(page, join(root, 'shaders', 'display', 'tone.frag.glsl'), (text) =>
    text.replace(/}\s*$/, '    color = color.bgra;\n}\n'),
  );
  await expectScale(page, '45');
  const { color } = await picture(page);
  expect([color[2], color[0]]).toEqual([expect.closeTo(red, 0), expect.closeTo(blue, 0)]);
}
