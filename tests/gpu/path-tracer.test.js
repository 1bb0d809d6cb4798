import { describe, expect, test } from 'vitest';
import { shapeMesh } from '../../core/geometry/shapes';
import { prepareSurface } from '../../core/geometry/surface';
import { loadFile } from '../../electron/formats/registry';
import { bundledSessions } from '../../electron/services/paths';
import { SLOW, testCases } from '../support/cases';
import { fixture, parseContent, readJson } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { hdrOf } from '../support/image-files';
import { fresnel, integrate } from '../support/optics';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { environment, renderScene } from '../support/render';
import { assetsWith, meanWithError, MESH, regionsOf, sceneOf } from '../support/scenes';
import { expectAgreement } from '../support/statistics';

const gpu = setUpGpu();
const WHITE = [1, 1, 1];
const pictureOf = async (world, settings) =>
  (await renderScene(gpu, { world: sceneOf(world), ...settings })).picture;

const FLOOR = {
  objects: [{ shape: 'plane', size: [9, 1, 9] }],
  materials: [{ kind: 'matte', color: [0.6, 0.6, 0.6] }],
};
const AT_THE_FLOOR = { size: 16, camera: { position: [0, 0.2, 3], target: [0, 0, 0], fov: 0.01 } };

describe('a matte floor', () => {
  /** The form factor to a rectangle that has one corner straight above, at a height of 1. */
  const corner = (a, b) =>
    [
      [a, b],
      [b, a],
    ].reduce((sum, [x, y]) => sum + (x / Math.hypot(1, x)) * Math.atan(y / Math.hypot(1, x)), 0) /
    (2 * Math.PI);

  testCases(
    [
      [0.1, 0],
      [1, 0],
      [4, 0.5],
      [1, 2],
    ],
    ([size]) => size === 4,
  )(
    'under a quad light of side %d, %d to the side, is within 1 percent of the closed form',
    async (size, x) => {
      const picture = await pictureOf(
        { ...FLOOR, lights: [{ kind: 'square', size, position: [x, 1, 0], intensity: 3 }] },
        { ...AT_THE_FLOOR, tracing: { samples: 512 } },
      );
      const exact = 0.6 * 3 * 2 * (corner(x + size / 2, size / 2) - corner(x - size / 2, size / 2));
      expect(Math.abs(mean(channelOf(picture, 0)) / exact - 1)).toBeLessThan(0.01);
    },
  );

  test.each([0, 2, 40])('under a directional light of radius %d° has its irradiance', async (angle) => {
    const picture = await pictureOf(
      { ...FLOOR, lights: [{ kind: 'directional', theta: 60, phi: 90, angle, intensity: 2 }] },
      AT_THE_FLOOR,
    );
    expectAgreement(meanWithError(picture), (0.6 * 2 * Math.sin(Math.PI / 3)) / Math.PI, 1e-5);
  });

  test('under an environment with a tiny sun converges at once', SLOW, async () => {
    const { image } = await parseContent(
      hdrOf(512, 256, (x, y) => WHITE.map(() => (x === 100 && y === 64 ? 2 ** 16 : 0.5))),
      'a.hdr',
    );
    const polar = (Math.PI * 64.5) / 256;
    const sun = (2 ** 16 * Math.cos(polar) * Math.sin(polar) * 2 * Math.PI ** 2) / (512 * 256);
    const lit = meanWithError(
      await pictureOf(
        { ...FLOOR, sharesLight: true },
        { ...AT_THE_FLOOR, lighting: environment(image, { rotation: 70 }) },
      ),
    );
    expectAgreement(lit, 0.6 * (0.5 + sun / Math.PI));
  });

  test('is lit through a roof beyond the shadow depth, and not within it', async () => {
    const world = {
      ...FLOOR,
      objects: [...FLOOR.objects, { shape: 'plane', position: [0, 1, 0] }],
      lights: [{ kind: 'directional', theta: 90, phi: 90, angle: 0 }],
    };
    const under = async (tracing) =>
      mean(
        channelOf(
          await pictureOf(world, { ...AT_THE_FLOOR, tracing: { samples: 1, maxDepth: 1, ...tracing } }),
          0,
        ),
      );
    expect([await under({ shadowDepth: 0 }), await under({ shadowDepth: 1 })]).toEqual([
      expect.closeTo(0.6 / Math.PI, 5),
      0,
    ]);
  });
});

