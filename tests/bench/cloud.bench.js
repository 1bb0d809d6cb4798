import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { setUpGpu } from '../support/gpu';
import { geometryAt } from '../support/meshes';
import { bundledModel } from '../support/models';
import { orbited, relativeRms } from '../support/pictures';
import { renderCloud, renderFrames } from '../support/render';
import { BUNNY, torusObj } from './support/inputs';
import { against, atMost, duration, median, percent, report, typical } from './support/report';

const gpu = setUpGpu();
const BASE = { model: bundledModel('dipole'), width: 1280, height: 720 };
const CASES = [
  ['skin2', 50, 60],
  ['marble', 20, 150],
];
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
