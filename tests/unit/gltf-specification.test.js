import { NodeIO } from '@gltf-transform/core';
import { expect, test } from 'vitest';
import { boundsOf } from '../../core/geometry/mesh';
import { parseContent, scratchFile } from '../support/files';
import { BOX, MESH_WRITERS } from '../support/geometry-files';
import { pngOf } from '../support/image-files';
import { partsAt } from '../support/meshes';
import { gltfRig } from '../support/rigs';

const gltf = JSON.parse(await MESH_WRITERS['embedded.gltf'](BOX));
const textOf = (change) => JSON.stringify({ ...gltf, ...change });
const picture = `data:image/png;base64,${Buffer.from(pngOf(1, 1, () => [9, 9, 9])).toString('base64')}`;

function sceneWith(material, sampler = {}) {
  const meshes = [{ primitives: [{ ...gltf.meshes[0].primitives[0], material: 0 }] }];
  const looks = {
    materials: [material],
    samplers: [sampler],
    images: [{ uri: picture }],
    textures: [{ source: 0, sampler: 0 }],
  };
  return partsAt(scratchFile('a.gltf', textOf({ meshes, ...looks })), 'a.gltf');
}

test('a later minor version is read, and version 1 is refused by its number', async () => {
  expect((await parseContent(textOf({ asset: { version: '2.1' } }), 'a.gltf')).mesh.indices).toHaveLength(36);
  await expect(parseContent(textOf({ asset: { version: '1.0' }, buffers: {} }), 'a.gltf')).rejects.toThrow(
    'it is glTF version 1.0',
  );
});

test('a node below a hidden one is left out', async () => {
  const nodes = [
    { mesh: 0 },
    { children: [2], extensions: { KHR_node_visibility: { visible: false } } },
    { mesh: 0 },
  ];
  const text = textOf({ nodes, scenes: [{ nodes: [0, 1] }], extensionsUsed: ['KHR_node_visibility'] });
  expect((await parseContent(text, 'a.gltf')).mesh.indices).toHaveLength(36);
});

test('a skinned mesh follows each of its joints, also outside the scene', async () => {
  const document = await new NodeIO().readBinary(await gltfRig());
  const knee = document
    .getRoot()
    .listNodes()
    .find((node) => node.getName() === 'knee');
  knee.setTranslation([0, 180, 0]).listChildren()[0].dispose();
  const { mesh } = await parseContent(await new NodeIO().writeBinary(document), 'a.glb');
  // The top, at 170 cm, belongs to the knee, which has risen by a metre. The armature turns +Y to +Z.
  expect(boundsOf(mesh.positions).max[2]).toBeCloseTo(2.7, 5);
});

test('each axis of a texture wraps in its own way, and an IOR of 0 becomes the default', async () => {
  const material = { emissiveTexture: { index: 0 }, extensions: { KHR_materials_ior: { ior: 0 } } };
  const { materials, warnings } = await sceneWith(material, { wrapS: 33071, wrapT: 33648 });
  expect([materials[0].textures.uses[3].wraps, materials[0].material.ior, warnings]).toEqual([
    ['clamp', 'mirror'],
    1.5,
    [],
  ]);
});

test.each([
  [{ extensions: { KHR_materials_clearcoat: { clearcoatFactor: 1 } } }, 'clearcoat'],
  [{ extensions: { KHR_materials_ior: { ior: 9 } } }, 'index'],
  [{ emissiveTexture: { index: 0 }, normalTexture: { index: 0, texCoord: 1 } }, 'placed as its first'],
])('an unsupported feature of a material gives a warning: %$', async (material, words) => {
  expect((await sceneWith(material)).warnings).toEqual([expect.stringContaining(words)]);
});
