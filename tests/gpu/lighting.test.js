import { beforeAll, describe, expect, test } from 'vitest';
import { dot } from '../../core/geometry/vector';
import { presetMaterial } from '../../core/optics/material';
import { isFirst, SLOW, testCases } from '../support/cases';
import { parseContent } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { hdrOf, pngOf } from '../support/image-files';
import { boxObj, geometryOfObj, geometryOfShape } from '../support/meshes';
import { bundledModel, modelOf } from '../support/models';
import { dipole, fresnel, integrate, meanEntering } from '../support/optics';
import { channelOf, distantCamera, mean, relativeRms } from '../support/pictures';
import { environment, renderCloud, renderModelSphere, WHITE } from '../support/render';
import { expectRatio, expectWithin } from '../support/statistics';

const gpu = setUpGpu();
const model = bundledModel('dipole');
const material = presetMaterial('skin1');
const { ior } = material;
/**
 * At this scale light hardly spreads, so the radiance along the normal is RESPONSE times the transmitted
 * irradiance.
 */
const LARGE = 5000;
const RESPONSE = ((1 - fresnel(1, ior)) * dipole(material, 1).within(LARGE)) / (Math.PI * meanEntering(ior));

const imageOf = async (bytes) => (await parseContent(bytes, 'picture')).image;
const pictureOf = async (settings) => (await renderCloud(gpu, { model, material, ...settings })).picture;
const [WIDTH, HEIGHT] = [128, 64];
const directionOf = (x, y) => {
  const [azimuth, polar] = [2 * Math.PI * ((x + 0.5) / WIDTH - 0.5), (Math.PI * (y + 0.5)) / HEIGHT];
  return [Math.sin(polar) * Math.cos(azimuth), Math.cos(polar), Math.sin(polar) * Math.sin(azimuth)];
};
const solidAngle = (y) => (2 * Math.PI ** 2 * Math.sin((Math.PI * (y + 0.5)) / HEIGHT)) / (WIDTH * HEIGHT);
const mapOf = (radiance) =>
  imageOf(hdrOf(WIDTH, HEIGHT, (x, y) => [1, 1, 1].fill(radiance(directionOf(x, y), x, y))));
/** A sky that is brighter above, with a broad lamp in front and to the right. */
const sky = (direction) =>
  0.3 + 0.25 * direction[1] + 6 * Math.max(dot(direction, [0.6, 0.48, 0.64]), 0) ** 12;

/** The irradiance that the boundary transmits, by quadrature over a fine grid of directions. */
function irradiance(normal, radiance) {
  let sum = 0;
  for (let y = -0.25; y < HEIGHT - 0.5; y += 0.5) {
    for (let x = -0.25; x < WIDTH - 0.5; x += 0.5) {
      const direction = directionOf(x, y);
      const cosine = dot(normal, direction);
      if (cosine > 0) sum += (radiance(direction) * cosine * (1 - fresnel(cosine, ior)) * solidAngle(y)) / 4;
    }
  }
  return sum;
}

let sphere, box, skyMap;
beforeAll(async () => {
  [sphere, box, skyMap] = [
    await geometryOfShape('sphere', 20_000),
    await geometryOfShape('box', 20_000),
    await mapOf(sky),
  ];
});

