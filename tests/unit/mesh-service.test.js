import childProcess from 'node:child_process';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { NodeIO } from '@gltf-transform/core';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Cancelled, unwrap } from '../../core/errors';
import { bvhMeshOf } from '../../core/geometry/bvh-mesh';
import { withSplitSeams } from '../../core/geometry/corners';
import { assetKey, wholeAssetRequest } from '../../core/scene/assets';
import { writePtc } from '../../electron/formats/points/ptc';
import { loadAsset, loadGeometry } from '../../electron/services/geometry';
import { PageHost } from '../../electron/services/page-host';
import { SLOW } from '../support/cases';
import { scratchFile, scratchFolder } from '../support/files';
import { POINT_WRITERS, spherePoints } from '../support/geometry-files';
import { gltfCube, gltfScene } from '../support/gltf-scene';
import { pngOf } from '../support/image-files';
import { boxObj, partsAt, sheetObj } from '../support/meshes';
import { gltfRig } from '../support/rigs';

const CLOUD = { points: 300, seed: 1, usesFileCloud: true };
const fileAt = (path) => ({ path, name: basename(path) });
const fileOf = (name, content) => fileAt(scratchFile(name, content));
const beside = ({ path }, name) => join(dirname(path), name);
const spherePda = (count) => POINT_WRITERS['cloud.pda'](spherePoints(count));

let meshFolder;
beforeEach(() => {
  const home = scratchFolder();
  vi.stubEnv('BSSRDF_EXPLORER_HOME', home);
  meshFolder = join(home, 'cache', 'meshes');
});
afterEach(() => vi.unstubAllEnvs());

/** Collects progress. The child process reports "Reading NAME" each time that it parses that file. */
function observer() {
  const events = [];
  return {
    events,
    onProgress: (progress) => events.push(progress),
    parses: ({ name }) => events.filter(({ stage }) => stage === `Reading ${name}`).length,
  };
}

/** A fresh copy of the service, as in another instance of the app, once `count` cache entries are on the disk. */
async function otherInstance(count) {
  const entries = () =>
    (existsSync(meshFolder) ? readdirSync(meshFolder) : []).filter((name) => name.endsWith('.bin'));
  await expect.poll(entries, { timeout: 30_000 }).toHaveLength(count);
  vi.resetModules();
  return import('../../electron/services/geometry');
}

/** A .gltf file with its buffer and one texture beside it, and a material that gives a warning. */
async function unpackedGltf() {
  const io = new NodeIO();
  const document = await io.readBinary(await gltfCube());
  const image = document
    .createTexture()
    .setImage(pngOf(1, 1, () => [9, 9, 9]))
    .setURI('a.png');
  document.getRoot().listMaterials()[0].setBaseColorTexture(image).setAlphaMode('BLEND');
  const file = fileAt(join(scratchFolder(), 'a.gltf'));
  await io.write(file.path, document);
  return { file, buffer: beside(file, 'a.bin'), texture: beside(file, 'a.png') };
}

