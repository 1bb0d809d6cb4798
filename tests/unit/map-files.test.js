import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { encode as encodePng } from 'fast-png';
import { encode as encodeJpeg } from 'jpeg-js';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors';
import { isPlainlyEnvironment, likelyPurpose } from '../../core/maps/image-purpose';
import { unpackTexel } from '../../core/maps/map';
import { udimTilesOf } from '../../core/maps/udim';
import { fromWire, toWire } from '../../core/wire';
import { imageFormatOf } from '../../electron/formats/images/image-formats';
import { IMAGE_SIZES } from '../../electron/formats/images/image-size';
import { readMapTile } from '../../electron/formats/images/map-tile';
import { PICTURE_WRITERS } from '../../electron/formats/images/writers';
import { findOwnImage } from '../../electron/services/maps/image-paths';
import { listOwnMaps, loadOwnMap } from '../../electron/services/maps/load-map';
import { readMap } from '../../electron/services/maps/read-map';
import { PageHost } from '../../electron/services/page-host';
import { readGeometry } from '../../electron/services/read-geometry';
import { readParts } from '../../electron/services/read-parts';
import { nonEmpty, SLOW } from '../support/cases';
import { parseContent } from '../support/files';
import { cubeFile, cubeJson, cubePrimitive } from '../support/gltf-json';
import { hdrOf, pngOf } from '../support/image-files';
import { boxWithMaterial, flatPng, folderOf, mappedBoxObj, webpOf } from '../support/map-files';

const [WIDTH, HEIGHT] = [48, 32];
/** Level 128 of 255 is 0.2159 in sRGB (IEC 61966-2-1), and 0.502 as data. */
const [GREY, DATA] = [0.2159, 0.502];
const isCorner = (x, y) => x < 16 && y < 16;
const level = (x, y) => (isCorner(x, y) ? [255, 0, 0] : [128, 128, 128]);
const linear = (x, y) => (isCorner(x, y) ? [1, 0, 0] : [GREY, GREY, GREY]);
const pixels = (valueAt) =>
  Array.from({ length: WIDTH * HEIGHT }, (_, k) => valueAt(k % WIDTH, Math.floor(k / WIDTH))).flat();
const size = { width: WIDTH, height: HEIGHT };
const withAlpha = (alpha) => (x, y) => [...level(x, y), alpha];

const FILES = {
  png: pngOf(WIDTH, HEIGHT, level),
  'png with alpha': pngOf(WIDTH, HEIGHT, withAlpha(40)),
  '16-bit png': encodePng({
    ...size,
    depth: 16,
    channels: 3,
    data: Uint16Array.from(pixels(level), (value) => 257 * value),
  }),
  'png with a palette': encodePng({
    ...size,
    channels: 1,
    palette: [level(0, 0), level(16, 16)],
    data: Uint8Array.from(pixels((x, y) => Number(!isCorner(x, y)))),
  }),
  jpeg: encodeJpeg({ ...size, data: Uint8Array.from(pixels(withAlpha(255))) }, 100).data,
  'lossless webp': await webpOf(WIDTH, HEIGHT, withAlpha(255)),
  'lossy webp': await webpOf(WIDTH, HEIGHT, withAlpha(255), { lossless: 0 }),
  'lossy webp with alpha': await webpOf(WIDTH, HEIGHT, withAlpha(200), { lossless: 0 }),
  hdr: hdrOf(WIDTH, HEIGHT, linear),
  exr: await PICTURE_WRITERS['.exr']({
    ...size,
    linear: Float32Array.from(pixels((x, y) => [...linear(x, HEIGHT - 1 - y), 1])),
  }),
};

const valueOf = (role, { width, texels }, x = 0, y = 0) =>
  [0, 1, 2].map((c) => unpackTexel(role, texels[y * width + x], c));
const near = (values) => values.map((value) => expect.closeTo(value, 1.7));
const refOf = (path) => ({ path, name: basename(path) });
const imageMap = (path) => readMap({ role: 'color', image: refOf(path) }, async () => undefined);

