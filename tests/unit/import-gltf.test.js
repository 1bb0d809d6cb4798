import { expect, test } from 'vitest';
import { identify } from '../../electron/formats/registry';
import { cubeJson, pngUri, scatteringMaterial } from '../support/gltf-json';
import { expectMedium, importAll, importFirst, writeFiles } from '../support/material-files';

const scatter = (more, others) =>
  scatteringMaterial({
    KHR_materials_scatter: { scatterStrengthFactor: 1, multiscatterColorFactor: [0.5, 0.5, 0.5], ...more },
    ...others,
  });
const gltf = (materials, parts) => JSON.stringify({ asset: { version: '2.0' }, materials, ...parts });
const read = (materials, parts, unit) => importFirst({ 'a.gltf': gltf(materials, parts) }, unit);

function glb(json) {
  const text = Buffer.from(json.padEnd(4 * Math.ceil(json.length / 4)));
  const header = new Uint32Array([0x46546c67, 2, 20 + text.length, text.length, 0x4e4f534a]);
  return Buffer.concat([Buffer.from(header.buffer), text]);
}

test("the medium is van de Hulst's, in metres unless the file or the user says otherwise", async () => {
  const materials = [scatter({ scatterAnisotropy: 0.5 }, { KHR_materials_ior: { ior: 1.4 } })];
  // At a colour of 0.5, s² is 0.08829.
  const albedo = (1 - 0.08829) / (1 - 0.5 * 0.08829);
  expectMedium(await read(materials), { sigmaT: [0.005, 0.01, 0.02], albedo, g: 0.5, ior: 1.4 }, 1e-4);
  const asset = { version: '2.0', extras: { sceneUnit: 10 } };
  expectMedium(await read(materials, { asset }), { sigmaT: [0.5, 1, 2] });
  expectMedium(await read(materials, { asset }, 1), { sigmaT: [5, 10, 20] });
});

test('only a glTF without a mesh is a file of materials, but any can be imported without its buffers', async () => {
  const materials = [{ name: 'Paint' }, { name: 'Wax', ...scatter() }, scatter()];
  const files = {
    materials: [{ 'a.gltf': gltf(materials) }, { 'a.glb': glb(gltf(materials)) }],
    geometry: [{ 'a.gltf': cubeJson({ materials, buffers: [{ uri: 'gone.bin', byteLength: 9 }] }) }],
  };
  for (const [use, all] of Object.entries(files))
    for (const each of all) {
      expect(await identify({ path: writeFiles(each), name: 'a' })).toBe(use);
      expect((await importAll(each)).map(({ name }) => name)).toEqual(['Wax', 'Material 3']);
    }
});

test('a texture multiplies the colour by its mean', async () => {
  const textured = scatter({ multiscatterColorFactor: [1, 1, 1], multiscatterColorTexture: { index: 0 } });
  const parts = { images: [{ uri: pngUri(() => [188, 188, 188]) }], textures: [{ source: 0 }] };
  expectMedium(await read([textured], parts), { albedo: 0.913 }, 1e-3);
});

test('a medium that no light can enter is imported with a note', async () => {
  const { albedo, notes } = await read([{ ...scatter(), pbrMetallicRoughness: undefined }]);
  expect([albedo[0] > 0.9, notes]).toEqual([true, expect.stringContaining('lets no light')]);
});

test.each([
  [scatteringMaterial({}), /^a.gltf: it has no subsurface material$/],
  [null, 'material 0 is not an object'],
  [scatter({ scatterStrengthFactor: undefined }), 'scatterStrengthFactor is 0'],
  [scatter({}, { KHR_materials_volume: undefined }), 'thin-walled'],
  [scatter({}, { KHR_materials_volume: { thicknessFactor: 1 } }), 'no attenuation'],
  [scatter({ multiscatterColorFactor: [0.5, 'red'] }), 'KHR_materials_scatter.multiscatterColorFactor'],
  [scatter({}, { KHR_materials_volume: { attenuationDistance: -1 } }), 'attenuationDistance is wrong'],
])('bad glTF is refused with its cause: %#', async (material, message) => {
  await expect(read([material])).rejects.toThrow(message);
});
