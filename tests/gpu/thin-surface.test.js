import { describe, expect, test } from 'vitest';
import { SLOW, slowUnless } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { fresnel } from '../support/optics';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { renderScene } from '../support/render';
import { meanWithError, sceneOf } from '../support/scenes';
import { expectAgreement } from '../support/statistics';

const gpu = setUpGpu();
const WHITE = [1, 1, 1];
const pictureOf = async (world, tracing, settings) =>
  (await renderScene(gpu, { world: sceneOf(world), size: 16, tracing, ...settings })).picture;

const RENDERERS = {
  'the path tracer': { samples: 256 },
  'the path tracer, sampling by the cosine': { samples: 256, strategy: 'cosine' },
  Whitted: { renderer: 'whitted', samples: 1 },
  'the hybrid renderer': { renderer: 'hybrid', samples: 1 },
  'the hybrid renderer with stochastic effects': { renderer: 'hybrid', effects: 'sampled', samples: 64 },
};
const { 'the path tracer, sampling by the cosine': BY_THE_COSINE, ...FINDING_SHARP_LOBES } = RENDERERS;
const isQuick = (name) => name === 'the path tracer';

/** An index of 1 leaves it no highlight. */
const PAPER = { thin: true, ior: 1, color: [0.8, 0.4, 0.2], diffuseTransmission: 1 };
const SHEET = { shape: 'plane', size: [9, 1, 9] };
const FROM_BELOW = { camera: { position: [0, -1, 3], target: [0, 0, 0], fov: 0.01 } };

describe('a sheet that transmits diffusely', () => {
  for (const [name, tracing] of Object.entries(RENDERERS))
    test(`is Lambertian in the light from behind it, in ${name}`, slowUnless(isQuick(name)), async () => {
      const lights = [{ kind: 'directional', theta: 60, phi: 90, angle: 20, intensity: 2 }];
      const world = { objects: [SHEET], materials: [PAPER], lights, background: [0.1, 0.1, 0.1] };
      const picture = await pictureOf(world, tracing, FROM_BELOW);
      for (const [c, color] of PAPER.color.entries())
        expectAgreement(
          meanWithError(picture, c),
          color * (0.1 + (2 * Math.sin(Math.PI / 3)) / Math.PI),
          1e-4,
        );
    });

  for (const tracing of [RENDERERS['the path tracer'], BY_THE_COSINE])
    test(
      `has its own colour under a large quad light, by MIS: ${JSON.stringify(tracing)}`,
      SLOW,
      async () => {
        const materials = [{ ...PAPER, diffuseTransmission: 0.5, diffuseTransmissionColor: [0, 1, 0] }];
        const lights = [{ kind: 'square', size: 2, position: [0, 1, 0] }];
        const picture = await pictureOf({ objects: [SHEET], materials, lights }, tracing, FROM_BELOW);
        const formFactor = ((4 / Math.PI) * Math.atan(Math.SQRT1_2)) / Math.SQRT2;
        expectAgreement(meanWithError(picture, 1), 0.5 * formFactor);
        expect(mean(channelOf(picture, 0))).toBe(0);
      },
    );

  test('is lit through the medium that it stands in', SLOW, async () => {
    const tinted = { color: WHITE, transmission: 1, roughness: 0, ior: 1, extinction: [1, 0.5, 1] };
    const world = {
      objects: [SHEET, { shape: 'box', material: 1, size: [20, 20, 20] }],
      materials: [{ ...PAPER, color: WHITE }, tinted],
      lights: [{ kind: 'square', size: 0.01, position: [0, 2, 0], intensity: 1e4 }],
    };
    const picture = await pictureOf(world, { samples: 16, maxDepth: 1 }, FROM_BELOW);
    const [clear, absorbed] = [0, 1].map((c) => mean(channelOf(picture, c)));
    expect(clear * 4 * Math.PI).toBeCloseTo(1, 2);
    expect(absorbed / clear / 0.5 ** (2 + Math.hypot(1, 3))).toBeCloseTo(1, 2);
  });
});

describe('thin glass', () => {
  const PANE = { thin: true, color: WHITE, transmission: 1, roughness: 0, extinction: [0.1, 0.1, 0.1] };

  for (const [name, tracing] of Object.entries(FINDING_SHARP_LOBES))
    test(
      `neither bends nor absorbs what passes through a ball of it, in ${name}`,
      slowUnless(isQuick(name)),
      async () => {
        // The ray meets the ball at 45°, and then a lamp that a refracted ray would miss.
        const objects = [
          { shape: 'sphere', position: [Math.SQRT1_2 / 2, 0, 0] },
          { shape: 'box', material: 1, position: [0, 0, -3], size: [2, 2, 0.1] },
        ];
        const materials = [
          { ...PANE, color: [1, 0.5, 1] },
          { kind: 'matte', color: [0, 0, 0], emission: WHITE },
        ];
        const camera = { position: [0, 0, 3], target: [0, 0, 0], fov: 0.001 };
        const picture = await pictureOf({ objects, materials }, { ...tracing, maxDepth: 3 }, { camera });
        const passing = (1 - fresnel(Math.SQRT1_2, 1.5)) ** 2;
        expectAgreement(meanWithError(picture, 0), passing, 1e-4);
        expectAgreement(meanWithError(picture, 1), passing * 0.5 ** 2, 1e-4);
      },
    );

  test.each([
    ['glass', PANE],
    ['paper', { ...PAPER, color: WHITE }],
  ])('a box of white thin %s vanishes in a white furnace, also from inside', SLOW, async (_, material) => {
    const world = {
      objects: [{ shape: 'box', rotation: [50, 20, 0] }],
      materials: [material],
      background: WHITE,
    };
    for (const camera of [distantCamera(1), { position: [0, 0, 0.1], target: [0, 0, 0], fov: 60 }]) {
      const picture = await pictureOf(world, { samples: 64, maxDepth: 100 }, { camera });
      expectAgreement(meanWithError(picture), 1, 1e-4);
    }
  });
});