describe.each(Object.entries(FILES))('a %s', (_, bytes) => {
  test('is a linear colour map of its own size, with the top row first', async () => {
    const { tile, warnings } = await readMapTile(bytes, 'color');
    expect([tile.width, tile.height, warnings]).toEqual([WIDTH, HEIGHT, []]);
    expect(IMAGE_SIZES[imageFormatOf(bytes)](bytes)).toEqual([WIDTH, HEIGHT]);
    expect(valueOf('color', tile, 4, 4)).toEqual(near([1, 0, 0]));
    expect(valueOf('color', tile, 4, 28)).toEqual(near([GREY, GREY, GREY]));
  });

  test('is refused if it is cut short', async () => {
    for (const length of [0, 14, 30, Math.floor(0.8 * bytes.length)])
      await expect(readMapTile(bytes.subarray(0, length), 'color')).rejects.toThrow(InputError);
  });
});

test('the other maps are data, and a grey one takes a single channel', async () => {
  const read = async (role, channel) =>
    valueOf(role, (await readMapTile(flatPng([128, 255, 0, 51]), role, channel)).tile);
  expect(await read('normal')).toEqual(near([DATA, 1, 0]));
  expect(await read('meanFreePath')).toEqual(near([DATA, DATA, DATA]));
  expect(await read('roughness', 1)).toEqual([1, 1, 1]);
  expect(await read('roughness', 3)).toEqual(near([0.2, 0.2, 0.2]));
  expect(valueOf('color', (await readMapTile(flatPng([128]), 'color')).tile)).toEqual(
    near([GREY, GREY, GREY]),
  );
});

test('values above 1 are clamped, with a warning', async () => {
  const { tile, warnings } = await readMapTile(
    hdrOf(2, 2, () => [4, 4, 4]),
    'color',
  );
  expect([valueOf('color', tile), warnings]).toEqual([[1, 1, 1], [expect.stringMatching(/clamped/)]]);
});

