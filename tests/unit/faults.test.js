import childProcess from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { syncBuiltinESMExports } from 'node:module';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Cancelled } from '../../core/errors';
import { fromWire, toWire } from '../../core/wire';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { writeAtomically } from '../../electron/services/files';
import { loadAsset, loadGeometry } from '../../electron/services/geometry';
import { SLOW } from '../support/cases';
import { CLI, cli, cliJson } from '../support/cli';
import { quickSession, scratchFile, scratchFolder } from '../support/files';
import { BOX, MESH_WRITERS } from '../support/geometry-files';
import { boxObj } from '../support/meshes';

const isWindows = process.platform === 'win32';
afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

test('a reading process that is killed gives an error with the file’s name, and the next load works', async () => {
  const fork = vi.spyOn(childProcess, 'fork');
  syncBuiltinESMExports();
  const file = { path: scratchFile('a.obj', boxObj([3, 2, 1])), name: 'a.obj' };
  const onProgress = () => fork.mock.results[0].value.kill('SIGKILL');
  await expect(loadGeometry(file, { points: 100_000, seed: 1, onProgress })).rejects.toThrow(
    /^a\.obj: it could not be read: .*ended with/,
  );
  expect((await loadGeometry(file, { points: 100, seed: 1 })).cloud.areas).toHaveLength(100);
});

test('a load may be cancelled at any moment of its start', SLOW, async () => {
  for (let ms = 0; ms < 400; ms += 40) {
    const loading = loadGeometry(
      { shape: 'box' },
      { points: 400_000, seed: 9, signal: AbortSignal.timeout(ms) },
    );
    await expect(loading).rejects.toBeInstanceOf(Cancelled);
  }
});

test('a tracing thread that fails is replaced', async () => {
  const tracer = new CpuTracer(1);
  const layers = [{ ior: 1, sigmaA: 1, sigmaS: 1, g: 0, thickness: null }];
  const batch = {
    experiment: { layers, above: 1, below: 1, theta: 0 },
    photons: 100,
    seed: 1,
    stream: 0,
    index: 0,
    bins: 'fine',
  };
  const before = await tracer.trace(batch);
  const doomed = tracer.trace({ ...batch, photons: 1e9 });
  await [...tracer.all][0].worker.terminate();
  await expect(doomed).rejects.toThrow();
  expect(await tracer.trace(batch)).toEqual(before);
  tracer.dispose();
});

test('two instances that make the same cloud at once share one whole entry', SLOW, async () => {
  const [home, mesh] = [scratchFolder(), scratchFile('a.obj', boxObj([1, 2, 3]))];
  const make = (name) =>
    cliJson(['cloud', mesh, '--points', 3000, '--out', join(home, name)], { BSSRDF_EXPLORER_HOME: home });
  const results = [...(await Promise.all(['a.ptc', 'b.ptc'].map(make))), await make('c.ptc')];
  expect([results.flatMap(({ warnings }) => warnings), results[2].cached]).toEqual([[], true]);
  expect(new Set(['a', 'b', 'c'].map((name) => readFileSync(join(home, `${name}.ptc`), 'hex'))).size).toBe(1);
  expect(readdirSync(join(home, 'cache', 'clouds'))).toHaveLength(1);
});

test.skipIf(isWindows)('a read-only file is not replaced, and a private one stays private', async () => {
  const path = scratchFile('a.bsx', 'old');
  chmodSync(path, 0o444);
  await expect(writeAtomically(path, 'new')).rejects.toThrow(/a\.bsx: it is read-only/);
  expect(readFileSync(path, 'utf8')).toBe('old');
  chmodSync(path, 0o600);
  await writeAtomically(path, 'new');
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o600]);
});

describe.skipIf(isWindows)('on a disk that fills up in the middle of a write', () => {
  /** Runs a command under `ulimit -f 1`, which lets no file grow past 512 bytes, or 1,024 in some shells. */
  const withLittleRoom = (args, home) =>
    childProcess.spawn('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI, ...args], {
      env: { ...process.env, BSSRDF_EXPLORER_HOME: home },
    });

  test('the cloud is not cached, and an output keeps its old content', async () => {
    const [home, out] = [scratchFolder(), scratchFile('a.ptc', 'old')];
    const child = withLittleRoom(['cloud', 'box', '--points', '500', '--out', out], home);
    const [log, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect(log.join('')).toMatch(/The cloud was not cached[^]*a\.ptc: it cannot be written/);
    expect([code, readFileSync(out, 'utf8'), readdirSync(dirname(out))]).toEqual([2, 'old', ['a.ptc']]);
    expect(readdirSync(join(home, 'cache', 'clouds'))).toEqual([]);
  });

  test('a session that is saved keeps its last version', async () => {
    const path = quickSession();
    const [before, server] = [readFileSync(path, 'utf8'), withLittleRoom(['serve', path], scratchFolder())];
    try {
      const url = new URL(String(await once(server.stdout, 'data')).trim());
      const socket = new WebSocket(`${url.href}bridge`, { origin: url.origin });
      await once(socket, 'open');
      const ask = (name, args) =>
        new Promise((resolve) => {
          socket.on('message', (bytes) => fromWire(bytes).outcome && resolve(fromWire(bytes).outcome));
          socket.send(toWire({ id: 1, name, args }));
        });
      await ask('start', {});
      await ask('readSession', { path });
      const session = { geometry: { path, name: 'a' }, layout: { notes: 'long '.repeat(500) } };
      expect((await ask('saveSession', { path, name: 'quick.bsx', session })).error.reason).toMatch(
        /cannot be written/,
      );
      expect([readFileSync(path, 'utf8'), readdirSync(dirname(path))]).toEqual([before, ['quick.bsx']]);
    } finally {
      server.kill();
    }
  });
});

test("someone else's glTF or session fetches nothing, and writes nothing beside itself", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/a`;
  const gltf = JSON.parse(await MESH_WRITERS['embedded.gltf'](BOX));
  gltf.meshes[0].primitives[0].material = 0;
  const looks = {
    materials: [{ emissiveTexture: { index: 0 } }],
    textures: [{ source: 0 }],
    images: [{ uri: url }],
  };
  const folder = scratchFolder();
  const files = {
    'picture.gltf': { ...gltf, ...looks },
    'buffer.gltf': { ...gltf, buffers: [{ ...gltf.buffers[0], uri: url }] },
    'a.bsx': { bssrdfExplorer: 1, geometry: { path: url, name: 'a' } },
  };
  for (const [name, json] of Object.entries(files)) writeFileSync(join(folder, name), JSON.stringify(json));
  const open = (name) => loadAsset({ path: join(folder, name), name }, false);

  expect((await open('picture.gltf')).warnings).toEqual([expect.stringContaining('is not a file beside it')]);
  await expect(open('buffer.gltf')).rejects.toThrow('is not a file beside it');
  const rendered = await cli(['render', join(folder, 'a.bsx'), '--out', join(scratchFolder(), 'a.png')]);
  expect(rendered).toMatchObject({ code: 2, stderr: expect.stringContaining('no such file') });
  server.close();
  expect([requests, readdirSync(folder).toSorted()]).toEqual([0, Object.keys(files).toSorted()]);
});
