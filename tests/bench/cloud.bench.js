import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { DEFAULT_SESSION } from '../../core/session/session';
import { cliJson, readPfm } from '../support/cli';
import { scratchFile } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { imageMap, withPlanarUvs } from '../support/maps';
import { geometryAt } from '../support/meshes';
import { bundledModel } from '../support/models';
import { channelOf, mean, orbited, relativeRms } from '../support/pictures';
import { renderCloud, renderFrames } from '../support/render';
import { BUNNY, BUST, torusObj } from './support/inputs';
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

const meshIn = async (path, preset, scale, theta) => ({
  ...BASE,
  geometry: await geometryAt(path, 100_000),
  material: presetMaterial(preset),
  scale,
  light: { theta, phi: 30 },
});
const medianSeconds = (frames) => median(frames.map(({ seconds }) => seconds));

test.each(CASES)(
  'a picture against summing every point: %s at scale %d, lit from %d°',
  async (...material) => {
    const settings = await meshIn(BUNNY, ...material);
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

test('the render command against --epsilon 0, on the bust', async () => {
  const render = async (...flags) => {
    const out = scratchFile('bust.pfm', '');
    const scene = ['--geometry', BUST, '--size', '1280x720', '--points', 100_000, '--spp', 1];
    const { seconds, gpu: driver } = await cliJson(['render', ...scene, ...flags, '--out', out]);
    return { seconds: seconds.render, picture: readPfm(out), driver };
  };
  const [ours, every] = [await typical(() => render(), 5), await render('--epsilon', 0)];
  const difference = relativeRms(ours.picture, every.picture);
  report(
    [
      `${duration(ours.seconds)} against ${duration(every.seconds)}, ${against(every.seconds / ours.seconds, 200)}, at ${percent(difference)} RMS`,
    ],
    ours.driver,
  );
  expect(difference).toBeLessThan(0.01);
});

test.each([
  ...CASES.map((material) => ['bunny', ...material]),
  ['bunny', 'skin1', 100, 150],
  ['bust', 'marble', 20, 150],
  ['bust', 'skin1', 100, 150],
  ['bust', 'wholemilk', 30, 170],
])(
  'a frame of an orbit against a traversal for each pixel: the %s in %s at scale %d, lit from %d°',
  async (mesh, ...material) => {
    const settings = await meshIn({ bunny: BUNNY, bust: BUST }[mesh], ...material);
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
  const settings = await meshIn(BUNNY, ...CASES[0]);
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

test('growth of the time for a picture, from 500,000 triangles to ten times as many', async () => {
  const CHANGES = {
    'the material': (k) => ({ scale: 30 + k }),
    'the camera': (k) => ({ camera: orbited(DEFAULT_CAMERA, k) }),
    'the light': (k) => ({ light: { theta: 60 + k, phi: 20 } }),
  };
  const sequences = [];
  const [small, dense] = [torusObj(5e5), torusObj(5e6)];
  for (const [path, points] of [
    [small, 2e5],
    [dense, 2e5],
    [dense, 2e6],
  ]) {
    let frame = { isPreview: false };
    const frames = Object.values(CHANGES).flatMap((change) =>
      [0, 1, 2, 3].map((k) => (frame = { ...frame, ...change(k) })),
    );
    const geometry = await geometryAt(path, points);
    sequences.push(await renderFrames(gpu, { ...BASE, geometry }, frames, 1, 'cloud'));
  }
  const lines = Object.keys(CHANGES).map((name, k) => {
    const [usual, same, more] = sequences.map((sequence) =>
      medianSeconds(sequence.slice(4 * k + 1, 4 * k + 4)),
    );
    const growth = (large) => `${duration(large)}, ${atMost(large / usual, 2)}`;
    return `after a change of ${name}: ${duration(usual)} to ${growth(same)}; with ten times the points too, ${growth(more)}`;
  });
  report(lines, gpu.driver());
  const [usual, ...large] = sequences.map((sequence) => sequence.at(-1).picture);
  for (const picture of large) expect(relativeRms(usual, picture)).toBeLessThan(0.01);
});