describe('an environment', () => {
  testCases(
    [
      [[0, 0, 1], 0],
      [[1, 0, 0], 0],
      [[-0.6, -0.8, 0], 0],
      [[0, 0, 1], 90],
      [[0.6, 0, -0.8], -130],
    ],
    isFirst,
  )('lights the normal %j as quadrature says, when turned by %d°', async (normal, rotation) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((rotation * Math.PI) / 180));
    const exact =
      RESPONSE * irradiance(normal, ([x, y, z]) => sky([cos * x - sin * z, y, sin * x + cos * z]));
    const settings = {
      model,
      material,
      scale: LARGE,
      size: 8,
      camera: distantCamera(0.02, normal),
      lighting: environment(skyMap, { rotation }),
    };
    expectWithin(
      mean(channelOf(await pictureOf({ ...settings, geometry: sphere }), 1)),
      exact,
      0.01,
      'cloud',
    );
    expectWithin(mean(channelOf((await renderModelSphere(gpu, settings)).picture, 1)), exact, 0.01, 'sphere');
  });

  test('is the background only when that is wanted', SLOW, async () => {
    const camera = { position: [3, 0, 0], target: [3.6, 0.48, 0.64], fov: 0.1 };
    for (const background of [true, false]) {
      const settings = { model, camera, size: 2, lighting: environment(skyMap, { background }) };
      for (const picture of [
        await pictureOf({ ...settings, geometry: sphere }),
        (await renderModelSphere(gpu, settings)).picture,
      ])
        expect(
          Math.abs(mean(channelOf(picture, 0)) - (background ? sky([0.6, 0.48, 0.64]) : 0)),
        ).toBeLessThan(0.07);
    }
  });

  test.each(['dipole', 'directional-dipole'])(
    'that is one tiny sun lights %s as a directional light does, in both modes',
    SLOW,
    async (name) => {
      const image = await mapOf((_, x, y) => (x === 80 && y === 20 ? 1024 : 0));
      const [x, y, z] = directionOf(80, 20);
      const light = { theta: (180 / Math.PI) * Math.acos(z), phi: (180 / Math.PI) * Math.atan2(y, x) };
      const settings = { model: bundledModel(name), geometry: sphere, scale: 20, light, size: 24 };
      const direct = await pictureOf(settings);
      const power = solidAngle(20) * Math.max(...image.rgba.filter((value) => value > 2));
      for (const mode of ['environment', 'occluded']) {
        const lit = await pictureOf({
          ...settings,
          lighting: environment(image, { mode }),
          cloud: { directions: 16 },
        });
        expect(relativeRms({ linear: lit.linear.map((value) => value / power) }, direct), mode).toBeLessThan(
          0.02,
        );
      }
    },
  );

  test('gives a model that is linear in Wi its exact mean', SLOW, async () => {
    const tilted = modelOf(
      'vec3 d = Xi - Xo; return vec3(1 + Wi.x + Wi.z) * exp(-dot(d, d) / 2) / (2 * PI);',
      { attributes: 'analytic' },
    );
    const picture = await pictureOf({
      model: tilted,
      geometry: sphere,
      scale: LARGE,
      size: 4,
      camera: distantCamera(0.02),
      lighting: environment(skyMap),
    });
    const entering = irradiance([0, 0, 1], (direction) => sky(direction) * (1 + direction[0] + direction[2]));
    expectWithin(
      mean(channelOf(picture, 1)),
      (entering * (1 - fresnel(1, ior))) / (Math.PI * meanEntering(ior)),
      0.02,
    );
  });
});

describe('occlusion', SLOW, () => {
  test.each(['sphere', 'box'])('changes the %s by under 2 percent', async (shape) => {
    for (const scale of [20, LARGE]) {
      const settings = {
        geometry: { sphere, box }[shape],
        scale,
        camera: { position: [1.5, 1.2, 2], target: [0, 0, 0], fov: 35 },
        cloud: { directions: 48 },
      };
      const [open, occluded] = [
        await pictureOf({ ...settings, lighting: environment(skyMap) }),
        await pictureOf({ ...settings, lighting: environment(skyMap, { mode: 'occluded' }) }),
      ];
      for (const c of [0, 1, 2]) {
        const levels = channelOf(open, c);
        const whereLit = (values) => values.filter((_, k) => levels[k] > 0);
        expectRatio(whereLit(channelOf(occluded, c)), whereLit(levels), 0.02);
      }
    }
  });

  test('matches ray tracing at the foot of a block on a plate', async () => {
    const [low, high] = [
      [0.1, -0.3, -0.25],
      [0.4, 0.3, 0.35],
    ];
    const geometry = await geometryOfObj(
      boxObj([1, 1, 0.1], [0, 0, -0.3]) + boxObj([0.3, 0.6, 0.6], [0.25, 0, 0.05]),
      60_000,
    );
    const isBlocked = (from, direction) => {
      const spans = direction.map((step, axis) =>
        [low, high].map((corner) => (corner[axis] - from[axis]) / step).toSorted((a, b) => a - b),
      );
      return Math.max(0, ...spans.map(([enter]) => enter)) < Math.min(...spans.map(([, leave]) => leave));
    };
    const lighting = environment(skyMap, { mode: 'occluded' });
    const picture = await pictureOf({
      geometry,
      scale: LARGE,
      size: 10,
      camera: distantCamera(1),
      lighting,
      cloud: { directions: 1024 },
    });
    const open = RESPONSE * irradiance([0, 0, 1], sky);
    const hidden = [
      [5, 4],
      [4, 4],
      [2, 3],
      [0, 7],
      [7, 1],
      [7, 8],
      [9, 5],
    ].map(([column, row]) => {
      const from = [(column + 0.5) / 10 - 0.5, (row + 0.5) / 10 - 0.5, -0.25];
      const traced =
        RESPONSE * irradiance([0, 0, 1], (direction) => (isBlocked(from, direction) ? 0 : sky(direction)));
      expect(
        Math.abs(picture.linear[4 * (10 * row + column) + 1] - traced) / open,
        `${column}, ${row}`,
      ).toBeLessThan(0.02);
      return 1 - traced / open;
    });
    expect(Math.max(...hidden)).toBeGreaterThan(0.5);
  });
});

