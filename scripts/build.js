// Builds the renderer for Chrome 114 and the Node side for Node 18, the oldest Electron that is tested.
// With --if-stale, it does so only when a source is newer than the last build.
import { chmodSync, copyFileSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const stamp = join(root, 'dist', '.built');
const SOURCES = ['core', 'electron', 'renderer', 'shaders', 'presets', 'scripts'];

function isStale() {
  const built = statSync(stamp, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const files = SOURCES.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  return [...files, 'package.json', 'package-lock.json'].some(
    (file) => statSync(join(root, file)).mtimeMs > built,
  );
}

/** Poly Haven's CC0 maps, which @pmndrs/assets holds as data URLs. */
async function unpackEnvironments() {
  const folder = join(root, 'dist', 'environments');
  mkdirSync(folder, { recursive: true });
  for (const name of ['city', 'forest', 'studio', 'sunset', 'warehouse']) {
    const { default: url } = await import(`@pmndrs/assets/hdri/${name}.exr.js`);
    writeFileSync(join(folder, `${name}.exr`), url.slice(url.indexOf(',') + 1), 'base64');
  }
}

async function buildAll() {
  const { build } = await import('vite');
  const { default: react } = await import('@vitejs/plugin-react');
  const shared = { configFile: false, logLevel: 'warn' };

  await build({
    ...shared,
    root: join(root, 'renderer'),
    base: './',
    plugins: [react()],
    worker: { format: 'es' },
    build: {
      target: 'chrome114',
      outDir: join(root, 'dist', 'renderer'),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: {
        input: ['index', 'popout', 'headless'].map((page) => join(root, 'renderer', `${page}.html`)),
      },
    },
  });

  const buildNode = (input, emptyOutDir) =>
    build({
      ...shared,
      root,
      ssr: { noExternal: true },
      build: {
        ssr: true,
        target: 'node18',
        outDir: join(root, 'dist', 'node'),
        emptyOutDir,
        rolldownOptions: {
          input,
          external: ['electron', 'bufferutil', 'utf-8-validate'],
          output: {
            format: 'cjs',
            entryFileNames: '[name].cjs',
            chunkFileNames: '[name]-[hash].cjs',
            banner: ({ name, isEntry }) => (isEntry && name === 'cli' ? '#!/usr/bin/env node' : ''),
          },
        },
      },
    });
  await buildNode(
    {
      main: 'electron/main.ts',
      cli: 'electron/cli/index.ts',
      'geometry-process': 'electron/services/geometry-process.ts',
      'crew-worker': 'electron/services/crew-worker.ts',
      'transport-worker': 'electron/services/transport-worker.ts',
    },
    true,
  );
  // A sandboxed preload script cannot load chunks, so it is built alone.
  await buildNode({ preload: 'electron/preload.ts' }, false);
  const { buildKernel } = await import('./build-kernel.js');
  writeFileSync(join(root, 'dist', 'node', 'transport.wasm'), await buildKernel(root));
  copyFileSync(
    join(dirname(fileURLToPath(import.meta.resolve('draco3dgltf'))), 'draco_decoder_gltf.wasm'),
    join(root, 'dist', 'node', 'draco.wasm'),
  );
  await unpackEnvironments();
  chmodSync(join(root, 'dist', 'node', 'cli.cjs'), 0o755);
  writeFileSync(stamp, '');
}

if (!process.argv.includes('--if-stale') || isStale()) await buildAll();
