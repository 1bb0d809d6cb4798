/** Each translucent object of the hybrid renderer has its material's own medium, and its maps. */
import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { PROFILE_RADII } from '../../core/optics/profile';
import { totalReflectance } from '../../core/optics/adding-doubling';
import { SLOW } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { imageMap } from '../support/maps';
import { bundledModel } from '../support/models';
import { fresnel } from '../support/optics';
import { channelOf, distantCamera, mean, relativeRms } from '../support/pictures';
import { renderScene } from '../support/render';
import { boxWith, MESH, sceneOf } from '../support/scenes';
import { expectRatio } from '../support/statistics';

const gpu = setUpGpu();
const CHANNELS = [0, 1, 2];
const model = bundledModel('dipole');
const SKIN = presetMaterial('skin1');
const GLASSY = { ...presetMaterial('marble'), ior: 1.9 };
const HYBRID = { renderer: 'hybrid', effects: 'hard', progressive: false, frameSamples: 1 };

const render = async (world, settings) =>
  (
    await renderScene(gpu, {
      world: sceneOf(world),
      assets: boxWith(),
      model,
      material: SKIN,
      showsSurface: false,
      camera: distantCamera(0.6),
      tracing: HYBRID,
      ...settings,
    })
  ).picture;
const meansOf = (picture, keep) => CHANNELS.map((c) => mean(channelOf(picture, c, keep)));
const whiteBlock = (material, settings) =>
  render(
    { objects: [{ shape: MESH }], materials: [{ kind: 'smooth', ...material }], background: [1, 1, 1] },
    { scale: 300, ...settings },
  );

test('two objects with their own media each match a scene of that medium alone', async () => {
  const media = [GLASSY, { ...SKIN, ior: 1.1 }];
  const pair = (materials, material) =>
    render(
      {
        objects: [-1, 1].map((side, k) => ({ shape: 'box', position: [0.6 * side, 0, 0], material: k })),
        materials: materials.map((medium) => ({ kind: 'smooth', medium })),
        lights: [{ kind: 'directional', theta: 70, phi: 90 }],
        background: [0.2, 0.2, 0.2],
      },
      { material, scale: 20, camera: distantCamera(2) },
    );
  const together = await pair(media, presetMaterial('ketchup'));
  for (const [k, medium] of media.entries()) {
    const alone = await pair([undefined, undefined], medium);
    const keep = (x, y) => x * (2 * k - 1) > 0.15 && Math.abs(y) < 0.45;
    for (const c of CHANNELS) expect(channelOf(together, c, keep)).toEqual(channelOf(alone, c, keep));
  }
});

test("the reference is traced in a material's own medium", SLOW, async () => {
  const medium = { ...SKIN, ior: 1.6 };
  const bssrdf = { table: new Float32Array(3 * PROFILE_RADII.length), material: GLASSY };
  const totals = CHANNELS.map((c) => {
    const albedo = medium.sigmaS[c] / (medium.sigmaS[c] + medium.sigmaA[c]);
    return totalReflectance({ layers: [{ albedo, g: 0, opticalThickness: Infinity }], ior: medium.ior });
  });
  expectRatio(
    meansOf(await whiteBlock({ medium }, { bssrdf })),
    totals.map((total) => (1 - fresnel(1, medium.ior)) * total),
    0.02,
  );
});

test.each([
  ['the shared medium', undefined],
  ['its own medium', GLASSY],
])('a thick block in white light shows Ft(0) times its colour map, in %s', SLOW, async (_, medium) => {
  const colors = [
    [0.9, 0.1, 0.02],
    [0.03, 0.6, 0.97],
  ];
  const color = imageMap('color', 32, (u) => colors[Number(u > 0.5)]);
  const picture = await whiteBlock({ medium }, { objectMaps: [{ color }], scale: 1000 });
  const transmitted = 1 - fresnel(1, (medium ?? SKIN).ior);
  for (const [k, each] of colors.entries())
    expectRatio(
      meansOf(picture, (x) => x * (2 * k - 1) > 0.2),
      each.map((value) => transmitted * value),
      0.03,
    );
});

test('lit from behind, uniform maps give the picture of the medium that they stand for', SLOW, async () => {
  const reflectance = [0.7, 0.4, 0.2];
  const instance = { model, material: SKIN, parameters: {} };
  const { dmfp } = await gpu.run('appearance', { instance });
  const material = await gpu.run('invert', {
    instance,
    appearance: { reflectance, dmfp: dmfp.map((each) => 0.4 * each) },
  });
  const world = {
    objects: [{ shape: MESH, size: [1, 1, 0.1] }],
    materials: [{ kind: 'smooth' }],
    lights: [{ kind: 'directional', theta: 160 }],
  };
  const maps = {
    color: imageMap('color', 2, () => reflectance),
    meanFreePath: imageMap('meanFreePath', 2, () => 0.4),
  };
  const mapped = await render(world, { scale: 10, objectMaps: [maps] });
  expect(relativeRms(mapped, await render(world, { scale: 10, material }))).toBeLessThan(0.01);
});
