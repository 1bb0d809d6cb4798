import { describe, expect, test } from 'vitest';
import { packTexel } from '../../core/maps/map';
import { totalReflectance } from '../../core/optics/adding-doubling';
import { presetMaterial } from '../../core/optics/material';
import { rgb } from '../../core/optics/rgb';
import { isFirst, SLOW, testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { imageMap, layerOf, mapOf, tileOf } from '../support/maps';
import { bundledModel } from '../support/models';
import { fresnel } from '../support/optics';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { renderScene } from '../support/render';
import { boxWith, meanWithError, MESH, regionsOf, sceneOf } from '../support/scenes';
import { expectAgreement, expectRatio } from '../support/statistics';

const gpu = setUpGpu();
const SKIN = presetMaterial('skin2');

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

test('behind a diffuse boundary, the block shows the colour itself', SLOW, async () => {
  const maps = { color: imageMap('color', 2, () => COLORS[0]) };
  const { picture } = await renderScene(gpu, block('diffuse', maps, { tracing: { samples: 256 } }));
  expectRatio(meansOf(picture), COLORS[0], 0.03);
});

test.each(['dipole', 'normalized-diffusion'])(
  'as a model material, %s shows Ft(0) times the colour',
  SLOW,
  async (name) => {
    const maps = { color: imageMap('color', 2, () => COLORS[0]) };
    const settings = { model: bundledModel(name), tracing: { samples: 256 } };
    const { picture } = await renderScene(gpu, block('model', maps, settings));
    expectRatio(
      meansOf(picture),
      COLORS[0].map((each) => (1 - fresnel(1, SKIN.ior)) * each),
      0.03,
    );
  },
);

describe('uniform maps give the picture of the medium that they stand for, lit from behind', () => {
  const MARBLE = presetMaterial('marble');
  const dmfpOf = ({ sigmaA, sigmaS }) => rgb((c) => 1 / Math.sqrt(3 * sigmaA[c] * (sigmaA[c] + sigmaS[c])));
  const slab = (kind, maps, settings) =>
    block(kind, maps, {
      world: sceneOf({
        objects: [{ shape: MESH, size: [1, 1, 0.2] }],
        materials: [{ kind }],
        lights: [{ kind: 'directional', theta: 160, angle: 20 }],
      }),
      scale: 12,
      tracing: { samples: 128 },
      ...settings,
    });
  const uniformMaps = (color) => ({
    color: imageMap('color', 2, () => color),
    meanFreePath: imageMap('meanFreePath', 2, () => 0.4),
  });
  const expectAlike = ({ picture }, { picture: expected }) => {
    for (const c of [0, 1, 2]) {
      const { value, error } = meanWithError(expected, c);
      expectAgreement(meanWithError(picture, c), value, error, { maxRelativeError: 0.025 });
    }
  };

  test('in the walk', SLOW, async () => {
    const coAlbedo = [0.002, 0.02, 0.2];
    const extinction = rgb((c) => 1 / (0.4 * dmfpOf(MARBLE)[c] * Math.sqrt(3 * coAlbedo[c])));
    const material = {
      ...MARBLE,
      sigmaA: rgb((c) => coAlbedo[c] * extinction[c]),
      sigmaS: rgb((c) => (1 - coAlbedo[c]) * extinction[c]),
    };
    const color = coAlbedo.map((each) =>
      totalReflectance({ layers: [{ albedo: 1 - each, g: 0, opticalThickness: Infinity }], ior: MARBLE.ior }),
    );
    expectAlike(
      await renderScene(gpu, slab('smooth', uniformMaps(color), { material: MARBLE })),
      await renderScene(gpu, slab('smooth', {}, { material })),
    );
  });

  test.each(['dipole', 'directional-dipole'])('with %s as a model material', SLOW, async (name) => {
    const [model, reflectance] = [bundledModel(name), [0.7, 0.4, 0.2]];
    const material = await gpu.run('invert', {
      instance: { model, material: MARBLE, parameters: {} },
      appearance: { reflectance, dmfp: dmfpOf(MARBLE).map((each) => 0.4 * each) },
    });
    expectAlike(
      await renderScene(gpu, slab('model', uniformMaps(reflectance), { model, material: MARBLE })),
      await renderScene(gpu, slab('model', {}, { model, material })),
    );
  });
});

test('a mapped walk gives the same picture every time, however its passes were timed', SLOW, async () => {
  const maps = {
    color: imageMap('color', 8, (u, v) => [u, v, 0.5]),
    meanFreePath: imageMap('meanFreePath', 8, (u) => u),
  };
  const settings = block('rough', maps, { showsSurface: true, size: 64, tracing: { samples: 8 } });
  const [first, second] = [await renderScene(gpu, settings), await renderScene(gpu, settings)];
  expect(second.picture.linear).toEqual(first.picture.linear);
});

describe('a map lies on the mesh', () => {
  const [RED, GREEN, BLUE, WHITE] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 1, 1],
  ];
  /** Whitted's tracer shows a translucent object's colour as it is, in a uniform background. */
  const colorsOf = async (map, assets = boxWith(), side = 2) => {
    const settings = {
      assets,
      camera: distantCamera(0.99),
      tracing: { renderer: 'whitted', samples: 1, jitter: false },
    };
    const { picture } = await renderScene(gpu, block('smooth', { color: map }, settings));
    return regionsOf(picture, side);
  };
  const rounded = (colors) => colors.map((color) => color.map(Math.round));
  const plain = (color, udim) => tileOf('color', 16, () => color, udim);

  test('upright', async () => {
    const quadrants = imageMap(
      'color',
      64,
      (u, v) =>
        [
          [RED, GREEN],
          [BLUE, WHITE],
        ][Math.floor(2 * v)][Math.floor(2 * u)],
    );
    expect(rounded(await colorsOf(quadrants))).toEqual([BLUE, WHITE, RED, GREEN]);
  });

  test('with every texel of a 4096² image', SLOW, async () => {
    // The transform shows the 8 × 8 texels of the last corner, of which the upper right quarter is green.
    const texels = new Uint32Array(4096 ** 2).fill(packTexel('color', ...RED));
    for (let row = 4088; row < 4092; row++)
      texels.fill(packTexel('color', ...GREEN), 4096 * row + 4092, 4096 * (row + 1));
    const transform = [1 / 512, 0, 511 / 512, 0, 1 / 512, 511 / 512];
    const map = mapOf([
      layerOf([{ width: 4096, height: 4096, texels }], { transform, wraps: ['clamp', 'clamp'] }),
    ]);
    expect(rounded(await colorsOf(map))).toEqual([RED, RED, RED, GREEN]);
  });

  test('as UDIM tiles, which blend across their borders', async () => {
    const tiles = [plain(RED, 1001), plain(GREEN, 1002), plain(BLUE, 1011), plain(WHITE, 1012)];
    expect(rounded(await colorsOf(mapOf([layerOf(tiles, { transform: [2, 0, 0, 0, 2, -1] })])))).toEqual([
      RED,
      GREEN,
      BLUE,
      WHITE,
    ]);
    // Here the picture spans one texel, from the centre of the last in 1001 to that of the first in 1002.
    const acrossBorder = await colorsOf(
      mapOf([layerOf(tiles, { transform: [1 / 16, 0, 31 / 32, 0, 0, 0.5] })]),
      boxWith(),
      4,
    );
    for (const [k, [red, green]] of acrossBorder.slice(0, 4).entries()) {
      expect(green).toBeCloseTo((k + 0.5) / 4, 1);
      expect(red + green).toBeCloseTo(1, 2);
    }
  });

  test("by the file's material, times the vertex colours", async () => {
    const assets = boxWith((positions) => ({
      materials: new Float32Array(positions.length / 3).fill(1),
      colors: positions.map((each) => each + 0.5),
    }));
    const map = mapOf([layerOf([plain(RED)]), layerOf([], { factor: [1, 1, 0.5] })], {
      usesVertexColors: true,
    });
    const expected = [0.25, 0.75].flatMap((y) => [0.25, 0.75].flatMap((x) => [x, y, 0.5]));
    expectRatio((await colorsOf(map, assets)).flat(), expected, 0.03);
  });
});