test.each(
  Object.entries({
    matte: { kind: 'matte' },
    mirror: { metallic: 1, roughness: 0 },
    glass: { transmission: 1, roughness: 0 },
  }),
)('a lossless torus and ball of %s vanish in a white furnace', async (_, material) => {
  const objects = [
    { shape: 'torus', rotation: [50, 0, 0] },
    { shape: 'sphere', size: [0.3, 0.3, 0.3] },
  ];
  const picture = await pictureOf(
    { objects, materials: [{ color: WHITE, ...material }], background: WHITE },
    { camera: distantCamera(1), tracing: { samples: 16, maxDepth: 100 } },
  );
  expect(Math.abs(mean(channelOf(picture, 0)) - 1)).toBeLessThan(0.002);
});

test("tinted glass follows Beer's law", async () => {
  const glass = {
    color: WHITE,
    transmission: 1,
    roughness: 0,
    extinction: [0.1, 0.5, 0.9],
    extinctionDistance: 2,
  };
  const picture = await pictureOf(
    { objects: [{ shape: 'box' }], materials: [glass], background: WHITE },
    { camera: distantCamera(0.5), tracing: { samples: 16 } },
  );
  const reflected = fresnel(1, 1.5);
  for (const [c, passing] of glass.extinction.map(Math.sqrt).entries())
    expectAgreement(
      meanWithError(picture, c),
      reflected + ((1 - reflected) ** 2 * passing) / (1 - reflected * passing),
      1e-4,
    );
});

test('the Cornell box is within 2% of Cycles in each of 16 regions', SLOW, async () => {
  const { world, camera } = (await loadFile(bundledSessions().find(({ name }) => name === 'cornell-box')))
    .session;
  const { picture } = await renderScene(gpu, {
    world,
    camera,
    size: 64,
    tracing: { samples: 1024, maxDepth: 100 },
  });
  const { regions } = readJson(fixture('cornell-cycles.json'));
  const errors = regionsOf(picture, 4).flatMap((color, k) =>
    color.map((value, c) => Math.abs(value / regions[k][c] - 1)),
  );
  expect(Math.max(...errors)).toBeLessThan(0.02);
});

test('every sampling strategy converges to the same picture', SLOW, async () => {
  const world = {
    objects: [
      { shape: 'plane', position: [0, -0.3, 0], size: [3, 1, 3] },
      ...[1, 2].map((material) => ({
        shape: 'sphere',
        material,
        position: [0.6 * material - 0.9, 0, 0],
        size: [0.6, 0.6, 0.6],
      })),
    ],
    materials: [
      { kind: 'matte' },
      { metallic: 0.5, roughness: 0.6, sheen: 1, clearcoat: 1, clearcoatGloss: 0 },
      { transmission: 0.7, roughness: 0.8 },
    ],
    lights: [
      { kind: 'square', position: [0, 1.2, 0], size: 1, intensity: 4 },
      { kind: 'directional', theta: 50, phi: 150, angle: 20 },
    ],
    background: [0.2, 0.2, 0.2],
  };
  const regions = async (tracing) =>
    regionsOf(
      await pictureOf(world, { size: 24, tracing: { samples: 192, maxDepth: 6, ...tracing } }),
      2,
    ).map(([red]) => red);
  /** Each region's mean, with a standard error estimated from 16 seeds. */
  const estimate = async (tracing, firstSeed) => {
    const runs = [];
    while (runs.length < 16) runs.push(await regions({ ...tracing, seed: firstSeed + runs.length }));
    return runs[0]
      .map((_, k) => runs.map((run) => run[k]))
      .map((values) => ({
        value: mean(values),
        error: Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)) / 15),
      }));
  };
  const usual = await estimate({}, 0);
  for (const [k, tracing] of [
    { strategy: 'cosine', samples: 768 },
    { strategy: 'uniform', samples: 768 },
    { allLights: true },
    { roulette: false },
    { rouletteDepth: 1, stratified: false },
  ].entries()) {
    for (const [region, other] of (await estimate(tracing, 16 * k + 16)).entries()) {
      expectAgreement(other, usual[region].value, usual[region].error, {
        label: JSON.stringify(tracing),
        // Each of the two estimates may have an error of 1%.
        maxRelativeError: Math.SQRT2 * 0.01,
      });
      expect(other.error).toBeLessThan(0.01 * other.value);
    }
  }
});

