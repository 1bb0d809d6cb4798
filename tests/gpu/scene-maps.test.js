import { shapeMesh } from '../../core/geometry/shapes';
import { prepareSurface } from '../../core/geometry/surface';
import { presetMaterial } from '../../core/optics/material';
import { isFirst, testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { imageMap } from '../support/maps';
import { fresnel } from '../support/optics';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { renderScene } from '../support/render';
import { assetsWith, MESH, sceneOf } from '../support/scenes';
import { expectRatio } from '../support/statistics';

const gpu = setUpGpu();
const SKIN = presetMaterial('skin2');

/** The unit box, whose front face has the whole map, upright. */
function boxWith(attributes = () => ({})) {
  const { positions, normals, indices } = prepareSurface(shapeMesh('box')).mesh;
  const uvs = Float32Array.from({ length: (2 * positions.length) / 3 }, (_, k) =>
    k % 2 ? 0.5 - positions[3 * (k >> 1) + 1] : 0.5 + positions[3 * (k >> 1)],
  );
  return assetsWith({ positions, normals, indices, uvs, ...attributes(positions) });
}

const block = (kind, maps, settings) => ({
  world: sceneOf({ objects: [{ shape: MESH }], materials: [{ kind }], background: [1, 1, 1] }),
  assets: boxWith(),
  objectMaps: [maps],
  material: SKIN,
  scale: 200,
  camera: distantCamera(0.4),
  showsSurface: false,
  ...settings,
});

const meansOf = (picture, keep) => [0, 1, 2].map((c) => mean(channelOf(picture, c, keep)));

/** Saturated, dark and bright. */
const COLORS = [
  [0.8, 0.1, 0.03],
  [0.03, 0.02, 0.04],
  [0.9, 0.97, 0.85],
];

const FORWARD = { ...SKIN, g: 0.6, ior: 1.6 };

testCases(
  [...COLORS.map((color) => ({ color, material: SKIN })), { color: COLORS[0], material: FORWARD }],
  isFirst,
)(
  'in the walk, a thick block in white light shows Ft(0) times $color, with g $material.g',
  async ({ color, material }) => {
    const maps = { color: imageMap('color', 2, () => color) };
    const samples = color === COLORS[1] ? 512 : 64;
    const { picture } = await renderScene(gpu, block('smooth', maps, { material, tracing: { samples } }));
    expectRatio(
      meansOf(picture),
      color.map((each) => (1 - fresnel(1, material.ior)) * each),
      0.03,
    );
  },
);
