import { expect, test } from 'vitest';
import { assetKey, withParts } from '../../core/scene/assets';
import { cubeFile, cubePrimitive, pngUri } from '../support/gltf-json';
import { setUpGpu } from '../support/gpu';
import { partsAt } from '../support/meshes';
import { distantCamera } from '../support/pictures';
import { renderScene } from '../support/render';
import { regionsOf, sceneOf } from '../support/scenes';

const gpu = setUpGpu();

/** One of the hybrid renderer's AOVs on the cube's front face. */
async function frontFace(buffer, attributes, parts) {
  const path = cubeFile({ meshes: [{ primitives: [cubePrimitive(0, ...attributes)] }], ...parts });
  const asset = await partsAt(path);
  const world = withParts(sceneOf({}), path, asset);
  const { picture } = await renderScene(gpu, {
    world,
    assets: { [assetKey({ path, whole: false })]: asset },
    camera: distantCamera(0.5),
    size: 4,
    tracing: { renderer: 'hybrid', buffer },
  });
  return regionsOf(picture, 1)[0];
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 2));

test("a part's vertex colours multiply its base colour", async () => {
  const materials = [{ pbrMetallicRoughness: { baseColorFactor: [1, 1, 0.5, 1] } }];
  expect(await frontFace('material', ['COLOR_0'], { materials })).toEqual(closeTo([0.5, 0.25, 0.5]));
});

test("a normal map follows the file's tangents, and those of a mirrored node", async () => {
  // The map leans the normal to (0.6, 0.48, 0.64). The tangent is +X, and so the bitangent is +Y.
  // The texture coordinates alone would make the bitangent −Y.
  const bumped = {
    images: [{ uri: pngUri(() => [204, 189, 209]) }],
    materials: [{ normalTexture: { index: 0 } }],
  };
  const shown = (normal) => closeTo(normal.map((each) => 0.5 + each / 2));
  expect(await frontFace('normal', [], bumped)).toEqual(shown([0.6, -0.48, 0.64]));
  expect(await frontFace('normal', ['TANGENT'], bumped)).toEqual(shown([0.6, 0.48, 0.64]));
  const nodes = [{ mesh: 0, scale: [-1, 1, 1] }];
  expect(await frontFace('normal', ['TANGENT'], { ...bumped, nodes })).toEqual(shown([-0.6, 0.48, 0.64]));
  const turned = [{ mesh: 0, rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2] }];
  expect(await frontFace('normal', ['TANGENT'], { ...bumped, nodes: turned })).toEqual(
    shown([-0.48, 0.6, 0.64]),
  );
});