test('a WebP file is also a light, and the texture of a glTF material', async () => {
  const { image } = await parseContent(FILES['lossless webp'], 'a.webp');
  expect([...image.rgba.subarray(0, 3)]).toEqual(near([GREY, GREY, GREY]));
  const uri = `data:image/webp;base64,${Buffer.from(FILES['lossless webp']).toString('base64')}`;
  const path = cubeFile({
    images: [{ uri }],
    textures: [{ extensions: { EXT_texture_webp: { source: 0 } } }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
  });
  const { value, warnings } = await readParts(refOf(path));
  expect([[...value.textures[0].subarray(0, 3)], warnings]).toEqual([[255, 0, 0], []]);
});

test('a map is known by its content, whatever its name, and may be zipped', async () => {
  const at = folderOf({
    'a.png': FILES.png,
    'b.png': FILES.png,
    'c.png': flatPng([1, 2, 3]),
    'a.png.gz': gzipSync(FILES.png),
  });
  const [a, b, c, zipped] = await Promise.all(
    ['a.png', 'b.png', 'c.png', 'a.png.gz'].map((name) => imageMap(at(name))),
  );
  expect([b.digest, zipped.digest]).toEqual([a.digest, a.digest]);
  expect(c.digest).not.toBe(a.digest);
});

describe('UDIM', () => {
  test.each(['head.<UDIM>.png', 'head.1012.png'])(
    '%s gives all tiles, each at its own size',
    async (name) => {
      const at = folderOf({
        'head.1001.png': flatPng([255, 0, 0], 2),
        'head.1012.png': flatPng([0, 255, 0], 8),
        'head.1002.jpg': FILES.jpeg,
      });
      const { tiles } = (await imageMap(at(name))).layers[0];
      expect(tiles.map((tile) => [tile.udim, tile.width, valueOf('color', tile)])).toEqual([
        [1001, 2, [1, 0, 0]],
        [1012, 8, [0, 1, 0]],
      ]);
    },
  );

  test('a lone tile, a size or a year is a plain image, and a pattern without tiles an error', async () => {
    for (const names of [
      ['a.1001.png'],
      ['a_1024.png', 'a_1080.png', 'a_2048.png'],
      ['a-1998.png', 'a-1999.png'],
    ])
      expect(udimTilesOf(names[0], names)).toEqual([]);
    await expect(imageMap(folderOf({})('a.<UDIM>.png'))).rejects.toThrow('a.<UDIM>.png: it has no tiles');
  });
});

describe("a mesh's images", () => {
  const at = folderOf({
    'm/a.png': '',
    'm/Textures/b.png': '',
    'm/maps/skin/c.png': '',
    'shared/d.png': '',
    'm/e.1002.png': '',
  });
  test.each([
    ['a.png', 'm/a.png'],
    ['.\\maps\\skin\\c.png', 'm/maps/skin/c.png'],
    ['../shared/d.png', 'shared/d.png'],
    [at('shared/d.png'), 'shared/d.png'],
    ['C:\\Users\\someone\\A.PNG', 'm/a.png'],
    ['/home/someone/b.png', 'm/Textures/b.png'],
    ['D:/work/maps/skin/c.png', 'm/maps/skin/c.png'],
    ['textures/a.png', 'm/a.png'],
    ['e.<UDIM>.png', 'm/e.1002.png'],
  ])('are found as %#', async (written, found) => {
    const files = await findOwnImage(written, refOf(at('m/mesh.obj')));
    expect(files.map(({ path }) => path.toLowerCase())).toEqual([at(found).toLowerCase()]);
  });
});

describe("a mesh's own map", () => {
  const ownMap = (files, role = 'color') => loadOwnMap(role, refOf(folderOf(files)(Object.keys(files)[0])));
  const painted = (obj) => obj.replaceAll(/^v .*/gm, '$& 1 0 0');

  test('has a layer for each material, and names the image that is missing', async () => {
    const obj = mappedBoxObj('mtllib box.mtl').replaceAll(
      /(f .*\n){4}/g,
      (faces, _, at) => `usemtl m${at}\n${faces}`,
    );
    const [first, second, third] = obj.match(/m\d+/g);
    const mtl = `newmtl ${first}\nmap_Kd a.png\nnewmtl ${second}\nKd 0 0 1\nnewmtl ${third}\nmap_Kd gone.png\n`;
    const { layers, warnings } = await ownMap({ 'box.obj': obj, 'box.mtl': mtl, 'a.png': FILES.png });
    expect(layers).toMatchObject([{ tiles: [size] }, { tiles: [], factor: [0, 0, 1] }, null]);
    expect(warnings).toEqual([
      expect.stringMatching(/^box\.obj: its colour map gone\.png is left out: it is missing/),
    ]);
  });

  test('holds an image that its materials share once, also after crossing to the page', async () => {
    const mesh = refOf(folderOf({ 'a.png': FILES.png, 'b.png': flatPng([0, 0, 255]) })('box.obj'));
    const layers = ['a.png', 'b.png', 'a.png', 'b.png'].map((path) => ({ image: { path } }));
    const map = await readMap(
      { role: 'color', mesh, layers, usesVertexColors: false },
      async () => undefined,
    );
    const received = fromWire(toWire(map));
    expect(received).toEqual(map);
    expect(new Set(received.layers.map(({ tiles }) => tiles[0].texels)).size).toBe(2);
  });

  test('is not made of flat colours', SLOW, async () => {
    const { layers, warnings } = await ownMap(boxWithMaterial('Kd 1 0 0'));
    expect([layers, warnings]).toEqual([[], ['box.obj: it has no colour map of its own']]);
  });

  test("is a scan's vertex colours, unless it has an image too", SLOW, async () => {
    const scanned = (statements) => {
      const files = boxWithMaterial(statements);
      return ownMap({ ...files, 'box.obj': painted(files['box.obj']), 'a.png': FILES.png });
    };
    expect(await scanned('Kd 0.7 0.7 0.7')).toMatchObject({
      usesVertexColors: true,
      layers: [{ tiles: [], factor: [1, 1, 1] }],
    });
    expect(await scanned('map_Kd a.png')).toMatchObject({
      usesVertexColors: false,
      layers: [{ tiles: [size] }],
    });
  });

  test("is carried from a scan's points to its reconstructed surface", SLOW, async () => {
    const count = 2000;
    const rows = Array.from({ length: count }, (_, k) => {
      const [y, turn] = [1 - (2 * k + 1) / count, 2.399963 * k];
      const [x, z] = [Math.cos(turn), Math.sin(turn)].map((value) => value * Math.sqrt(1 - y * y));
      return `${x + 7} ${y} ${z} ${y > 0 ? '255 0 0' : '0 0 128'}`;
    });
    const properties = ['float x', 'float y', 'float z', 'uchar red', 'uchar green', 'uchar blue'];
    const header = [
      'ply',
      'format ascii 1.0',
      `element vertex ${count}`,
      ...properties.map((each) => `property ${each}`),
    ];
    const file = refOf(
      folderOf({ 'scan.ply': [...header, 'end_header', ...rows, ''].join('\n') })('scan.ply'),
    );
    expect((await loadOwnMap('color', file)).usesVertexColors).toBe(true);

    const {
      mesh,
      attributes: { colors },
    } = (await readGeometry(file)).surface;
    const corners = [...mesh.indices.keys()].filter(
      (k) => Math.abs(mesh.positions[3 * mesh.indices[k] + 1]) > 0.1,
    );
    for (const corner of nonEmpty(corners.filter((_, k) => k % 50 === 0))) {
      const color = [...colors.values.subarray(3 * colors.indices[corner]).subarray(0, 3)];
      expect(color).toEqual(
        near(mesh.positions[3 * mesh.indices[corner] + 1] > 0 ? [1, 0, 0] : [0, 0, GREY]),
      );
    }
  });

  test("is the product of a glTF's factor, texture and vertex colours", SLOW, async () => {
    const at = folderOf({
      'a.gltf': cubeJson({
        meshes: [{ primitives: [cubePrimitive(0, 'COLOR_0')] }],
        materials: [
          { pbrMetallicRoughness: { baseColorTexture: { index: 0 }, baseColorFactor: [1, 0.5, 1, 1] } },
        ],
      }),
    });
    expect((await listOwnMaps(refOf(at('a.gltf')))).roles).toEqual(['color']);
    expect(await loadOwnMap('color', refOf(at('a.gltf')))).toMatchObject({
      usesVertexColors: true,
      layers: [{ tiles: [{ width: 2 }], factor: [1, 0.5, 1] }],
    });
  });
});

test('the page gets no image or mesh that was not opened', async () => {
  const at = folderOf({ ...boxWithMaterial('map_Kd a.png'), 'a.png': FILES.png });
  const host = new PageHost({ startPaths: [], emit: () => undefined });
  for (const [name, args] of [
    ['loadMap', { loadId: 1, role: 'color', from: { image: at('a.png') } }],
    ['loadMap', { loadId: 1, role: 'color', from: { mesh: at('box.obj') } }],
    ['listOwnMaps', { path: at('box.obj') }],
    ['imageSize', { path: at('a.png') }],
  ])
    expect((await host.handle(name, args)).error.reason).toMatch(/has not been opened/);
  host.dispose();
});

test.each([
  ['head_diffuse.jpg', 1, 'color'],
  ['rough_plaster_diff_4k.jpg', 1, 'color'],
  ['Head_BaseColor.1001.exr', 2, 'color'],
  ['marble_bust_01_nor_gl_1k.jpg', 1, 'normal'],
  ['T_Head_N.png', 1, 'normal'],
  ['skinRoughness.webp', 1, 'roughness'],
  ['mean_free_path.png', 1, 'meanFreePath'],
  ['head_spec.png', 1, 'none'],
  ['window_gobo.png', 1, 'filter'],
  ['a.png', 1, 'color'],
  ['a.exr', 1, 'color'],
  ['beach.jpg', 2, 'environment'],
  ['forest_4k.exr', 2, 'environment without a question'],
  ['rough_sea.hdr', 2, 'environment without a question'],
])('%s, %i times as wide as high, is taken for: %s', (name, aspect, expected) => {
  const image = { name, size: { width: 64 * aspect, height: 64 } };
  expect(isPlainlyEnvironment(image) ? 'environment without a question' : likelyPurpose(image, true)).toBe(
    expected,
  );
});