describe('a file is parsed once', () => {
  test('for its cloud, its BVH and a cloud of another size in turn', async () => {
    const [file, seen] = [fileOf('a.obj', boxObj([1, 2, 3])), observer()];
    await loadGeometry(file, { ...CLOUD, ...seen });
    await loadAsset(file, true, seen);
    await loadAsset(file, false, seen);
    await loadGeometry(file, { ...CLOUD, ...seen, points: 400 });
    expect(seen.parses(file)).toBe(1);
    expect(seen.events.filter(({ stage, fraction }) => /BVH/.test(stage) && fraction === 0)).toHaveLength(1);
  });

  test('for its cloud and its BVH at the same time, even with no cache', async () => {
    vi.stubEnv('BSSRDF_EXPLORER_CACHE_MB', '0');
    const [file, seen] = [fileOf('a.obj', boxObj([1, 2, 3])), observer()];
    const [geometry, asset] = await Promise.all([
      loadGeometry(file, { ...CLOUD, ...seen }),
      loadAsset(file, true, seen),
    ]);
    expect([seen.parses(file), asset.digest, existsSync(meshFolder)]).toEqual([
      1,
      geometry.meshDigest,
      false,
    ]);
  });

  test('unless the load that parses it is cancelled, which the other load survives', async () => {
    const [file, controller] = [fileOf('a.obj', sheetObj(100)), new AbortController()];
    const first = loadGeometry(file, {
      ...CLOUD,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    const other = loadAsset(file, true);
    await expect(first).rejects.toBeInstanceOf(Cancelled);
    expect((await other).meshes[0].trianglesWithoutCaps).toBe(20_000);
  });
});

describe.each([
  ['a whole mesh', async () => fileOf('a.obj', boxObj([-1, 2, 3])), true, 2],
  ['the parts of a glTF', async () => (await unpackedGltf()).file, false, 1],
])('the cached asset of %s', (_, make, whole, entries) => {
  // Textures become strings, since comparing megabytes one number at a time is slow.
  const comparable = (asset) => ({
    ...asset,
    textures: asset.textures.map((each) => Buffer.from(each).toString('latin1')),
  });

  test('needs no work, and is rebuilt if it is damaged', async () => {
    const [file, cached, rebuilt] = [await make(), observer(), observer()];
    const first = comparable(await loadAsset(file, whole));
    expect(comparable(await (await otherInstance(entries)).loadAsset(file, whole, cached))).toEqual(first);
    expect(cached.events).toEqual([]);

    for (const path of readdirSync(meshFolder).map((name) => join(meshFolder, name)))
      writeFileSync(
        path,
        readFileSync(path).map((byte, at) => (at === 20 ? byte ^ 1 : byte)),
      );
    expect(comparable(await (await otherInstance(entries)).loadAsset(file, whole, rebuilt))).toEqual(first);
    expect(rebuilt.parses(file)).toBe(1);
  });

  test('serves a copy under its own path and name', async () => {
    const [file, folder, seen] = [await make(), scratchFolder(), observer()];
    const first = await loadAsset(file, whole);
    cpSync(dirname(file.path), folder, { recursive: true });
    const copy = { path: join(folder, file.name), name: file.name.replace('a.', 'b.') };
    const { digest, materials, parts, warnings } = await loadAsset(copy, whole, seen);
    expect([seen.events, digest]).toEqual([[], first.digest]);
    expect([materials[0].material.textures?.path, parts[0].name]).toEqual(
      whole ? [undefined, 'b.obj'] : [copy.path, 'Part 1'],
    );
    expect(warnings).toEqual(first.warnings.map((warning) => warning.replace(/^a\./, 'b.')));
  });
});

describe('nothing stale is served after a change of', () => {
  /** Edits a file but keeps its size and time, so that only its content shows the change. */
  function changeInPlace(path, change) {
    const { atime, mtime } = statSync(path);
    writeFileSync(path, change(readFileSync(path)));
    utimesSync(path, atime, mtime);
  }

  test('the file itself, even while it is being loaded', SLOW, async () => {
    const file = fileOf('a.obj', boxObj([1, 2, 4]));
    const widthOf = ({ meshes: [{ bounds }] }) => bounds.max[0] - bounds.min[0];
    const { fork } = childProcess;
    // The process starts after the file's fingerprint has been taken, and before it is parsed.
    const spy = vi.spyOn(childProcess, 'fork').mockImplementationOnce((...args) => {
      changeInPlace(file.path, () => boxObj([2, 1, 4]));
      return fork(...args);
    });
    syncBuiltinESMExports();
    expect(widthOf(await loadAsset(file, true))).toBe(0.5);
    spy.mockRestore();
    syncBuiltinESMExports();
    changeInPlace(file.path, () => boxObj([1, 2, 4]));
    expect(widthOf(await loadAsset(file, true))).toBe(0.25);
  });

  test("a glTF's buffer", async () => {
    const { file, buffer, texture } = await unpackedGltf();
    rmSync(texture);
    const digests = async () =>
      (await Promise.all([loadAsset(file, false), loadAsset(file, true), loadGeometry(file, CLOUD)])).map(
        ({ digest }) => digest,
      );
    const before = await digests();
    const [from, to] = [0.5, 0.25].map((value) => Buffer.from(Float32Array.of(value).buffer));
    changeInPlace(buffer, (bytes) => bytes.fill(to, bytes.indexOf(from), bytes.indexOf(from) + 4));
    expect(await digests()).toEqual(before.map((digest) => expect.not.stringContaining(digest)));
  });

  test("a glTF's texture, which was missing at first", SLOW, async () => {
    const { file, texture } = await unpackedGltf();
    rmSync(texture);
    expect((await loadAsset(file, false)).warnings[0]).toMatch(/is left out: .*no such file/);
    const digests = new Set();
    for (const level of [10, 200]) {
      writeFileSync(
        texture,
        pngOf(1, 1, () => [level, 0, 0]),
      );
      const { textures, digest } = await loadAsset(file, false);
      expect(textures[0][0]).toBe(level);
      digests.add(digest);
    }
    expect(digests.size).toBe(2);
  });

  test('the cloud beside a mesh', SLOW, async () => {
    const file = fileOf('a.obj', boxObj([1, 2, 3]));
    const made = await loadGeometry(file, { ...CLOUD, points: 2000 });
    const digests = new Set([made.digest]);
    for (const count of [2000, 1990]) {
      const { positions, normals, areas } = made.cloud;
      const cloud = { positions: positions.slice(0, 3 * count), normals, areas: areas.slice(0, count) };
      writeFileSync(beside(file, 'a.ptc'), writePtc(cloud, made.placement));
      const given = await loadGeometry(file, CLOUD);
      expect([given.cloudFile, given.cloud.areas.length, given.meshDigest]).toEqual([
        'a.ptc',
        count,
        made.meshDigest,
      ]);
      digests.add(given.digest);
    }
    expect(digests.size).toBe(3);
    rmSync(beside(file, 'a.ptc'));
    expect((await loadGeometry(file, { ...CLOUD, points: 2000 })).digest).toBe(made.digest);
  });

  test('the mesh beside a cloud', SLOW, async () => {
    const { cloud, placement } = await loadGeometry(fileOf('a.obj', boxObj([1, 2, 3])), CLOUD);
    const file = fileOf('a.ptc', writePtc(cloud, placement));
    const triangles = async () => (await loadAsset(file, true)).meshes[0].trianglesWithoutCaps;
    expect(await triangles()).toBeGreaterThan(100);
    writeFileSync(beside(file, 'a.obj'), boxObj([1, 2, 3]));
    expect(await triangles()).toBe(12);
    writeFileSync(beside(file, 'a.obj'), boxObj([1, 2, 3]) + boxObj([0.1, 0.1, 0.1]));
    expect(await triangles()).toBe(24);
  });
});

test.each([
  ['a whole mesh', () => fileOf('a.obj', sheetObj(60)), true],
  ['parts', async () => fileOf('a.glb', await gltfCube({ materials: 3 })), false],
])(
  'the BVH of %s reports rising progress, can be cancelled, and can then be asked for again',
  async (_, make, whole) => {
    const [file, controller, seen] = [await make(), new AbortController(), observer()];
    const onProgress = ({ stage }) => /BVH/.test(stage) && controller.abort();
    await expect(loadAsset(file, whole, { signal: controller.signal, onProgress })).rejects.toBeInstanceOf(
      Cancelled,
    );
    await loadAsset(file, whole, seen);
    const fractions = seen.events.filter(({ stage }) => /BVH/.test(stage)).map(({ fraction }) => fraction);
    expect(new Set(fractions).size).toBeGreaterThan(2);
    expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted((a, b) => a - b), 1]);
  },
);

