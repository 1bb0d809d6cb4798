import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './files';

export const CLI = join(ROOT, 'dist', 'node', 'cli.cjs');

/** Runs the built command with no display. */
export function cli(args, env = {}) {
  const options = { env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', ...env }, maxBuffer: 2 ** 28 };
  return new Promise((resolve) => {
    execFile(process.execPath, [CLI, ...args.map(String)], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export async function cliJson(args, env) {
  const { code, stdout, stderr } = await cli([...args, '--json'], env);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** As a picture of the pipelines: RGBA, bottom row first. */
export function readPfm(path) {
  const file = readFileSync(path);
  const [header, width, height] = /^PF\n(\d+) (\d+)\n-1\.0\n/.exec(file.toString('latin1', 0, 40));
  const linear = Float32Array.from({ length: 4 * width * height }, (_, i) =>
    i % 4 === 3 ? 1 : file.readFloatLE(header.length + 4 * (i - (i >> 2))),
  );
  return { width: Number(width), height: Number(height), linear };
}
