import { spawn } from 'node:child_process';
import { downloadElectron, electronLaunch, hasDisplay, installedElectron } from '../desktop/runtime';
import { checkFiles, startServing } from './serve';

/** If Electron fails within this time, it is taken never to have shown a window. */
const START_MS = 10_000;

/** Opens the desktop app, or says why it cannot and serves the app instead. */
export async function openApp(files: string[]): Promise<void> {
  const paths = await checkFiles(files);
  const failure = hasDisplay() ? await runElectron(paths) : 'there is no display';
  if (failure === undefined) return;
  process.stderr.write(`Electron cannot open, because ${failure}; serving the app for a browser instead.\n`);
  const url = await startServing(0, paths);
  if (hasDisplay() && process.stdout.isTTY) openInBrowser(url);
}

/** Runs the desktop app until it closes. Resolves to the reason if it could not start. */
function runElectron(paths: string[]): Promise<string | undefined> {
  const fault = installedElectron() ? undefined : downloadElectron();
  const runtime = installedElectron();
  if (!runtime) return Promise.resolve(`its runtime could not be downloaded${fault ? ` (${fault})` : ''}`);

  const { executable, args } = electronLaunch(runtime, paths);
  // Terminals inside other Electron apps set ELECTRON_RUN_AS_NODE, which would make this app run as plain
  // Node.
  const child = spawn(executable, args, {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const start = Date.now();
  let log = '';
  child.stderr.on('data', (text: Buffer) => (log = (log + text.toString()).slice(-4000)));
  process.once('exit', () => child.kill());
  return new Promise((resolve) => {
    child.on('error', ({ message }) => resolve(`it did not start (${message})`));
    child.on('close', (code, signal) => {
      const lines = log.trim().split('\n');
      const cause =
        lines.find((line) => /FATAL|error while loading|display/i.test(line)) ??
        signal ??
        `exit code ${code}`;
      if (code !== 0 && Date.now() - start < START_MS) return resolve(`it did not start (${cause})`);
      if (code !== 0) process.stderr.write(log);
      process.exitCode = code ?? 1;
      return resolve(undefined);
    });
  });
}

function openInBrowser(url: string): void {
  const opener =
    process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  // The address is already printed, so a failure here needs no message.
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