test('stratified samples resolve an edge better than random ones, and with no jitter have no noise', async () => {
  const world = {
    objects: [{ shape: 'box', position: [0.5, 0, 0], size: [1, 9, 0.01] }],
    materials: [{ kind: 'matte', color: [0, 0, 0] }],
    background: WHITE,
  };
  const noise = async (tracing) => {
    const edge = channelOf(
      await pictureOf(world, {
        width: 1,
        height: 200,
        camera: { ...distantCamera(1), target: [0.001, 0, 0] },
        tracing: { samples: 64, ...tracing },
      }),
      0,
    );
    return Math.sqrt(mean(edge.map((value) => (value - 0.3) ** 2)));
  };
  expect(await noise({})).toBeLessThan(0.5 * (await noise({ stratified: false })));
  expect(await noise({ jitter: false })).toBeCloseTo(0.05, 5);
});

describe("Whitted's ray tracer", () => {
  const tracing = { renderer: 'whitted', frameSamples: 1, jitter: false };
  const above = { size: 15, camera: { position: [0, 500, 0.001], target: [0, 0, 0], fov: 0.344 }, tracing };

  test('casts a hard shadow, even from a large light', async () => {
    const world = {
      ...FLOOR,
      objects: [...FLOOR.objects, { shape: 'plane', position: [0.75, 0.5, 0], size: [0.5, 1, 9] }],
      lights: [{ kind: 'square', position: [2.5, 1, 0], size: 1 }],
    };
    const row = channelOf(await pictureOf(world, above), 0, (_, y) => Math.abs(y) < 0.01);
    const lit = (x) => (0.6 / Math.PI) * (1 + (2.5 - x) ** 2) ** -2;
    expect(row.slice(0, 9)).toEqual(
      [0, 0, 0, 0, 0, lit(-0.4), lit(-0.2), lit(0), lit(0.2)].map((value) => expect.closeTo(value, 5)),
    );
  });

  test("gives Phong's highlight all of its energy, and mirrors what lies around", async () => {
    const metal = (roughness) => ({
      objects: FLOOR.objects,
      materials: [{ color: [0.9, 0.5, 0.1], metallic: 1, roughness }],
    });
    const mirrored = await pictureOf({ ...metal(0), background: WHITE }, above);
    expect([0, 1, 2].map((c) => mean(channelOf(mirrored, c)))).toEqual(
      [0.9, 0.5, 0.1].map((value) => expect.closeTo(value, 4)),
    );
    const peak = mean(
      channelOf(
        await pictureOf({ ...metal(0.5), lights: [{ kind: 'directional', theta: 90, phi: 90 }] }, above),
        0,
      ),
    );
    expect(peak * 2 * Math.PI * integrate((cosine) => cosine ** 9, 0, 1)).toBeCloseTo(0.9, 3);
  });
});

test.each([
  ['a mesh', MESH],
  ['an analytic shape', 'box'],
])('a rod of %s that is far thinner than a pixel keeps all its light', SLOW, async (_, shape) => {
  const rods = [0, 1, 2].map((k) => ({
    shape,
    size: [0.6, 0.004, 0.004],
    rotation: [0, 0, 17 * k],
    position: [0, 0.3 * k - 0.37, 0],
  }));
  const world = { objects: rods, materials: [{ kind: 'matte', color: [0, 0, 0], emission: WHITE }] };
  const picture = await pictureOf(world, {
    assets: assetsWith(prepareSurface(shapeMesh('box')).mesh),
    camera: distantCamera(1),
    size: 16,
    tracing: { samples: 4096 },
  });
  const area = 3 * 0.6 * 0.004;
  // About 7,500 samples hit a rod, which gives an error of 1.2%.
  const error = Math.sqrt(area / (16 * 16 * 4096));
  expectAgreement({ value: mean(channelOf(picture, 0)), error }, area, 0, { maxRelativeError: 0.012 });
});
