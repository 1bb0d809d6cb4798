import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { prepareSurface } from '../../core/geometry/surface';
import { loadFile } from '../../electron/formats/registry';
import { areDependenciesUnchanged } from '../../electron/services/dependencies';
import { loadGeometry } from '../../electron/services/geometry';
import { readGeometry } from '../../electron/services/read-geometry';
import { SLOW } from '../support/cases';
import { folderOf } from '../support/map-files';

const SQUARE = 'v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\n';
const ONE_MATERIAL = `mtllib skin.mtl\n${SQUARE}usemtl skin\nf 1 2 3 4`;

/** Writes the files, and gives the one named mesh.obj. */
const folderWith = (files) => ({ path: folderOf(files)('mesh.obj'), name: 'mesh.obj' });

async function mapsOf(statements, header = '') {
  const library = `${header}\nnewmtl skin\n${statements}`;
  const { mesh, warnings } = await loadFile(folderWith({ 'mesh.obj': ONE_MATERIAL, 'skin.mtl': library }));
  expect(warnings).toEqual([]);
  return mesh.fileMaterials[0].maps;
}

const image = (path, rest) => ({ image: { path }, ...rest });

describe('a material', () => {
  test.each([
    ['Kd 0.5 0.25 0', { factor: [0.5, 0.25, 0] }],
    ['kd 0,5 # grey', { factor: [0.5, 0.5, 0.5] }],
    ['Kd 0 0 0\nmap_Kd a.png', image('a.png')],
    ['\tmap_Kd .\\my maps\\head #2.png # from a scan\r', image('my maps/head #2.png')],
    ['map_Kd "C:\\maps\\a b.png"', image('C:/maps/a b.png')],
    ['map_Kd head.<udim>.png', image('head.<UDIM>.png')],
    ['map_Kd -clamp on -blendu off 1 a.png', image('1 a.png', { wraps: ['clamp', 'clamp'] })],
    // With v up, the top edge goes to 4 + 0.25, which is 3.25 above the top.
    ['map_Kd -s 2 4 1 -o 0.5 0.25 a.png', image('a.png', { transform: [2, 0, 0.5, 0, 4, -3.25] })],
  ])('has the colour of %j', async (statements, color) =>
    expect(await mapsOf(statements)).toEqual({ color }),
  );

  test.each([
    ['norm a.png', '', image('a.png', { factor: [1, 1, 1] })],
    ['bump head_N.png -bm 0.5', '', image('head_N.png', { factor: [0.5, 0.5, 1] })],
    ['map_Bump -bm 2 a.png', '# Blender 3.4.1 MTL File', image('a.png', { factor: [2, 2, 1] })],
    ['map_Bump height.png', '# Blender 3.4.1 MTL File', undefined],
    ['map_Bump skin.png', '', undefined],
  ])('has the normal map of %j under %j', async (statements, header, normal) =>
    expect(await mapsOf(statements, header)).toEqual({ normal }),
  );

  test('takes map_Ns as roughness only from Blender', async () => {
    expect(await mapsOf('map_Pr -imfchan g a.png')).toEqual({ roughness: image('a.png', { channel: 1 }) });
    expect(await mapsOf('map_Ns a.png', '# Blender MTL File')).toEqual({ roughness: image('a.png') });
    expect(await mapsOf('map_Ns a.png')).toEqual({});
  });
});

test('each face keeps its material through welding and turning', async () => {
  const file = folderWith({
    'mesh.obj': `mtllib my lib.mtl sub\\b.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1
      f 1 1 2\nusemtl unused\nusemtl Material #25\nf 1 2 3\nusemtl b\nf 1 4 2\nusemtl Material #25\nf 1 3 4\nf 2 4 3`,
    'my lib.mtl': 'newmtl Material #24\nKd 0\nnewmtl Material #25\nKd 1',
    'sub/b.mtl': 'newmtl b\nmap_Kd ../maps/b.png',
  });
  const { mesh } = await loadFile(file);
  expect(mesh.fileMaterials).toEqual([
    { name: '', maps: {} },
    { name: 'Material #25', maps: { color: { factor: [1, 1, 1] } } },
    { name: 'b', maps: { color: image('maps/b.png') } },
  ]);
  const { values, indices } = prepareSurface(mesh).attributes.materials;
  expect(Array.from(indices, (index) => values[index])).toEqual([1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1]);
});

test.each([
  ['beside the OBJ', 'C:\\scans\\skin.mtl', 'skin.mtl'],
  ["under the OBJ's name", 'old name.mtl', 'mesh.mtl'],
])('a library is found %s', async (_, written, name) => {
  const obj = `mtllib ${written}\n${SQUARE}f 1 2 3 4`;
  const { mesh, warnings } = await loadFile(
    folderWith({ 'mesh.obj': obj, [name]: 'newmtl a\nmap_Kd a.png' }),
  );
  expect([mesh.fileMaterials, warnings]).toEqual([[{ name: 'a', maps: { color: image('a.png') } }], []]);
});

test('a missing library gives a warning, which the cache keeps only until the file appears', async () => {
  const file = folderWith({ 'mesh.obj': ONE_MATERIAL });
  const { warnings, dependencies } = await readGeometry(file);
  expect(warnings).toEqual([
    'mesh.obj: its material library skin.mtl is not used, since it cannot be read: there is no such file or folder',
  ]);
  expect(await areDependenciesUnchanged(dependencies, file)).toBe(true);
  writeFileSync(join(dirname(file.path), 'skin.mtl'), 'newmtl skin');
  expect(await areDependenciesUnchanged(dependencies, file)).toBe(false);
});

test("materials change a mesh's cache key, but not the digest that merge stores", async () => {
  const [plain, split] = await Promise.all(
    ['', 'usemtl b\n'].map((line) =>
      readGeometry(folderWith({ 'mesh.obj': `${SQUARE}f 1 2 3\n${line}f 1 3 4` })),
    ),
  );
  expect(split.digest).toBe(plain.digest);
  expect(split.key).not.toBe(plain.key);
});

test(
  'a mesh comes from the cache with its materials, and is read again when its library changes',
  SLOW,
  async () => {
    const file = folderWith({
      'mesh.obj': `mtllib skin.mtl\n${SQUARE}usemtl a\nf 1 2 3\nusemtl b\nf 1 3 4`,
      'skin.mtl': 'newmtl a\nnewmtl b',
    });
    const load = () => loadGeometry(file, { points: 200, seed: 1, threads: 1 });
    await load();
    const { origin, attributes, ownMaps } = await load();
    expect([origin, [...attributes.materials.indices], ownMaps]).toEqual(['cache', [0, 0, 0, 1, 1, 1], []]);
    writeFileSync(join(dirname(file.path), 'skin.mtl'), 'newmtl b\nmap_Kd b.png');
    expect((await load()).ownMaps).toEqual(['color']);
  },
);
