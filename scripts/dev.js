// `npm run dev -- [FILE…]` opens the app from Vite's dev server, which reloads the page when one of its sources is
// saved. The host is an ordinary build, so a change to what runs in Node needs a restart.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join, resolve } from 'node:path';
import { createServer, normalizePath, runnerImport } from 'vite';
import { BROWSER_TARGET, buildHost, bundleForNode, isStale, ROOT, VITE_DEFAULTS } from './build-parts.js';

/** The folder for development-only output, which must stay out of dist/ because dist/ is packaged. */
const DEV_FOLDER = join(ROOT, '.vite');
/** If Electron fails within this time, it is taken never to have shown a window. */
const START_MS = 10_000;

const words = process.argv.slice(2);
/** Switches that are passed on to Electron, such as --inspect. */
const switches = words.filter((word) => word.startsWith('-'));
// npm runs a script in the package's folder, and puts the user's own working folder in INIT_CWD.
const files = words
  .filter((word) => !switches.includes(word))
  .map((path) => resolve(process.env.INIT_CWD ?? '.', path));

function startChild(executable, args, stdout) {
  // Terminals inside other Electron apps set this variable, which would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(executable, args, { env, stdio: ['ignore', stdout, 'inherit'] });
  process.once('exit', () => child.kill());
  return child;
}

/** Starts `bssrdf-explorer serve`, which checks the files and answers the page's requests. Resolves to its URL. */
async function startHost() {
  const host = startChild(
    process.execPath,
    [join(ROOT, 'dist', 'node', 'cli.cjs'), 'serve', ...files],
    'pipe',
  );
  host.once('exit', (code) => process.exit(code ?? 1));
  return new URL(String((await once(host.stdout, 'data'))[0]).trim());
}

function devPlugin(base) {
  const script = `/@fs/${normalizePath(join(ROOT, 'scripts', 'dev-page.js')).replace(/^\//, '')}`;
  return {
    name: 'bssrdf-explorer-dev',
    configureServer({ middlewares, watcher }) {
      // Vite would answer any other path with the base path, which contains the host's secret token.
      middlewares.use((request, response, next) =>
        request.url.startsWith(base) ? next() : response.writeHead(403).end('Open the whole address.'),
      );
      // Outside its root, Vite watches only what is already imported, and would miss a new shader.
      watcher.add(join(ROOT, 'shaders'));
    },
    transformIndexHtml: {
      order: 'pre',
      handler: (_, { filename }) =>
        filename.endsWith('index.html') ? [{ tag: 'script', attrs: { type: 'module', src: script } }] : [],
    },
  };
}

/** Starts Vite without the React plugin: any change but CSS reloads the page, so no old store or context survives. */
async function startVite(host) {
  const base = host.pathname;
  const { headers } = await fetch(host, { method: 'HEAD' });
  const server = await createServer({
    ...VITE_DEFAULTS,
    root: join(ROOT, 'renderer'),
    base,
    cacheDir: join(DEV_FOLDER, 'cache'),
    clearScreen: false,
    plugins: [devPlugin(base)],
    define: { HAS_START_FILES: files.length > 0 },
    oxc: { target: BROWSER_TARGET },
    worker: { format: 'es' },
    server: {
      host: host.hostname,
      cors: false,
      // The page runs under the release's own security policy.
      headers: Object.fromEntries([...headers].filter(([name]) => /-(policy|options)$/.test(name))),
      proxy: { [`${base}bridge`]: { target: host.origin, ws: true } },
      fs: { allow: [ROOT, realpathSync(join(ROOT, 'node_modules'))] },
    },
  });
  await server.listen();
  return server.resolvedUrls.local[0];
}

/** Runs Electron, and exits when the app closes. If Electron cannot open, it resolves to the reason instead. */
async function runElectron(devServerUrl) {
  const { module: runtime } = await runnerImport(join(ROOT, 'electron', 'desktop', 'runtime.ts'));
  if (!runtime.hasDisplay()) return 'there is no display';
  if (!runtime.installedElectron()) return 'it has no runtime, which `npm start` downloads';

  const outDir = join(DEV_FOLDER, 'electron');
  await bundleForNode({ main: 'electron/main.ts' }, { outDir, devServerUrl });
  const { executable, args } = runtime.electronLaunch(
    runtime.installedElectron(),
    [...switches, ...files],
    join(outDir, 'main.cjs'),
  );
  const start = Date.now();
  const [code, signal] = await once(startChild(executable, args, 'inherit'), 'exit');
  if (code === 0 || Date.now() - start > START_MS) process.exit(code ?? 1);
  return `it did not start (${signal ?? `exit code ${code}`})`;
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(signal, () => process.exit(128 + constants.signals[signal]));

mkdirSync(DEV_FOLDER, { recursive: true });
writeFileSync(join(DEV_FOLDER, '.gitignore'), '*\n');
if (isStale()) await buildHost();
const url = await startVite(await startHost());
const reason = await runElectron(url).catch(({ message }) => `it did not start (${message})`);
process.stderr.write(`Electron cannot open, because ${reason}; serving the app for a browser instead.\n`);
process.stdout.write(`${url}\n`);
