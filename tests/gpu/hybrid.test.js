import { Matrix4 } from 'three';
import { describe, expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { assetKey } from '../../core/scene/assets';
import { loadAsset } from '../../electron/services/geometry';
import { isFirst, SLOW, testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { bundledModel } from '../support/models';
import { channelOf, distantCamera, mean, relativeRms, shareAlike } from '../support/pictures';
import { renderFrames, renderModelSphere, renderScene, WHITE } from '../support/render';
import { ANEMONE, posedByThree } from '../support/rigs';
import { assetsWith, meanWithError, MESH, sceneOf } from '../support/scenes';
import { expectAgreement } from '../support/statistics';

const gpu = setUpGpu();
const ONE_SAMPLE = { frameSamples: 1, jitter: false, progressive: false };
const [HYBRID, WHITTED] = [
  { ...ONE_SAMPLE, renderer: 'hybrid' },
  { ...ONE_SAMPLE, renderer: 'whitted', maxDepth: 2 },
];
const pictureOf = async (world, tracing, settings) =>
  (await renderScene(gpu, { world: sceneOf(world), tracing, ...settings })).picture;

const anemone = await loadAsset({ path: ANEMONE, name: 'anemone' }, false);
const assets = { [assetKey({ path: ANEMONE, whole: false })]: anemone };
const PARTS = anemone.parts.map(({ position }, part) => ({
  shape: { kind: 'mesh', path: ANEMONE, part },
  position,
  material: 2,
}));

const ROOM = {
  materials: [
    { kind: 'matte', color: [0.7, 0.7, 0.7] },
    { metallic: 1, roughness: 0, color: [0.9, 0.9, 0.9] },
    { kind: 'matte', color: [0.8, 0.3, 0.1] },
  ],
  objects: [
    { shape: 'plane', position: [0, -0.45, 0], size: [9, 1, 12] },
    { shape: 'plane', material: 1, position: [0, 0.5, -0.9], rotation: [88, 12, 0], size: [3, 1, 2] },
    { shape: 'torus', material: 2, position: [0.8, -0.2, 0.2], rotation: [40, 0, 0], size: [0.5, 0.5, 0.5] },
    { shape: 'sphere', material: 2, position: [-0.8, -0.2, 0], size: [0.3, 0.5, 0.4] },
  ],
  lights: [
    // This light misses the mirror, where Phong's highlight and GGX's would differ.
    { kind: 'directional', theta: 102, phi: 50, angle: 0, intensity: 2 },
    { kind: 'square', position: [-1, 3, 1], size: 0.1, intensity: 900 },
  ],
  background: [0.05, 0.1, 0.2],
};
/** Two objects outside the view: the box shows only in the mirror, and the sphere only by its shadow. */
const OUT_OF_VIEW = [
  { shape: 'box', material: 2, position: [2.4, 0.2, 3.2], rotation: [0, 30, 0], size: [2, 1.5, 1] },
  { shape: 'sphere', material: 2, position: [-0.6, 2, 1], size: [0.3, 0.3, 0.3] },
];
const roomWith = (...objects) => ({ ...ROOM, objects: [...ROOM.objects, ...objects] });
const IN_THE_ROOM = { size: 96, assets, camera: { position: [0, 0.6, 2.8], target: [0, -0.1, 0], fov: 40 } };

describe('hard shadows and mirror reflections are those of the ray tracer on 99% of all pixels', () => {
  test('with objects outside the view', SLOW, async () => {
    const traced = await pictureOf(roomWith(...PARTS, ...OUT_OF_VIEW), WHITTED, IN_THE_ROOM);
    expect(
      shareAlike(await pictureOf(roomWith(...PARTS, ...OUT_OF_VIEW), HYBRID, IN_THE_ROOM), traced),
    ).toBeGreaterThan(0.99);
    for (const alone of OUT_OF_VIEW)
      expect(
        shareAlike(await pictureOf(roomWith(...PARTS, alone), HYBRID, IN_THE_ROOM), traced),
      ).toBeLessThan(0.98);
  });

  test(
    'in the very frame in which a skinned mesh has moved, against a still mesh that three.js has posed',
    SLOW,
    async () => {
      const toUnit = new Matrix4().fromArray(anemone.rig.toUnit);
      const positions = (await posedByThree(ANEMONE, 1.37))
        .flat()
        .flatMap((corner) => corner.applyMatrix4(toUnit).toArray());
      const still = assetsWith({
        positions,
        indices: Uint32Array.from({ length: positions.length / 3 }, (_, k) => k),
      });
      // The still mesh has no smooth normals, so both meshes are made black and compared by their silhouettes.
      const black = (world) => ({
        ...world,
        materials: world.materials.with(2, { kind: 'matte', color: [0, 0, 0] }),
      });
      const traced = await pictureOf(black(roomWith({ shape: MESH, material: 2 })), WHITTED, {
        ...IN_THE_ROOM,
        assets: still,
      });
      const [before, after] = await renderFrames(
        gpu,
        { ...IN_THE_ROOM, world: sceneOf(black(roomWith(...PARTS))), tracing: HYBRID },
        [{ time: 1 }, { time: 1.37 }],
      );
      expect(shareAlike(after.picture, traced)).toBeGreaterThan(0.99);
      expect(shareAlike(before.picture, traced)).toBeLessThan(0.95);
    },
  );

  test('with more lights than fit in one draw call', SLOW, async () => {
    const lights = Array.from({ length: 19 }, (_, k) => ({
      kind: 'square',
      position: [k / 3 - 3, 3, 1],
      size: 0.1,
      intensity: 100,
    }));
    const world = { ...roomWith(...PARTS), lights };
    expect(
      shareAlike(await pictureOf(world, HYBRID, IN_THE_ROOM), await pictureOf(world, WHITTED, IN_THE_ROOM)),
    ).toBeGreaterThan(0.99);
  });
});

describe('a plane that has the whole scene on one side', () => {
  const [SUN, LOW_SUN] = [60, 120].map((theta) => ({ kind: 'directional', theta, phi: 90, angle: 0 }));
  const [floor, , , sphere] = ROOM.objects;
  const FROM_BELOW = { ...IN_THE_ROOM.camera, position: [0, -1.5, 2.8] };

  testCases(
    [
      ['shadows nothing from a sun above it', [sphere], [LOW_SUN]],
      ['hides a sun below it', [sphere], [SUN, { ...SUN, phi: 270 }]],
      [
        'hides a lamp below it',
        [sphere],
        [SUN, { kind: 'square', position: [0, -3, 1], rotation: [180, 0, 0], size: 0.1, intensity: 900 }],
      ],
      [
        'shadows what reaches through it',
        [{ ...sphere, position: [0, -0.4, 0], size: [1, 1, 1] }],
        [{ ...SUN, theta: 20 }],
        FROM_BELOW,
      ],
    ],
    () => true,
  )('%s, as for the ray tracer', async (_, objects, lights, camera = IN_THE_ROOM.camera) => {
    const world = { ...ROOM, objects: [floor, ...objects], lights };
    const settings = { size: 96, camera };
    const [hybrid, traced] = [
      await pictureOf(world, HYBRID, settings),
      await pictureOf(world, WHITTED, settings),
    ];
    expect(shareAlike(hybrid, traced)).toBeGreaterThan(0.998);
  });
});

testCases(
  [
    ['several samples', { frameSamples: 3 }],
    ['camera rays', { rasterize: false }],
  ],
  () => false,
)('shading from the visibility buffer gives the picture of the G-buffer, with %s', async (_, changes) => {
  const materials = ROOM.materials.with(0, {
    roughness: 0.3,
    clearcoat: 1,
    sheen: 0.5,
    emission: [0, 0.1, 0],
  });
  const world = { ...roomWith(...PARTS, ...OUT_OF_VIEW), materials };
  const [direct, buffered] = await Promise.all(
    [false, true].map((writesGBuffer) =>
      pictureOf(world, { ...HYBRID, ...changes }, { ...IN_THE_ROOM, writesGBuffer }),
    ),
  );
  // The G-buffer rounds normals and roughness to 12 bits, which may turn a ray at an edge.
  expect(relativeRms(direct, buffered)).toBeGreaterThan(0);
  expect(shareAlike(direct, buffered)).toBeGreaterThan(0.995);
});

describe('the G-buffer', () => {
  testCases(
    [
      ['outside', IN_THE_ROOM.camera],
      ['inside a box', { position: [2, 0, 3.2], target: [0, 0, 0], fov: 90 }],
      ["within a field's cube", { position: [0.8, -0.2, 0.2], target: [0, 0, 0], fov: 100 }],
    ],
    isFirst,
  )('holds what camera rays hit, from %s', async (_, camera) => {
    const world = roomWith(...PARTS, ...OUT_OF_VIEW);
    for (const buffer of ['normal', 'depth']) {
      const [drawn, traced] = [true, false].map((rasterize) => ({ ...HYBRID, buffer, rasterize }));
      const settings = { ...IN_THE_ROOM, camera };
      expect(
        shareAlike(await pictureOf(world, drawn, settings), await pictureOf(world, traced, settings)),
      ).toBeGreaterThan(0.99);
    }
  });

  test.each([
    ['normal', [0.5, 1, 0.5]],
    ['depth', [5, 5, 5]],
    ['material', [0.2, 0.4, 0.6]],
    ['finish', [0.3, 1, 0]],
    ['shadow', [0.75, 0.75, 0.75]],
    ['motion', [0.5, 0.5, 0.5]],
  ])('shows the %s', async (buffer, expected) => {
    const world = {
      materials: [{ color: [0.2, 0.4, 0.6], roughness: 0.3, metallic: 1 }],
      objects: [{ shape: 'plane' }, { shape: 'sphere', position: [2, 2, 0] }],
      lights: [-2, 2].map((x) => ({ kind: 'square', position: [2 * x, 4, 0], intensity: 2 - x / 2 })),
    };
    const { linear } = await pictureOf(
      world,
      { ...HYBRID, buffer },
      { size: 1, camera: { position: [0, 3, 4], target: [0, 0, 0], fov: 5 } },
    );
    for (const [c, value] of expected.entries()) expect(linear[c]).toBeCloseTo(value, 3);
  });

  test('has the motion of an object and of the camera', async () => {
    const at = (x) => sceneOf({ objects: [{ shape: 'box', position: [x, 0, 0] }] });
    const camera = distantCamera(2);
    const raised = { ...camera, position: [0, 0.02, 500], target: [0, 0.02, 0] };
    const sequence = await renderFrames(gpu, { size: 9, camera, tracing: { ...HYBRID, buffer: 'motion' } }, [
      { world: at(0) },
      { world: at(0.01) },
      { world: at(0.01), camera: raised },
    ]);
    const motionOf = ({ picture }) =>
      [0, 1].map((c) => expect.closeTo((channelOf(picture, c)[40] - 0.5) / 20, 4));
    expect([
      [0, 0],
      [0.005, 0],
      [0, -0.01],
    ]).toEqual(sequence.map(motionOf));
  });
});

describe('sampled effects converge to the path tracer', SLOW, () => {
  const SAMPLED = { renderer: 'hybrid', effects: 'sampled', samples: 256 };
  const AT_A_POINT = { size: 24, camera: { position: [0, 1, 3], target: [0, 0, 0], fov: 0.01 } };

  test.each([
    ['a soft shadow', { kind: 'matte' }],
    ['a rough reflection', { metallic: 1, roughness: 0.4 }],
    ['coated plastic', { roughness: 0.3, clearcoat: 1 }],
  ])('for %s', async (_, floor) => {
    // A black ball half hides the light, so no path carries light that the hybrid renderer leaves out.
    const world = {
      materials: [floor, { kind: 'matte', color: [0, 0, 0] }],
      objects: [
        { shape: 'plane' },
        { shape: 'sphere', material: 1, position: [0.3, 0.5, -1.2], size: [0.6, 0.6, 0.6] },
      ],
      lights: [{ kind: 'square', position: [0, 1, -2.5], rotation: [-70, 0, 0], size: 1, intensity: 9 }],
      background: [0.1, 0.1, 0.1],
    };
    const traced = meanWithError(await pictureOf(world, { samples: 512 }, AT_A_POINT));
    expectAgreement(meanWithError(await pictureOf(world, SAMPLED, AT_A_POINT)), traced.value, traced.error);
  });
});

test('with one mirror ray, roughness blends the reflected object with the environment', async () => {
  const seen = async (roughness) => {
    const world = {
      materials: [
        { metallic: 1, roughness, color: [1, 1, 1] },
        { kind: 'matte', color: [0, 0, 0], emission: [1, 0, 0] },
      ],
      objects: [{ shape: 'plane' }, { shape: 'sphere', material: 1, position: [0, 2, -2] }],
      background: [0, 0, 1],
    };
    const { linear } = await pictureOf(world, HYBRID, {
      size: 1,
      camera: { position: [0, 2, 2], target: [0, 0, 0], fov: 1 },
    });
    return linear[2] / (linear[0] + linear[2]);
  };
  for (const roughness of [0.1, 0.7]) expect(await seen(roughness)).toBeCloseTo(roughness, 3);
});

describe('a translucent sphere matches the model sphere', () => {
  const world = sceneOf({
    objects: [{ shape: 'sphere' }],
    materials: [{ kind: 'smooth' }],
    sharesLight: true,
  });
  const view = {
    model: bundledModel('dipole'),
    material: presetMaterial('marble'),
    light: { theta: 70, phi: 30 },
    size: 32,
    camera: distantCamera(0.7),
  };

  testCases(
    [
      [10, 'directional'],
      [200, 'directional'],
      [30, 'environment'],
    ],
    isFirst,
  )('at scale %d in %s light', async (scale, mode) => {
    const settings = { ...view, scale, lighting: { ...WHITE, mode } };
    const { picture: truth } = await renderModelSphere(gpu, { ...settings, sphere: { modelSamples: 2048 } });
    const { picture } = await renderScene(gpu, {
      ...settings,
      world,
      showsSurface: false,
      tracing: { ...HYBRID, frameSamples: 4 },
    });
    expect(mean(channelOf(truth, 0))).toBeGreaterThan(0.01);
    expect(relativeRms(picture, truth)).toBeLessThan(0.03);
  });
});
