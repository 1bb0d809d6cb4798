/** Maps in the point cloud. A uniform map is checked against the material that the model's inversion gives. */
import { beforeAll, describe, expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { PROFILE_RADII } from '../../core/optics/profile';
import { referenceCoAlbedo } from '../../core/optics/reference-inversion';
import { referenceTable } from '../../core/profiles/tables';
import { tallyFilterOf } from '../../core/session/pencil';
import { SLOW, testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { imageMap, layerOf, mapOf, tileOf, withPlanarUvs } from '../support/maps';
import { boxObj, geometryOfObj, geometryOfShape } from '../support/meshes';
import { bundledBrdf, bundledModel, modelOf } from '../support/models';
import { fresnel } from '../support/optics';
import { channelOf, distantCamera, mean, relativeRms } from '../support/pictures';
import { environment, renderCloud, renderFrames, WHITE } from '../support/render';

const gpu = setUpGpu();
const CHANNELS = [0, 1, 2];
const dipole = bundledModel('dipole');
const material = presetMaterial('skin1');
const dmfp = CHANNELS.map(
  (c) => 1 / Math.sqrt(3 * material.sigmaA[c] * (material.sigmaA[c] + material.sigmaS[c])),
);
const TRANSMITTED = 1 - fresnel(1, material.ior);
const COLOR = [0.8, 0.4, 0.15];
let block, plate;

beforeAll(async () => {
  block = withPlanarUvs(await geometryOfObj(boxObj([1, 1, 1]), 10_000));
  plate = withPlanarUvs(await geometryOfObj(boxObj([1, 1, 0.1]), 10_000));
});

/** A map without an image, whose value is exact. */
const flat = (value) =>
  mapOf([layerOf([], { factor: Array.isArray(value) ? value : [value, value, value] })]);
const render = async (settings) =>
  (
    await renderCloud(gpu, {
      model: dipole,
      material,
      geometry: block,
      camera: distantCamera(0.5),
      ...settings,
    })
  ).picture;
const whiteBlock = (settings) => render({ lighting: WHITE, scale: 300, ...settings });

function expectReflectance(picture, reflectance, keep, tolerance = 0.03) {
  for (const c of CHANNELS) {
    const values = channelOf(picture, c, keep).map((value) => value / TRANSMITTED);
    for (const value of [Math.min(...values), Math.max(...values)])
      expect(Math.abs(value - reflectance[c])).toBeLessThanOrEqual(tolerance * reflectance[c]);
  }
}

/** The RMS difference of each channel, over its own RMS, so that a dark one counts too. */
function expectAlike(picture, reference, tolerance) {
  const only = ({ linear }, c) => ({ linear: linear.map((value, at) => (at % 4 === c ? value : 0)) });
  for (const c of CHANNELS) expect(relativeRms(only(picture, c), only(reference, c))).toBeLessThan(tolerance);
}

const inverted = (model, reflectance, scale = 1) =>
  gpu.run('invert', {
    instance: { model, material, parameters: {} },
    appearance: { reflectance, dmfp: dmfp.map((each) => scale * each) },
  });

describe('a thick block in white light shows Ft(0) times its colour map', () => {
  const PATCHES = [
    [0.02, 0.02, 0.02],
    [0.95, 0.95, 0.95],
    [0.9, 0.05, 0.01],
    [0.2, 0.5, 0.7],
    [0, 0, 0],
    [1, 1, 1],
  ];
  const stripeAt = (x) => Math.floor(PATCHES.length * (0.5 + x / 2));
  const color = mapOf(PATCHES.map(flat).map(({ layers }) => layers[0]));
  const stripes = { color: imageMap('color', 96, (u) => PATCHES[stripeAt(4 * u - 2)] ?? PATCHES[0]) };
  const expectStripes = (picture) => {
    for (const [k, patch] of PATCHES.entries())
      expectReflectance(picture, patch, (x) => stripeAt(x - 0.05) === k && stripeAt(x + 0.05) === k);
  };
  const body = `vec3 t = SigmaS + SigmaA, d = 1 / sqrt(3 * SigmaA * t); float r = distance(Xi, Xo);
    return pow(SigmaS / t, vec3(8)) * exp(-r * r / (2 * d * d)) / (2 * PI * d * d);`;
  const measured = Float32Array.from({ length: 3 * PROFILE_RADII.length }, (_, at) =>
    Math.exp(-PROFILE_RADII[Math.floor(at / 3)]),
  );

  testCases(
    [
      ['the dipole', {}],
      [
        'the dipole, with occlusion',
        { lighting: { ...WHITE, mode: 'occluded' }, cloud: { directions: 16, samples: 2 } },
      ],
      [
        'a mean free path map',
        { maps: { ...stripes, meanFreePath: imageMap('meanFreePath', 32, (_, v) => v ** 4) } },
      ],
      [
        'a medium that absorbs no red',
        { material: { ...material, sigmaA: material.sigmaA.with(0, 0) }, scale: 30_000 },
      ],
      ['beam diffusion', { model: bundledModel('beam-diffusion') }],
      ['normalized diffusion', { model: bundledModel('normalized-diffusion') }],
      ['single scattering, which cannot be so bright', { model: bundledModel('single-scattering') }],
      ['a model without DiffuseReflectance', { model: modelOf(body) }],
      ['that model evaluated directly', { model: modelOf(body, { attributes: 'analytic' }) }],
      ['a measured profile', { measured }],
    ],
    ([name]) => name === 'the dipole',
  )('with %s', async (_, { measured: table, ...settings }) => {
    const job = {
      model: dipole,
      material,
      geometry: block,
      camera: distantCamera(0.5),
      lighting: WHITE,
      scale: 300,
      maps: stripes,
      ...settings,
    };
    const frame = { isPreview: false, ...(table && { bssrdf: { table, material } }) };
    expectStripes((await renderFrames(gpu, job, [frame], 1, 'cloud'))[0].picture);
  });

  test("from vertex colours, and from each of the file's materials", async () => {
    const { positions, indices } = block.mesh;
    const isUpper = (triangle) =>
      Number([0, 1, 2].reduce((sum, k) => sum + positions[3 * indices[3 * triangle + k] + 1], 0) > 0);
    const attributes = {
      colors: { values: Float32Array.of(1, 0.5, 0.25), indices: indices.map(() => 0) },
      materials: {
        values: Float32Array.of(0, 3),
        indices: indices.map((_, at) => isUpper(Math.floor(at / 3))),
      },
    };
    const tinted = { ...color, layers: color.layers.with(0, null), usesVertexColors: true };
    const picture = await whiteBlock({ geometry: { ...block, attributes }, maps: { color: tinted } });
    const own = await gpu.run('appearance', { instance: { model: dipole, material, parameters: {} } });
    expectReflectance(picture, [0.2, 0.25, 0.175], (x, y) => y > Math.abs(x) + 0.1);
    expectReflectance(picture, own.reflectance, (x, y) => -y > Math.abs(x) + 0.1);
  });
});

/** The front of the block is lit where a gobo is white, and the plate is lit from behind. */
const HALF_DARK = {
  width: 256,
  height: 256,
  rgba: Float32Array.from({ length: 4 * 256 ** 2 }, (_, at) => Number((at >> 2) % 256 < 128)),
};
const SCENES = {
  'the dark side of a shadow edge': () => ({
    scale: 12,
    light: { theta: 0, phi: 0 },
    lighting: { mode: 'filtered', image: HALF_DARK },
    camera: { ...distantCamera(0.2), position: [0.13, 0, 500], target: [0.13, 0, 0] },
  }),
  'a shadow edge': () => ({
    scale: 60,
    light: { theta: 0, phi: 0 },
    lighting: { mode: 'filtered', image: HALF_DARK },
  }),
  'a back-lit plate': () => ({ geometry: plate, scale: 15, light: { theta: 170, phi: 0 } }),
};

describe.each(Object.keys(SCENES))('on %s, a uniform map is the material that inversion gives', (name) => {
  testCases(
    [
      ['dipole', 1],
      ['dipole', 0.6],
      ['normalized-diffusion', 1],
      ['directional-dipole', 0.6],
    ],
    ([model, scale]) => name === 'a back-lit plate' && model === 'dipole' && scale < 1,
  )('for %s, with the mean free path times %d', async (modelName, scale) => {
    const settings = { ...SCENES[name](), model: bundledModel(modelName), size: 16 };
    const maps = { color: flat(COLOR), ...(scale < 1 && { meanFreePath: flat(scale) }) };
    const uniform = await render({ ...settings, material: await inverted(settings.model, COLOR, scale) });
    expectAlike(await render({ ...settings, maps }), uniform, 0.02);
  });
});

test('a mean free path map alone keeps the albedo, also between its tables', SLOW, async () => {
  const settings = SCENES['a back-lit plate']();
  const [sigmaA, sigmaS] = [material.sigmaA, material.sigmaS].map((each) => each.map((value) => value / 0.4));
  const meanFreePath = imageMap('meanFreePath', 16, (u) => (u < 0.1 ? 0.05 : u > 0.9 ? 1 : 0.4));
  const dense = await render({ ...settings, material: { ...material, sigmaA, sigmaS } });
  expectAlike(await render({ ...settings, maps: { meanFreePath } }), dense, 0.01);
});

// The tolerances are those of a cubic through four anchors. One profile for the whole ramp would be off by a factor.
testCases(
  [
    ['pixels', 0.15, 0.7, 0.05],
    ['vertices', 0.15, 0.7, 0.05],
    ['vertices', 0.01, 0.95, 0.2],
  ],
  ([at, low]) => at === 'vertices' && low > 0.1,
)('at %s, each place of a ramp from %d to %d has its own medium', async (at, low, high, tolerance) => {
  const valueAt = (u) => low + (high - low) * u;
  const settings = {
    ...SCENES['a back-lit plate'](),
    model: dipole,
    material,
    camera: distantCamera(1),
    size: 20,
  };
  const maps = { color: imageMap('color', 64, valueAt) };
  // The second preview of an orbit interpolates between vertices.
  const frames = [{}, {}, {}].map(() => ({ gathersAtPixels: at === 'pixels' }));
  const { picture } = (await renderFrames(gpu, { ...settings, maps }, frames, 1, 'cloud')).at(-1);
  for (const column of [3, 9, 16]) {
    const u = (column + 0.5) / 20;
    const uniform = await render({
      ...settings,
      material: await inverted(
        dipole,
        CHANNELS.map(() => valueAt(u)),
      ),
    });
    const keep = (x, y) => Math.abs(x - (2 * u - 1)) < 0.01 && Math.abs(y) < 0.5;
    for (const c of CHANNELS)
      expect(
        Math.abs(mean(channelOf(picture, c, keep)) / mean(channelOf(uniform, c, keep)) - 1),
      ).toBeLessThan(tolerance);
  }
});

test.each(['directional', 'occluded'])(
  'at vertices in %s light, a uniform map is its material, outline and all',
  SLOW,
  async (mode) => {
    const settings = {
      model: dipole,
      geometry: await geometryOfShape('sphere', 10_000),
      scale: 40,
      size: 96,
      light: { theta: 80, phi: 20 },
      lighting: { ...WHITE, mode },
      cloud: { samples: 2, singleScattering: true },
    };
    const orbit = async (changes) =>
      (await renderFrames(gpu, { ...settings, ...changes }, [{}, {}, {}], 1, 'cloud')).at(-1).picture;
    const uniform = await orbit({ material: await inverted(dipole, COLOR) });
    expectAlike(await orbit({ material, maps: { color: flat(COLOR) } }), uniform, 0.01);
  },
);

test.each([0, 0.01])('a gather of several passes keeps its anchors, with ε = %d', SLOW, async (epsilon) => {
  const settings = {
    ...SCENES['a back-lit plate'](),
    model: dipole,
    camera: distantCamera(0.5),
    cloud: { epsilon },
  };
  const frames = Array.from({ length: epsilon > 0 ? 12 : 1 }, () => ({}));
  const last = async (changes) =>
    (await renderFrames(gpu, { ...settings, ...changes, size: 8 }, frames, 1, 'cloud')).at(-1).picture;
  const uniform = await last({ material: await inverted(dipole, COLOR) });
  expectAlike(await last({ material, maps: { color: flat(COLOR) } }), uniform, 0.01);
});

test('single scattering and reduced radiance take the mapped medium', SLOW, async () => {
  const settings = {
    geometry: plate,
    scale: 4,
    lighting: WHITE,
    cloud: { singleScattering: true, reducedRadiance: true },
  };
  const uniform = await render({ ...settings, material: await inverted(dipole, COLOR, 0.6) });
  expectAlike(
    await render({ ...settings, maps: { color: flat(COLOR), meanFreePath: flat(0.6) } }),
    uniform,
    0.01,
  );
});

test('the reference is traced in the medium of the map', SLOW, async () => {
  const tableOf = async ({ sigmaA, sigmaS, g, ior }) => {
    const tallies = [];
    for (const c of CHANNELS) {
      const layers = [{ sigmaA: sigmaA[c], sigmaS: sigmaS[c], g, ior, thickness: null }];
      const experiment = { layers, above: 1, below: 1, theta: 0 };
      const batch = {
        experiment,
        photons: 2 ** 17,
        seed: 7,
        stream: c,
        index: 0,
        bins: 'fine',
        keepExits: false,
      };
      tallies.push((await gpu.run('trace', batch)).tally);
    }
    return referenceTable(tallies, tallyFilterOf(false));
  };
  const coAlbedo = COLOR.map((reflectance) => referenceCoAlbedo(reflectance, material));
  const extinction = CHANNELS.map((c) => 1 / (dmfp[c] * Math.sqrt(3 * coAlbedo[c])));
  const medium = {
    ...material,
    sigmaA: CHANNELS.map((c) => coAlbedo[c] * extinction[c]),
    sigmaS: CHANNELS.map((c) => (1 - coAlbedo[c]) * extinction[c]),
  };
  const settings = { ...SCENES['a back-lit plate'](), scale: 8 };
  const uniform = await render({ ...settings, bssrdf: { table: await tableOf(medium), material: medium } });
  const mapped = await render({
    ...settings,
    bssrdf: { table: await tableOf(material), material },
    maps: { color: flat(COLOR) },
  });
  // Each table has a noise of about 1% in its tail.
  expectAlike(mapped, uniform, 0.04);
});

describe('filtering', () => {
  test('a minified checker becomes its mean, and nothing bleeds in from outside the UV island', async () => {
    const isInside = (u, v) => Math.max(Math.abs(u - 0.5), Math.abs(v - 0.5)) < 0.252;
    const checker = (u, v) => ((Math.floor(u * 256) + Math.floor(v * 256)) % 2 === 0 ? 0.2 : 0.6);
    const color = imageMap('color', 1024, (u, v) => (isInside(u, v) ? [checker(u, v), 0.1, 0.1] : 1));
    const layers = [{ ...color.layers[0], transform: [0.5, 0, 0.25, 0, 0.5, 0.25] }];
    // The outermost pixels' centres are just inside the face.
    const picture = await whiteBlock({
      maps: { color: mapOf(layers) },
      camera: distantCamera(1.03),
      scale: 30_000,
    });
    const red = channelOf(picture, 0, (x, y) => Math.max(Math.abs(x), Math.abs(y)) < 0.9);
    // One tap would be off by 0.17 RMS, and 256 independent ones by 0.011.
    expect(Math.sqrt(mean(red.map((value) => (value / TRANSMITTED - 0.4) ** 2)))).toBeLessThan(0.02);
    expect(Math.max(...channelOf(picture, 1)) / TRANSMITTED).toBeLessThan(0.105);
  });

  test('lines one pixel wide keep their contrast, however far light spreads', SLOW, async () => {
    const color = imageMap('color', 512, (u) => (Math.floor(64 * u) % 2 === 0 ? 0.2 : 0.6));
    const picture = await whiteBlock({ maps: { color }, scale: 60, cloud: { samples: 8 } });
    const [even, odd] = [0, 1].map((parity) =>
      mean(channelOf(picture, 2, (x) => Math.floor(16 * (x + 1)) % 2 === parity)),
    );
    expect((odd - even) / TRANSMITTED).toBeGreaterThan(0.75 * 0.4);
  });
});

describe('normal and roughness maps act on the coat alone', () => {
  const coatOf = (name, parameters = {}) => ({ model: bundledBrdf(name), material, parameters });
  const renderCoated = async (settings, coat) => {
    const job = {
      model: dipole,
      material,
      geometry: block,
      camera: distantCamera(0.5),
      scale: 300,
      size: 8,
      ...settings,
    };
    const [bare, coated] = await renderFrames(gpu, job, [{}, { coat }], 2, 'cloud');
    return {
      bare: bare.picture,
      coat: { linear: coated.picture.linear.map((value, at) => value - bare.picture.linear[at]) },
    };
  };
  const tilted = (x, y) =>
    mapOf([
      layerOf([
        tileOf('normal', 2, () => [x, y, Math.sqrt(1 - x * x - y * y)].map((each) => 0.5 + each / 2)),
      ]),
    ]);

  testCases(
    [
      ['ggx', { Roughness: 0.6 }],
      ['dielectric', { Width: 0.09 }],
    ],
    ([name]) => name === 'ggx',
  )('a roughness map sets the parameter of %s', async (name, parameters) => {
    const light = { theta: 10, phi: 0 };
    const roughness = flat(parameters.Roughness ?? Math.sqrt(parameters.Width));
    const mapped = await renderCoated({ light, maps: { roughness } }, coatOf(name));
    const plain = await renderCoated({ light }, coatOf(name, parameters));
    expect(relativeRms(mapped.coat, plain.coat)).toBeLessThan(1e-3);
    expect(mapped.bare.linear).toEqual(plain.bare.linear);
  });

  test.each([0, 90])('a normal map turns the highlight towards a light at φ = %d°', SLOW, async (phi) => {
    const sine = Math.sin(Math.PI / 12);
    const normal = phi === 0 ? tilted(sine, 0) : tilted(0, sine);
    const { coat } = await renderCoated({ light: { theta: 30, phi }, maps: { normal } }, coatOf('ggx'));
    // At the peak, GGX is F / (4π α² cos θ) once the light's cosine is included.
    const peak =
      fresnel(Math.cos(Math.PI / 12), material.ior) / (4 * Math.PI * 0.35 ** 4 * Math.cos(Math.PI / 12));
    expect(Math.abs(coat.linear[4 * 36] / peak - 1)).toBeLessThan(0.01);
  });

  test('they bend and blur the mirrored environment', SLOW, async () => {
    // Only the sky above 17° is bright.
    const sky = {
      width: 64,
      height: 32,
      rgba: Float32Array.from({ length: 4 * 64 * 32 }, (_, at) => Number(at >> 8 >= 19)),
    };
    const mirrored = async (maps) => {
      const [off, on] = [
        await render({ lighting: environment(sky), maps, size: 8 }),
        await render({ lighting: environment(sky, { showsSurface: true }), maps, size: 8 }),
      ];
      return (mean(channelOf(on, 0)) - mean(channelOf(off, 0))) / (1 - TRANSMITTED);
    };
    expect(await mirrored({})).toBeCloseTo(0, 3);
    expect(await mirrored({ normal: tilted(0, 0.3) })).toBeCloseTo(1, 1);
    // The cosine-weighted share of the hemisphere that lies above that elevation.
    const s = Math.sin((3 * Math.PI) / 32);
    expect(await mirrored({ roughness: flat(1) })).toBeCloseTo(
      (Math.acos(s) - s * Math.sqrt(1 - s * s)) / Math.PI,
      1,
    );
  });
});
