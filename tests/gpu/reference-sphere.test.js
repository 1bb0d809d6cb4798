import { afterAll, describe, expect, test } from 'vitest';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { SLOW, testCases } from '../support/cases';
import { fixture, readJson } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { fresnel, integrate } from '../support/optics';
import { channelOf, distantCamera, mean } from '../support/pictures';
import { renderReferenceSphere, WHITE } from '../support/render';
import { expectAgreement } from '../support/statistics';

const gpu = setUpGpu();
const cpu = new CpuTracer();
afterAll(() => cpu.dispose());

const grey = ({ sigmaA, sigmaS, g, ior }) => ({
  sigmaA: [sigmaA, sigmaA, sigmaA],
  sigmaS: [sigmaS, sigmaS, sigmaS],
  g,
  ior,
});
const SIZE = 32;

/** The mean of a picture of a grey material. Its channels are independent, so their differences give the error. */
async function meanRadiance(backend, medium, referenceSamples, settings) {
  const { picture } = await renderReferenceSphere(gpu, cpu, {
    material: grey(medium),
    scale: medium.scale,
    size: SIZE,
    camera: distantCamera(1),
    sphere: { backend, referenceSamples },
    ...settings,
  });
  const [red, green, blue] = [0, 1, 2].map((c) => channelOf(picture, c));
  const variance =
    mean(red.map((_, k) => (red[k] - green[k]) ** 2 + (green[k] - blue[k]) ** 2 + (blue[k] - red[k]) ** 2)) /
    6;
  return { value: mean([red, green, blue].map(mean)), error: Math.sqrt(variance / (3 * red.length)) };
}

describe.each(['gpu', 'cpu'])('on the %s', (backend) => {
  const cases = readJson(fixture('lit-sphere.json')).flatMap((medium) =>
    medium.lightTheta.map((theta, k) => [medium.g, theta, medium, medium.discRadiance[k]]),
  );

  test.each(cases)(
    'a sphere with g = %d, lit from %d°, is within 2 percent of a separate photon tracer',
    SLOW,
    async (_, theta, medium, expected) => {
      // Two-point Gauss quadrature reproduces the fixture's mean over ±3°.
      const halves = [];
      for (const side of [-1, 1])
        halves.push(
          await meanRadiance(backend, medium, 96, {
            light: { theta: theta + side * Math.sqrt(3), phi: 40 * side },
          }),
        );
      const disc = (mean(halves.map(({ value }) => value)) * 4) / Math.PI;
      expect(Math.abs(disc / expected - 1)).toBeLessThan(0.02);
    },
  );

  const spheres = readJson(fixture('media-cycles.json')).filter(
    ({ geometry, sigmaS }) => geometry === 'sphere' && sigmaS > 0,
  );

  testCases(spheres, ({ sigmaA }) => backend === 'gpu' && sigmaA === 0)(
    'in a white environment, σs = $sigmaS agrees with Cycles',
    async (medium) => {
      const { ior, scale, sigmaA, sigmaS } = medium;
      const half = Math.tan(Math.PI / 18) / 2;
      // Cycles also sees the mirror reflection, and light that passes unscattered.
      const unscatteredAt = (x, y) => {
        const sine = (6 * Math.hypot(x, y)) / Math.hypot(x, y, 1);
        const reflected = fresnel(Math.sqrt(1 - sine * sine), ior);
        const passing = Math.exp(-(sigmaA + sigmaS) * scale * Math.sqrt(1 - (sine / ior) ** 2));
        return reflected + ((1 - reflected) ** 2 * passing) / (1 - reflected * passing);
      };
      const unscattered =
        integrate((x) => integrate((y) => unscatteredAt(x, y), 0, half, 50), 0, half, 50) / half ** 2;
      const camera = { position: [0, 0, 3], target: [0, 0, 0], fov: (360 / Math.PI) * Math.atan(half) };
      const scattered = await meanRadiance(backend, medium, 96, { lighting: WHITE, camera });
      expectAgreement(scattered, medium.centreRadiance - unscattered, medium.error);
    },
  );

  test.each([
    { sigmaS: 1, g: 0, ior: 1.5, scale: 200 },
    { sigmaS: 1, g: -0.6, ior: 0.8, scale: 30 },
    { sigmaS: 2, g: 0.5, ior: 1, scale: 10 },
  ])('with no absorption all light comes back: η = $ior, g = $g, scale $scale', SLOW, async (medium) => {
    const scattered = await meanRadiance(backend, { ...medium, sigmaA: 0 }, 48, {
      lighting: WHITE,
      camera: distantCamera(0.1),
    });
    expectAgreement(scattered, 1 - fresnel(1, medium.ior), 0, { maxError: 0.02 });
  });

  testCases([25, 60, 150], (theta) => theta === 60)(
    'a thin sphere with no boundary, lit from %d°, shows single scattering',
    async (theta) => {
      const medium = { sigmaA: 0, sigmaS: 1e-4, g: 0.4, ior: 1, scale: 1 };
      const phase =
        (1 - 0.4 ** 2) / (4 * Math.PI * (1 + 0.4 ** 2 + 0.8 * Math.cos((theta * Math.PI) / 180)) ** 1.5);
      const scattered = await meanRadiance(backend, medium, 64, { light: { theta, phi: 0 } });
      expectAgreement(scattered, (1e-4 * phase * Math.PI) / 6);
    },
  );
});

test.each([0.7, 1, 1.5])(
  'the back ends agree pixel by pixel on the caustics of a thin sphere with η = %d',
  SLOW,
  async (ior) => {
    const settings = {
      material: grey({ sigmaA: 0.1, sigmaS: 0.5, g: 0.3, ior }),
      scale: 2,
      size: 6,
      camera: distantCamera(1),
      light: { theta: 110, phi: 30 },
    };
    const [onGpu, onCpu] = [
      await renderReferenceSphere(gpu, cpu, {
        ...settings,
        sphere: { backend: 'gpu', referenceSamples: 4096 },
      }),
      await renderReferenceSphere(gpu, cpu, {
        ...settings,
        sphere: { backend: 'cpu', referenceSamples: 4096 },
      }),
    ].map(({ picture }) => [0, 1, 2].map((c) => channelOf(picture, c)));
    const squares = (a, b) => mean(a.map((value, k) => (value - b[k]) ** 2));
    const within = mean(
      [onGpu, onCpu].flatMap((channels) => channels.map((each, c) => squares(each, channels[(c + 1) % 3]))),
    );
    expect(Math.sqrt(within / 2) / mean(onCpu.flat()), 'the noise of a pixel').toBeLessThan(0.06);
    // If the back ends differ only by noise, they are as far apart as two channels of one back end.
    expect(mean(onGpu.map((each, c) => squares(each, onCpu[c])))).toBeLessThan(2 * within);
  },
);
