import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { writePtc } from '../../electron/formats/points/ptc';
import { CloudCache } from '../../electron/services/disk-cache';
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
])('an entry that was %s is rebuilt', async (_, damage) => {
  const folder = freshHome();
  const path = scratchFile('a.obj', boxObj([1, 2, 3]));
  const first = await load(path);
  const entry = join(folder, readdirSync(folder)[0]);
  writeFileSync(entry, damage(readFileSync(entry)));
  expect(await load(path)).toMatchObject({ origin: 'generated', cloud: first.cloud });
  expect((await load(path)).origin).toBe('cache');
});

test('a cache that cannot be written costs only a warning', async () => {
  const path = scratchFile('a.obj', boxObj([1, 2, 3]));
  freshHome(scratchFile('not-a-folder', ''));
  expect((await load(path)).warnings).toEqual([expect.stringMatching(/not cached/)]);
});

test('the least recently used entries make room', async () => {
  const folder = scratchFolder();
  const cache = new CloudCache(folder, 3500);
  for (const [index, key] of ['a', 'b', 'c'].entries()) {
    await cache.put(key, Buffer.alloc(1000));
    utimesSync(join(folder, `${key}.ptc`), index + 1, index + 1);
  }
  await cache.get('a');
  await cache.put('d', Buffer.alloc(1000));
  await cache.put('huge', Buffer.alloc(4000));
  expect(readdirSync(folder).toSorted()).toEqual(['a.ptc', 'c.ptc', 'd.ptc']);
});
