import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadFile } from '../../electron/formats/registry';
import { parseContent, scratchFile } from '../support/files';
import { BOX, MESH_WRITERS, pack, POINT_WRITERS, spherePoints } from '../support/geometry-files';
import { hdrOf } from '../support/image-files';
import { modelText } from '../support/models';

const MIB = 2 ** 20;
const padded = (text, size) => text.padEnd(size, '\n');
const gltf = JSON.parse(await MESH_WRITERS['embedded.gltf'](BOX));

/** Loads a file that is extended to `size` as a sparse file, which takes no room on the disk. */
function loadGrown(name, start, size) {
  const path = scratchFile(name, start);
  truncateSync(path, size);
  return loadFile({ path, name });
}

test.each([
  ['a.obj', 'v 0 0 0\n', 2 ** 31, '2 GiB'],
  ['a.csv', '1,2\n2,1\n', 17 * MIB, '16 MiB'],
  ['a.bsx', '{"bssrdfExplorer": 1}', 65 * MIB, '64 MiB'],
  ['a.bssrdf', modelText('return Xi;'), 2 * MIB, '1 MiB'],
])('%s is refused unread when it is too large', async (name, start, size, limit) => {
  await expect(loadGrown(name, padded(start, 70_000), size)).rejects.toThrow(
    `${name}: it is larger than the limit of ${limit}`,
  );
});

test('the limit holds for what a file unzips to, whatever size it states', async () => {
  const zipped = gzipSync(padded('1,2\n2,1\n', 17 * MIB));
  const understated = Buffer.concat([zipped, gzipSync('3,0\n')]);
  for (const bytes of [zipped, understated])
    await expect(parseContent(bytes, 'a.csv.gz')).rejects.toThrow(
      'a.csv.gz: unzipped, it is larger than the limit of 16 MiB',
    );
});

const plyOf = (vertices, faces) =>
  `ply\nformat binary_little_endian 1.0\nelement vertex ${vertices}\nproperty uchar x\nproperty uchar y\nproperty uchar z\nelement face ${faces}\nproperty list uchar int vertex_indices\nend_header\n`;

test.each([
  ['a.ply', plyOf(4_000_001, 0), 13e6, 'points than the limit of 4,000,000'],
  ['a.ply', plyOf(3, 20_000_001), 21e6, 'triangles than the limit of 20,000,000'],
  [
    'a.ptc',
    Buffer.from(POINT_WRITERS['version-0.ptc'](spherePoints(1))).fill(
      pack('LE', ['Double', 4_000_001]),
      8,
      16,
    ),
    2e8,
    'points than the limit of 4,000,000',
  ],
])('%s names the limit that its count is over', async (name, start, size, reason) => {
  await expect(loadGrown(name, start, size)).rejects.toThrow(`${name}: it has more ${reason}`);
});

const BILLION = 1_000_000_000;
const counted = (name) => POINT_WRITERS[name](spherePoints(37)).replaceAll(/\b37\b/g, BILLION);

test.each([
  ['cloud.pda', counted('cloud.pda')],
  ['classic.geo', counted('classic.geo')],
  ['points.geo', counted('points.geo')],
  ['points.ply', counted('points.ply')],
  ['a.stl', pack('LE', 80, ['UInt32', BILLION], 50)],
  ['a.bgeo', pack('BE', 'BgeoV', ['Int32', 5, BILLION], 200)],
  [
    'a.hdr',
    hdrOf(8, 1, () => [1, 1, 1])
      .toString('latin1')
      .replace('-Y 1 +X 8', '-Y 9000 +X 9000'),
  ],
  [
    'a.gltf',
    JSON.stringify({ ...gltf, accessors: gltf.accessors.map((each) => ({ ...each, count: BILLION })) }),
  ],
])('%s is refused when its header counts more than its bytes hold', async (name, content) => {
  await expect(parseContent(content, name)).rejects.toThrow(new RegExp(`^${name}.*damaged`));
});

test('the error for too large a picture names the limit', async () => {
  await expect(parseContent('#?RADIANCE\n\n-Y 20000 +X 20000\n', 'a.hdr')).rejects.toThrow(
    /over the limit of 140 million pixels/,
  );
});

test.each([
  ['a.bsx', `{"bssrdfExplorer": 1, "layout": ${'['.repeat(5000)}${']'.repeat(5000)}}`],
  ['a.geo', `["pointcount", ${'['.repeat(5000)}`],
  ['a.bgeo', `\x7fNSJb${'['.repeat(5000)}`],
])('%s names the limit of its nesting', async (name, text) => {
  await expect(parseContent(text, name)).rejects.toThrow(
    `${name}: it has more levels of nesting than the limit of 100`,
  );
});

test('brackets in a name are no nesting', async () => {
  const name = `"${'['.repeat(150)}`;
  const session = JSON.stringify({ bssrdfExplorer: 1, geometry: { path: 'a.obj', name } });
  expect((await parseContent(session, 'a.bsx')).session.geometry.name).toBe(name);
});

test.each([
  [{ nodes: [{ children: [1] }, { children: [0], mesh: 0 }] }, 'its nodes form a loop'],
  [
    { accessors: gltf.accessors.map(({ type, componentType }) => ({ type, componentType, count: BILLION })) },
    'more compressed or sparse values than the limit',
  ],
  [
    {
      accessors: gltf.accessors.map(({ type, componentType }) => ({ type, componentType, count: 300_000 })),
      nodes: Array.from({ length: 300 }, () => ({ mesh: 0 })),
      scenes: [{ nodes: Array.from({ length: 300 }, (_, k) => k) }],
    },
    'more triangles than the limit of 20,000,000',
  ],
])('a small glTF that expands beyond a limit is refused: %$', async (change, reason) => {
  await expect(parseContent(JSON.stringify({ ...gltf, ...change }), 'a.gltf')).rejects.toThrow(reason);
});
