import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readPtc, writePtc } from '../../electron/formats/points/ptc';
import { DiskCache } from '../../electron/services/disk-cache';
import { loadGeometry } from '../../electron/services/geometry';
import { scratchFile, scratchFolder } from '../support/files';
import { boxObj } from '../support/meshes';

afterEach(() => vi.unstubAllEnvs());

const load = (path, settings) =>
  loadGeometry({ path, name: 'mesh.obj' }, { points: 500, seed: 1, ...settings });

function freshHome(home = scratchFolder()) {
  vi.stubEnv('BSSRDF_EXPLORER_HOME', home);
  return join(home, 'cache', 'clouds');
}

test('the key is the content and the settings, not the path', async () => {
  freshHome();
  const path = scratchFile('a.obj', boxObj([1, 2, 3]));
  const first = await load(path);
  const again = await load(scratchFile('elsewhere.obj', boxObj([1, 2, 3])));
  expect([first.origin, again.origin]).toEqual(['generated', 'cache']);
  expect(again.cloud).toEqual(first.cloud);
  expect((await load(path, { points: 501 })).origin).toBe('generated');
  expect((await load(path, { seed: 2 })).origin).toBe('generated');
  writeFileSync(path, boxObj([1, 2, 4]));
  expect((await load(path)).origin).toBe('generated');
});

test('a cached mesh comes back whole, with its warnings under its present name', async () => {
  freshHome();
  const insideOut = boxObj([-1, 2, 3]);
  const open = (name) => loadGeometry({ path: scratchFile(name, insideOut), name }, { points: 500, seed: 1 });
  const [first, again] = [await open('first.obj'), await open('again.obj')];
  expect(again).toEqual({
    ...first,
    origin: 'cache',
    warnings: [expect.stringMatching(/^again\.obj: turned/)],
  });
});

test('a cloud that is put beside a cached mesh is used', async () => {
  freshHome();
  const path = scratchFile('a.obj', boxObj([1, 2, 3]));
  const { cloud, placement } = await load(path, { usesFileCloud: true });
  writeFileSync(path.replace(/obj$/, 'ptc'), writePtc(cloud, placement));
  expect((await load(path, { usesFileCloud: true })).origin).toBe('file');
});

test.each([
  ['emptied', () => Buffer.alloc(0)],
  ['cut short', (bytes) => bytes.subarray(0, 1000)],
  ['changed in one bit', (bytes) => bytes.map((byte, index) => (index === 2000 ? byte ^ 1 : byte))],
  [
    'changed in its list of arrays',
    (bytes) => bytes.map((byte, index) => (index === bytes.length - 40 ? byte ^ 1 : byte)),
  ],
])('an entry that was %s is rebuilt', async (_, damage) => {
  const folder = freshHome();
  const path = scratchFile('a.obj', boxObj([1, 2, 3]));
  const first = await load(path);
  const entry = join(folder, readdirSync(folder)[0]);
  writeFileSync(entry, damage(readFileSync(entry)));
  expect(await load(path)).toMatchObject({ origin: 'generated', cloud: first.cloud });
  expect((await load(path)).origin).toBe('cache');
});

test('a cached cloud is a PTC file', async () => {
  const folder = freshHome();
  const { cloud } = await load(scratchFile('a.obj', boxObj([1, 2, 3])));
  expect(readPtc(readFileSync(join(folder, readdirSync(folder)[0])))).toEqual(cloud);
});

test('a cache that cannot be written costs only a warning', async () => {
  const path = scratchFile('a.obj', boxObj([1, 2, 3]));
  freshHome(scratchFile('not-a-folder', ''));
  expect((await load(path)).warnings).toEqual([expect.stringMatching(/not cached/)]);
});

test('the least recently used entries make room, whichever folder they are in and whatever wrote them', async () => {
  const root = scratchFolder();
  const cache = new DiskCache(root, 3500);
  const [a, b, c, d] = ['clouds', 'meshes', 'clouds', 'meshes'].map((folder, k) => cache.pathOf(folder, k));
  mkdirSync(join(root, 'clouds'));
  const released = join(root, 'clouds', 'of-an-earlier-release.ptc');
  writeFileSync(released, Buffer.alloc(1000));
  utimesSync(released, 1, 1);
  for (const [index, path] of [a, b, c].entries()) {
    await cache.put(path, new Uint8Array(1000));
    utimesSync(path, index + 2, index + 2);
  }
  await cache.get(a);
  await cache.put(d, new Uint8Array(1000));
  await cache.put(cache.pathOf('meshes', 'huge'), new Uint8Array(4000));
  const kept = readdirSync(root, { recursive: true }).filter((name) => name.includes('.'));
  expect(new Set(kept)).toEqual(new Set([a, c, d].map((path) => relative(root, path))));
});

test('an entry comes back exactly, and is missing if any one of its bytes has changed', async () => {
  const cache = new DiskCache(scratchFolder());
  const path = cache.pathOf('meshes', 'a');
  const indices = Uint32Array.of(1, 2, 3, 4).subarray(1);
  const value = {
    odd: Uint8Array.of(7),
    indices,
    again: indices,
    rest: [-0, 1e-300, null, 'é'],
    none: new Float32Array(0),
  };
  await cache.put(path, value);
  expect(await cache.get(path)).toEqual(value);
  const whole = readFileSync(path);
  for (const at of whole.keys()) {
    writeFileSync(path, Buffer.from(whole).fill(whole[at] ^ 0x81, at, at + 1));
    expect(await cache.get(path)).toBeUndefined();
  }
});
