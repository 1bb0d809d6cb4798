import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { DEFAULT_SESSION } from '../../core/session/session';
import { setUpGpu } from '../support/gpu';
import { imageMap, withPlanarUvs } from '../support/maps';
import { geometryAt } from '../support/meshes';
import { bundledModel } from '../support/models';
import { channelOf, mean, orbited, relativeRms } from '../support/pictures';
import { renderCloud, renderFrames } from '../support/render';
import { BUNNY, torusObj } from './support/inputs';
import { against, atMost, duration, median, percent, report, typical } from './support/report';

const gpu = setUpGpu();
const BASE = { model: bundledModel('dipole'), width: 1280, height: 720 };
const CASES = [
  ['skin2', 50, 60],
  ['marble', 20, 150],
];
const PREVIEW = { isPreview: true, width: 426, height: 240 };
/** Summing every point is timed on the middle pixel of each block of this side. */
const STRIDE = 3;

const bunnyIn = async (preset, scale, theta) => ({
  ...BASE,
  geometry: await geometryAt(BUNNY, 100_000),
  material: presetMaterial(preset),
  scale,
  light: { theta, phi: 30 },
});
const medianSeconds = (frames) => median(frames.map(({ seconds }) => seconds));

test.each(CASES)(
  'a picture against summing every point: %s at scale %d, lit from %d°',
  async (...material) => {
    const settings = await bunnyIn(...material);
    const ours = await typical(() => renderCloud(gpu, settings), 5);
    const [width, height] = [BASE.width, BASE.height].map((side) => 2 * Math.floor(side / STRIDE / 2));
    const every = await renderCloud(gpu, { ...settings, width, height, cloud: { epsilon: 0 } });
    const margin = (BASE.width - STRIDE * width) / 2;
    const sampled = every.picture.linear.map((_, at) => {
      const [column, row] = [(at >> 2) % width, Math.floor(at / 4 / width)];
      return ours.picture.linear[
        4 * (BASE.width * (STRIDE * row + 1) + STRIDE * column + 1 + margin) + (at % 4)
      ];
    });
    const [seconds, difference] = [
      STRIDE ** 2 * every.seconds,
      relativeRms({ linear: sampled }, every.picture),
    ];
    report(
      [
        `${duration(ours.seconds)} against ${duration(seconds)}, ${against(seconds / ours.seconds, 200)}, at ${percent(difference)} RMS`,
      ],
      gpu.driver(),
    );
    expect(difference).toBeLessThan(0.01);
  },
);

test.each(CASES)(
  'a frame of an orbit against a traversal for each pixel: %s at scale %d, lit from %d°',
  async (...material) => {
    const settings = await bunnyIn(...material);
    const orbit = Array.from({ length: 9 }, (_, k) => ({ camera: orbited(DEFAULT_CAMERA, 3 * k) }));
    const sequence = (gathersAtPixels) =>
      renderFrames(
        gpu,
        { ...settings, gathersAtPixels },
        orbit.map((frame) => ({ ...frame, isPreview: !gathersAtPixels })),
        1,
        'cloud',
      );
    const sequences = [await sequence(false), await sequence(true)];
    const [ours, full] = sequences.map((frames) => medianSeconds(frames.slice(2)));
    const difference = relativeRms(...sequences.map((frames) => frames.at(-1).picture));
    report(
      [
        `${duration(ours)} against ${duration(full)}, ${against(full / ours, 10)}, at ${percent(difference)} RMS`,
      ],
      gpu.driver(),
    );
    expect(difference).toBeLessThan(0.01);
  },
);

test('a picture with a colour map of 4096² against the same without', async () => {
  const settings = await bunnyIn(...CASES[0]);
  const shade = (u, v) => 0.75 + 0.25 * Math.sin(3000 * u) * Math.sin(40 * v);
  const color = imageMap('color', 4096, (u, v) => [0.8, 0.3, 0.16].map((each) => each * shade(u, v)));
  const CHANGES = {
    'the light': (k) => ({ light: { theta: 60 + k, phi: 30 } }),
    'the light, with 8 samples': (k) => ({ light: { theta: 50 + k, phi: 30 }, cloud: DEFAULT_SESSION.cloud }),
    'the material, as a preview': (k) => {
      const material = { ...settings.material, g: k / 10 };
      return { ...PREVIEW, bssrdf: { model: settings.model, material, parameters: {} } };
    },
    'the camera, as a preview': (k) => ({ ...PREVIEW, camera: orbited(DEFAULT_CAMERA, k) }),
  };
  const frames = Object.values(CHANGES).flatMap((change) =>
    [0, 1, 2, 3, 4].map((k) => ({ isPreview: false, ...change(k) })),
  );
  const geometry = withPlanarUvs(settings.geometry);
  const sequences = [];
  for (const maps of [{}, { color }])
    sequences.push(await renderFrames(gpu, { ...settings, geometry, maps }, frames, 1, 'cloud'));
  const lines = Object.keys(CHANGES).map((name, k) => {
    const [plain, mapped] = sequences.map((sequence) => medianSeconds(sequence.slice(5 * k + 2, 5 * k + 5)));
    return `after a change of ${name}: ${duration(plain)} to ${duration(mapped)}, ${atMost(mapped / plain, 2)}`;
  });
  report(lines, gpu.driver());
  // The map's mean is close to the material's own reflectance.
  const [plain, mapped] = sequences.map((sequence) => mean(channelOf(sequence.at(-1).picture, 0)));
  expect(Math.abs(mapped / plain - 1)).toBeLessThan(0.15);
});

test('growth of the time for a picture, from 500,000 triangles and 200,000 points to ten times as many', async () => {
  const CHANGES = {
    'the material': (k) => ({ scale: 30 + k }),
    'the camera': (k) => ({ camera: orbited(DEFAULT_CAMERA, k) }),
    'the light': (k) => ({ light: { theta: 60 + k, phi: 20 } }),
  };
  const sequences = [];
  for (const size of [1, 10]) {
    let frame = { isPreview: false };
    const frames = Object.values(CHANGES).flatMap((change) =>
      [0, 1, 2, 3].map((k) => (frame = { ...frame, ...change(k) })),
    );
    const geometry = await geometryAt(torusObj(size * 5e5), size * 2e5);
    sequences.push(await renderFrames(gpu, { ...BASE, geometry }, frames, 1, 'cloud'));
  }
  const lines = Object.keys(CHANGES).map((name, k) => {
    const [usual, large] = sequences.map((sequence) => medianSeconds(sequence.slice(4 * k + 1, 4 * k + 4)));
    return `after a change of ${name}: ${duration(usual)} to ${duration(large)}, ${atMost(large / usual, 2)}`;
  });
  report(lines, gpu.driver());
  expect(relativeRms(...sequences.map((sequence) => sequence.at(-1).picture))).toBeLessThan(0.01);
});
