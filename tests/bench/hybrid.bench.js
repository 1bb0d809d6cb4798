import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assetKey } from '../../core/scene/assets';
import { loadAsset } from '../../electron/services/geometry';
import { hasShared, ROOT, shared } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { channelOf, displayed, mean, orbited, relativeRms, shareAlike } from '../support/pictures';
import { renderCentred, renderFrames } from '../support/render';
import { ANEMONE, example } from '../support/rigs';
import { sceneOf } from '../support/scenes';
import { machine, median } from './support/report';

const gpu = setUpGpu();
const ONE_SAMPLE = { progressive: false, frameSamples: 1 };
const orbit = (camera, count) =>
  Array.from({ length: count }, (_, k) => ({ camera: orbited(camera, k + 1 - count) }));

/** Rows of one mesh on a polished floor, under the sun unless `lighting` says otherwise. */
async function rowsOf(path, side, lighting) {
  const copies = Array.from({ length: side * side }, (_, k) => ({
    shape: { kind: 'mesh', path },
    material: 1,
    position: [0.8 * ((k % side) - (side - 1) / 2), 0, -0.8 * Math.floor(k / side)],
  }));
  return {
    world: sceneOf({
      objects: [{ shape: 'plane', size: [20, 1, 20], position: [0, -0.5, 0] }, ...copies],
      materials: [{ roughness: 0.1 }, { kind: 'matte' }],
      lights: [{ kind: 'directional' }],
      background: [0.1, 0.1, 0.2],
      ...lighting,
    }),
    assets: { [assetKey({ path, whole: true })]: await loadAsset({ path, name: path }, true) },
    camera: { position: [0, 0.5, 1.7], target: [0, 0, 0], fov: 35 },
  };
}

const FLAME = join(ROOT, 'models', 'flame.obj');

test.each([
  ['four flames', () => rowsOf(FLAME, 2)],
  ['nine anemones', () => rowsOf(ANEMONE, 3)],
  ...(hasShared
    ? [
        ['nine cows', () => rowsOf(shared('samples/meshes/spot.obj'), 3)],
        ['one bunny', () => rowsOf(shared('samples/meshes/stanford-bunny.obj'), 1)],
      ]
    : []),
  ['cornell-box', () => example('cornell-box')],
  ['glass-and-fields', () => example('glass-and-fields')],
])('rasterized against traced primary rays: %s', async (name, load) => {
  const scene = { ...(await load()), width: 1920, height: 1080 };
  // The first frames compile the shaders and find the size of the tiles.
  const sequence = async (tracing) => {
    const frames = await renderFrames(
      gpu,
      { ...scene, tracing: { ...ONE_SAMPLE, ...tracing } },
      orbit(scene.camera, 7),
      1,
    );
    return { ...frames.at(-1), ms: 1000 * median(frames.slice(3).map(({ seconds }) => seconds)) };
  };
  // The two take turns and the quicker turn counts, so that a busy spell of the machine does not decide the ratio.
  const turns = { true: [], false: [] };
  for (const rasterize of [true, false, true, false])
    turns[rasterize].push(await sequence({ renderer: 'hybrid', rasterize }));
  const [drawn, traced] = [turns.true, turns.false].map((each) => each.toSorted((a, b) => a.ms - b.ms)[0]);
  console.log(
    `${machine()}, ${gpu.driver()}\n${String(name)}: ${drawn.ms.toFixed(0)} ms against ${traced.ms.toFixed(0)} ms: ` +
      `${(traced.ms / drawn.ms).toFixed(2)}× as fast (target 1.45×)`,
  );
  expect(shareAlike(drawn.picture, traced.picture)).toBeGreaterThan(0.99);
});

const [PATH, SAMPLED] = [{ renderer: 'path' }, { renderer: 'hybrid', effects: 'sampled' }];
const SOFT_LIGHT = {
  lights: [{ kind: 'square', position: [0.5, 2, 0.5], size: 2, intensity: 3 }],
  background: [0.3, 0.35, 0.45],
};

test.each([
  ['cornell-box', PATH, () => example('cornell-box')],
  ['nine anemones', PATH, () => rowsOf(ANEMONE, 3, SOFT_LIGHT)],
  ['four flames', SAMPLED, () => rowsOf(FLAME, 2, SOFT_LIGHT)],
  ['anemone', SAMPLED, () => example('anemone')],
])('the denoiser with a camera that turns 1° a frame: %s', async (name, tracing, load) => {
  const scene = { ...(await load()), width: 256, height: 192 };
  const truth = await renderCentred(gpu, { ...scene, tracing }, 256);
  const sequence = await renderFrames(
    gpu,
    { ...scene, tracing: { ...tracing, ...ONE_SAMPLE, denoise: true } },
    orbit(scene.camera, 16),
    1,
  );
  const { picture, denoised } = sequence.at(-1);
  const describe = (convert) => {
    const [before, after] = [picture, denoised].map((each) => relativeRms(convert(each), convert(truth)));
    return `${(100 * before).toFixed(1)}% to ${(100 * after).toFixed(1)}%, ${(before / after).toFixed(1)}×`;
  };
  console.log(
    `${name}, ${tracing.renderer}: RMS error in radiance ${describe((each) => each)}; as displayed ${describe(displayed)} (target 4×)`,
  );
  const level = (each) => mean([0, 1, 2].flatMap((c) => channelOf(each, c)));
  expect(Math.abs(level(denoised) / level(truth) - 1)).toBeLessThan(0.02);
});
