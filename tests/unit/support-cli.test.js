import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { cliJson, hasCrashed, runScript } from '../support/cli';
import { scratchFile } from '../support/files';

const run = (code) => runScript(scratchFile('script.cjs', code), []);

test.each([0, 3])('the exit code %d is reported with the output', async (code) => {
  const script = `process.stdout.write('out'); process.stderr.write('err'); process.exitCode = ${code};`;
  expect(await run(script)).toEqual({ code, stdout: 'out', stderr: 'err' });
});

test.skipIf(process.platform === 'win32')(
  'a command that a signal kills does not count as a success',
  async () => {
    await expect(run("process.kill(process.pid, 'SIGKILL');")).rejects.toThrow('ended with SIGKILL');
  },
);

test.each([
  ['process.exit(0)', false],
  ['process.exit(3)', true],
  ["process.kill(process.pid, 'SIGKILL')", true],
])('a server that ends with %s has crashed: %s', async (code, expected) => {
  const server = spawn(process.execPath, ['-e', code]);
  expect(hasCrashed(server)).toBe(false);
  await once(server, 'exit');
  expect(hasCrashed(server)).toBe(expected);
});

test('a command that fails gives no JSON', async () => {
  await expect(cliJson(['info', 'absent.obj'])).rejects.toThrow('no such file');
});