test.each([
  ['the sphere', () => ({ shape: 'sphere' })],
  ['the box', () => ({ shape: 'box' })],
  ['a point cloud', () => fileOf('a.pda', spherePda(300))],
  ['a glTF with parts', async () => fileOf('a.glb', await gltfScene())],
  [
    'a mesh with a cloud beside it',
    async () => {
      const file = fileOf('a.obj', boxObj([1, 2, 3]));
      const { cloud, placement } = await loadGeometry(file, CLOUD);
      writeFileSync(beside(file, 'a.ptc'), writePtc(cloud, placement));
      return file;
    },
  ],
])(
  "the whole asset of %s, asked for over the bridge, is the BVH of its geometry's mesh",
  SLOW,
  async (_, make) => {
    const source = await make();
    const host = new PageHost({ startPaths: [], emit: () => undefined });
    if (source.path) host.files.open(source.path);
    const { whole, ...wanted } = wholeAssetRequest(source);
    const [outcome, geometry] = await Promise.all([
      host.handle('loadAsset', { loadId: 1, source: wanted, whole }),
      loadGeometry(source, CLOUD),
    ]);
    host.dispose();
    const { meshes, digest } = unwrap(outcome);
    expect([
      isDeepStrictEqual(meshes, [bvhMeshOf(withSplitSeams(geometry.mesh, geometry.attributes))]),
      digest,
    ]).toEqual([true, geometry.meshDigest]);
  },
);

test('a shape and a file of the same name are different assets', () => {
  const keys = [{ shape: 'box' }, { shape: 'sphere' }, fileAt('box')].map(wholeAssetRequest).map(assetKey);
  expect(new Set(keys).size).toBe(3);
});

describe('a digest', () => {
  test('tells apart meshes with the same name, counts and bounds, but not seeds, names or comments', async () => {
    const tent = (peak) =>
      `v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nv ${peak} 2 1\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n`;
    const [first, same, other] = await Promise.all([
      loadGeometry(fileOf('a.obj', tent(1)), CLOUD),
      loadGeometry(fileOf('b.obj', `# A tent\n${tent(1)}`), { ...CLOUD, seed: 2 }),
      loadAsset(fileOf('a.obj', tent(3)), true),
    ]);
    expect([same.digest === first.digest, other.digest === first.digest]).toEqual([true, false]);
  });

  test("of parts follows a glTF's placements, animation and skin, but not its names", async () => {
    const [io, bytes] = [new NodeIO(), await gltfRig()];
    const digestAfter = async (change) => {
      const document = await io.readBinary(bytes);
      change(document.getRoot());
      return (await partsAt(scratchFile('a.glb', await io.writeBinary(document)))).digest;
    };
    const nudge = (accessor) =>
      accessor.setArray(accessor.getArray().map((value, at) => value + Number(at === 1)));
    const primitives = (root) => root.listMeshes().flatMap((mesh) => mesh.listPrimitives());
    const [plain, renamed, ...changed] = await Promise.all(
      [
        () => undefined,
        (root) => [...root.listNodes(), ...root.listAnimations()].map((each) => each.setName('other')),
        (root) => root.listNodes().at(-1).setTranslation([1, 2, 3]),
        (root) => nudge(root.listAnimations()[0].listSamplers()[0].getOutput()),
        (root) =>
          nudge(
            primitives(root)
              .map((each) => each.getAttribute('WEIGHTS_0'))
              .find(Boolean),
          ),
      ].map(digestAfter),
    );
    expect([renamed, new Set([plain, ...changed]).size]).toEqual([plain, 4]);
  });
});