test('a picture filters the light, upright and in linear colour', SLOW, async () => {
  const image = await imageOf(
    pngOf(64, 64, (x, y) => (y >= 32 ? [128, 128, 128] : x < 32 ? [255, 0, 0] : [0, 255, 255])),
  );
  const settings = {
    geometry: box,
    scale: LARGE,
    size: 2,
    camera: distantCamera(1),
    light: { theta: 0, phi: 0 },
  };
  const [plain, filtered] = [
    await pictureOf(settings),
    await pictureOf({ ...settings, lighting: { ...WHITE, mode: 'filtered', image } }),
  ];
  const grey = [0.2159, 0.2159, 0.2159, 1];
  expect(Array.from(filtered.linear, (value, k) => value / plain.linear[k])).toEqual(
    [...grey, ...grey, 1, 0, 0, 1, 0, 1, 1, 1].map((value) => expect.closeTo(value, 2)),
  );
});

describe('with a model that gives no light', () => {
  const settings = () => ({
    model: modelOf('return vec3(0);'),
    geometry: box,
    size: 16,
    camera: distantCamera(0.1),
  });
  const entering = 1 - fresnel(1, ior);

  test("reduced radiance follows Beer's law through a slab, with its inner reflections", async () => {
    const picture = await pictureOf({
      ...settings(),
      scale: 1,
      lighting: WHITE,
      cloud: { reducedRadiance: true },
    });
    for (const c of [0, 1, 2]) {
      const passing = Math.exp(-(material.sigmaA[c] + material.sigmaS[c]));
      expectWithin(
        mean(channelOf(picture, c)),
        (entering ** 2 * passing) / (1 - (1 - entering) * passing),
        0.001,
      );
    }
  });

  /** Hanrahan and Krueger's (1993) closed form for a half-space, seen along its normal. */
  function scatteredOnce(cosine, g, c) {
    const inner = Math.sqrt(1 - (1 - cosine ** 2) / ior ** 2);
    const albedo = material.sigmaS[c] / (material.sigmaA[c] + material.sigmaS[c]);
    const phase = (1 - g * g) / (4 * Math.PI * (1 + g * g + 2 * g * inner) ** 1.5);
    return (entering * (1 - fresnel(cosine, ior)) * cosine * albedo * phase) / (ior ** 2 * (1 + inner));
  }

  testCases(
    [
      [0, 0],
      [60, 0],
      [40, -0.5],
    ],
    isFirst,
  )('single scattering under light from %d°, with g = %d, is that of a half-space', async (theta, g) => {
    const picture = await pictureOf({
      ...settings(),
      material: { ...material, g },
      scale: 200,
      light: { theta, phi: 0 },
      cloud: { singleScattering: true, samples: 16 },
    });
    for (const c of [0, 1, 2])
      expectWithin(mean(channelOf(picture, c)), scatteredOnce(Math.cos((theta * Math.PI) / 180), g, c), 0.01);
  });

  test('single scattering in an environment is that of a half-space', SLOW, async () => {
    const picture = await pictureOf({
      ...settings(),
      scale: 2000,
      lighting: WHITE,
      cloud: { singleScattering: true, samples: 64 },
    });
    expectWithin(
      mean(channelOf(picture, 0)),
      2 * Math.PI * integrate((cosine) => scatteredOnce(cosine, 0, 0), 0, 1),
      0.02,
    );
  });
});
