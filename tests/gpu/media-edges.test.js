/** Edge cases of tracking which medium a path is in. */
import { expect, test } from 'vitest';
import { grey } from '../../core/optics/rgb';
import { assetKey } from '../../core/scene/assets';
import { loadAsset } from '../../electron/services/geometry';
import { scratchFile } from '../support/files';
import { gltfCube } from '../support/gltf-scene';
import { setUpGpu } from '../support/gpu';
import { renderScene } from '../support/render';
import { meanWithError, sceneOf } from '../support/scenes';
import { expectAgreement } from '../support/statistics';

const gpu = setUpGpu();
/** A medium that only absorbs, with a transmittance of 1/e over one unit. */
const INK = { sigmaA: grey(1), sigmaS: grey(0), g: 0, ior: 1 };

async function lightThrough(
  objects,
  { position = [0.1, 0.2, 9], materials = [{ kind: 'smooth' }], assets = {} } = {},
) {
  const camera = { position, target: [0.1, 0.2, -9], fov: 0.1 };
  const world = sceneOf({ objects, materials, background: grey(1) });
  const { picture, warnings } = await renderScene(gpu, {
    world,
    assets,
    camera,
    material: INK,
    scale: 1,
    size: 16,
    tracing: { samples: 16 },
  });
  return { ...meanWithError(picture), warnings };
}

async function cubeParts(options) {
  const path = scratchFile('cube.glb', await gltfCube(options));
  const asset = await loadAsset({ path, name: 'cube.glb' }, false);
  const objects = asset.parts.map(({ position }, part) => ({
    shape: { kind: 'mesh', path, part },
    position,
  }));
  return { objects, assets: { [assetKey({ path, whole: false })]: asset } };
}

test('a camera inside an object looks through its medium', async () => {
  expectAgreement(
    await lightThrough([{ shape: 'box' }], { position: [0.1, 0.2, 0.25] }),
    Math.exp(-0.75),
    1e-4,
  );
});

test.each([{ materials: 6 }, { isInsideOut: true }, { materials: 2, isInsideOut: true }])(
  'a glTF cube with %o is one solid',
  async (options) => {
    const { objects, assets } = await cubeParts(options);
    const light = await lightThrough(objects, { assets });
    expectAgreement(light, Math.exp(-1), 1e-4);
    expect(light.warnings).toEqual([]);
  },
);

test('a node that is flattened is still seen', async () => {
  const { objects, assets } = await cubeParts({ scale: [1, 1, 0] });
  expect(
    (await lightThrough(objects, { assets, materials: [{ kind: 'matte', color: grey(0) }] })).value,
  ).toBe(0);
});

test('a pane of tinted glass has no inside, so it does not darken what lies far behind it', async () => {
  const objects = [
    { shape: 'plane', rotation: [90, 0, 0] },
    { shape: 'box', material: 1, position: [0, 0, -5] },
  ];
  const glass = { color: grey(1), transmission: 1, roughness: 0, extinction: grey(0.5) };
  const materials = [glass, { kind: 'matte', color: grey(0), emission: grey(1) }];
  expectAgreement(await lightThrough(objects, { materials }), 1, 1e-3);
});