describe('on the coat', () => {
  /** The light lies 40° to the right of the view, so a normal that leans by 20° mirrors it. */
  const lit = (kind, maps, material) =>
    block(kind, maps, {
      world: sceneOf({
        objects: [{ shape: MESH }],
        materials: [{ kind, ...material }],
        lights: [{ kind: 'directional', theta: 40, phi: 0, angle: 10 }],
      }),
      material: { ...SKIN, sigmaS: [0, 0, 0], sigmaA: [9, 9, 9] },
      showsSurface: true,
      size: 16,
      tracing: { samples: 256 },
    });
  const leaning = (x) => ({
    normal: imageMap('normal', 2, () => [0.5 + x / 2, 0.5, 0.5 + Math.sqrt(1 - x * x) / 2]),
  });
  const brightness = async (settings) => meanWithError((await renderScene(gpu, settings)).picture);

  test('a normal map turns the mirrored light', SLOW, async () => {
    const sine = Math.sin(Math.PI / 9);
    const radiance = 1 / (Math.PI * Math.sin(Math.PI / 18) ** 2);
    expectAgreement(
      await brightness(lit('smooth', leaning(sine))),
      fresnel(Math.cos(Math.PI / 9), SKIN.ior) * radiance,
      0,
      { maxRelativeError: 0.03 },
    );
    expect((await brightness(lit('smooth', leaning(-sine)))).value).toBe(0);
  });

  test('a normal map leaves the light under the coat as it is, in the hybrid renderer', SLOW, async () => {
    const under = {
      material: SKIN,
      model: bundledModel('dipole'),
      showsSurface: false,
      tracing: { renderer: 'hybrid' },
    };
    const [flat, bent] = [
      await brightness({ ...lit('smooth', {}), ...under }),
      await brightness({ ...lit('smooth', leaning(-0.8)), ...under }),
    ];
    expectRatio([bent.value], [flat.value], 0.002);
  });

  test("a roughness map replaces the boundary's roughness", SLOW, async () => {
    const maps = { roughness: imageMap('roughness', 2, () => 0.64) };
    const { value, error } = await brightness(lit('rough', {}, { roughness: 0.64 }));
    expectAgreement(
      await brightness(lit('rough', maps, { roughness: 0.1 })),
      value,
      Math.hypot(error, 0.002 * value),
    );
  });
});
