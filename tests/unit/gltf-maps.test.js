import { expect, test } from 'vitest';
import { boundsOf } from '../../core/geometry/mesh';
import { parseContent } from '../support/files';
import { accessorOf, cubeFile, cubeJson, cubePrimitive, scatteringMaterial } from '../support/gltf-json';
import { partsAt } from '../support/meshes';

const wholeOf = (parts) => parseContent(cubeJson(parts), 'a.gltf');
const mapsOf = async (material, parts) =>
  (await wholeOf({ materials: [material], ...parts })).mesh.fileMaterials[0].maps;
const moved = (index, KHR_texture_transform) => ({ index, extensions: { KHR_texture_transform } });

test("a mesh has its material's maps, with their factors, wraps and channel", async () => {
  const maps = await mapsOf(
    {
      pbrMetallicRoughness: {
        baseColorTexture: { index: 0 },
        baseColorFactor: [1, 0.5, 0.25, 1],
        metallicRoughnessTexture: { index: 1 },
        roughnessFactor: 0.5,
      },
      normalTexture: { index: 2, scale: 2 },
    },
    {
      images: [{ uri: 'data:;base64,AQID' }, { uri: 'not%20there.png' }, { uri: 'bumps.webp' }],
      textures: [
        { source: 0, sampler: 0 },
        { source: 1 },
        { extensions: { EXT_texture_webp: { source: 2 } } },
      ],
      samplers: [{ wrapS: 33071, wrapT: 33648 }],
    },
  );
  const wraps = ['repeat', 'repeat'];
  expect(maps).toEqual({
    color: {
      image: { name: 'image 0', bytes: Uint8Array.of(1, 2, 3) },
      wraps: ['clamp', 'mirror'],
      factor: [1, 0.5, 0.25],
    },
    roughness: { image: { path: 'not there.png' }, wraps, channel: 1, factor: [0.5, 0.5, 0.5] },
    normal: { image: { path: 'bumps.webp' }, wraps, factor: [2, 2, 1] },
  });
});

test('each map lies where its own texture transform puts it', async () => {
  const material = {
    pbrMetallicRoughness: { baseColorTexture: moved(0, { offset: [0.5, 0], scale: [2, 4] }) },
    normalTexture: moved(0, { rotation: Math.PI / 2, offset: [0, 3] }),
  };
  const { uvs, fileMaterials, mmPerUnit } = (await wholeOf({ materials: [material] })).mesh;
  // The cube's second vertex is at (0, 0), and its third at (1, 1).
  const [u, v] = uvs.values.subarray(4, 6);
  const [a, b, c, d, e, f] = fileMaterials[0].maps.normal.transform;
  expect([u, v, fileMaterials[0].maps.color.transform, mmPerUnit]).toEqual([2.5, 4, undefined, 1000]);
  expect([a * u + b * v + c, d * u + e * v + f]).toEqual([expect.closeTo(1), expect.closeTo(2)]);
});

test('white is no colour map, but a scattering material has the colour of its medium', async () => {
  expect(await mapsOf({})).toEqual({});
  const KHR_materials_scatter = { scatterStrengthFactor: 0.5, multiscatterColorFactor: [1, 0.5, 0] };
  const { color } = await mapsOf(
    scatteringMaterial({ KHR_materials_scatter, KHR_materials_ior: { ior: 1.4 } }),
  );
  // Van de Hulst's colour of 0.5 is for diffuse light and no boundary. Behind an index of 1.4, 0.278 comes back.
  expect([color.image, color.factor[0], color.factor[2]]).toEqual([
    undefined,
    expect.closeTo(0.278, 2),
    expect.closeTo(0, 4),
  ]);
});

test.each([
  [{ index: 7 }, 'no PNG, JPEG or WebP image'],
  [{ index: 1 }, '/bumps.png is not a file beside it'],
  [{ index: 0, texCoord: 1 }, 'other texture coordinates'],
])('a map that cannot be used is left out, with a warning: %j', async (normalTexture, cause) => {
  const { mesh, warnings } = await wholeOf({
    materials: [{ name: 'Skin', pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, normalTexture }],
    images: [{ uri: 'color.png' }, { uri: '/bumps.png' }],
    textures: [{ source: 0 }, { source: 1 }],
  });
  expect(Object.keys(mesh.fileMaterials[0].maps)).toEqual(['color']);
  expect(warnings).toEqual([expect.stringMatching(`the normal map of Skin is left out: .*${cause}`)]);
});

test('the whole mesh and the parts number their materials alike', async () => {
  const parts = {
    materials: ['Unused', 'Flat', 'Second', 'First'].map((name) => ({ name })),
    meshes: [1, 3, undefined, 2].map((material) => ({ primitives: [cubePrimitive(material)] })),
    nodes: [{ mesh: 0, scale: [1, 0, 1] }, { mesh: 1 }, { mesh: 2 }, { mesh: 3 }, { mesh: 1 }],
  };
  const { materials, fileMaterials } = (await wholeOf(parts)).mesh;
  const asset = await partsAt(cubeFile(parts), 'a.gltf');
  const names = [0, 1, 2, 3, 4].map((node) => materials.values[materials.indices[36 * node]]);
  expect(names.map((index) => fileMaterials[index].name)).toEqual([
    'Flat',
    'First',
    expect.stringMatching(/^Material/),
    'Second',
    'First',
  ]);
  expect(fileMaterials.map(({ name }) => name)).toEqual(
    expect.arrayContaining(asset.materials.map(({ material }) => material.name)),
  );
  expect(asset.parts.map(({ material }) => material)).toEqual(names.slice(-asset.parts.length));
});

test("default morph weights shape a mesh, and a node's replace its mesh's", async () => {
  const primitives = [{ ...cubePrimitive(0), targets: [{ POSITION: accessorOf('RAISED') }] }];
  const parts = (...nodes) => ({ meshes: [{ primitives, weights: [1] }], nodes });
  const topOf = async (node) => boundsOf((await wholeOf(parts(node))).mesh.positions).max[1];
  expect([await topOf({ mesh: 0 }), await topOf({ mesh: 0, weights: [0.25] })]).toEqual([3, 1.5]);

  const file = cubeFile(parts({ mesh: 0 }, { mesh: 0, weights: [0] }, { mesh: 0, weights: [1] }));
  const asset = await partsAt(file, 'a.gltf');
  expect([asset.parts.map(({ mesh }) => mesh), asset.warnings]).toEqual([[0, 1, 0], []]);
  expect(asset.meshes.map(({ bounds }) => bounds.max[0] / bounds.max[1])).toEqual([0.5, 1]);
});
