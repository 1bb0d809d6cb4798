/** Runs what must be measured in a process or a page of its own. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { outputPath, ROOT, scratchFile } from '../../support/files';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The path of one script that holds a file of this folder and all that it imports. */
export async function bundled(name, ssr) {
  // Within the project, where the code looks for its kernel.
  const outDir = outputPath(name);
  const output = { format: ssr ? 'es' : 'iife', entryFileNames: 'bundle.mjs', codeSplitting: false };
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr, outDir, minify: false, rolldownOptions: { input: beside(name), output } },
  });
  return join(outDir, 'bundle.mjs');
}

export function runNode(script, ...args) {
  return JSON.parse(execFileSync(process.execPath, [script, ...args], { encoding: 'utf8' }));
}

export const hasCommit = (commit) => spawnSync('git', ['cat-file', '-e', commit], { cwd: ROOT }).status === 0;

/** The path of the command line as an earlier commit builds it. */
export function commandOf(commit) {
  const folder = outputPath(commit);
  const command = join(folder, 'dist', 'node', 'cli.cjs');
  if (existsSync(command)) return command;
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 2 ** 30 });
  execFileSync('tar', ['-x', '-C', folder], { input });
  if (!existsSync(join(folder, 'node_modules')))
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
  return command;
}

export const hasBlender = spawnSync('blender', ['--version']).status === 0;

/** The script reads its task from a JSON file, and prints its result after `RESULT`. */
export function runBlender(name, task) {
  const args = ['-b', '--factory-startup', '--python-exit-code', '1', '--python', beside(name), '--'];
  const log = execFileSync('blender', [...args, scratchFile('task.json', JSON.stringify(task))], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(/^RESULT (.*)/m.exec(log)[1]);
}
