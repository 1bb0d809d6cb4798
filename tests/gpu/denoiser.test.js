import { expect, test } from 'vitest';
import { SLOW, testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { channelOf, mean, orbited, relativeRms } from '../support/pictures';
import { renderCentred, renderFrames, renderScene, sceneJob } from '../support/render';
import { sceneOf } from '../support/scenes';
import { expectAgreement } from '../support/statistics';

const gpu = setUpGpu();
const RENDERERS = [{ renderer: 'path' }, { renderer: 'hybrid', effects: 'sampled' }];
const ONE_SAMPLE = { denoise: true, progressive: false, frameSamples: 1 };

const ballAt = (x) =>
  sceneOf({
    materials: [
      { kind: 'matte', color: [0.7, 0.7, 0.7] },
      { kind: 'matte', color: [0.8, 0.1, 0.1] },
    ],
    objects: [
      { shape: 'plane', position: [0, -0.5, 0], size: [40, 1, 40] },
      { shape: 'sphere', material: 1, position: [x, 0, 0], size: [0.8, 0.8, 0.8] },
    ],
    lights: [{ kind: 'square', position: [0, 2.5, -0.8], size: 2, intensity: 5 }],
    background: [0.2, 0.2, 0.2],
  });
const VIEW = { size: 96, camera: { position: [0, 2.5, 3], target: [0, -0.3, 0], fov: 40 } };
test.each(RENDERERS)(
  'with a moving camera the denoiser cuts the error of $renderer fourfold, and keeps the mean',
  SLOW,
  async (tracing) => {
    const settings = { ...VIEW, world: ballAt(0) };
    const cameras = Array.from({ length: 12 }, (_, k) => ({ camera: orbited(VIEW.camera, k - 11) }));
    const { picture, denoised } = (
      await renderFrames(gpu, { ...settings, tracing: { ...tracing, ...ONE_SAMPLE } }, cameras)
    ).at(-1);
    const truth = await renderCentred(gpu, { ...settings, tracing }, 128);
    expect(relativeRms(picture, truth) / relativeRms(denoised, truth)).toBeGreaterThan(4);
    expect(Math.abs(mean(channelOf(denoised, 0)) / mean(channelOf(truth, 0)) - 1)).toBeLessThan(0.01);
  },
);

testCases(RENDERERS, ({ renderer }) => renderer === 'hybrid')(
  'an object that has moved, and its shadow, leave no ghosting in $renderer',
  async (tracing) => {
    const worlds = Array.from({ length: 12 }, (_, k) => ({ world: ballAt(-0.8 + 0.4 * Math.max(k - 7, 0)) }));
    const sequence = await renderFrames(gpu, { ...VIEW, tracing: { ...tracing, ...ONE_SAMPLE } }, worlds);
    const truth = await renderCentred(gpu, { ...VIEW, ...worlds.at(-1), tracing }, 32);
    for (const [low, high] of [
      [0, 0.3],
      [-0.4, -0.1],
    ]) {
      const green = (picture) =>
        mean(channelOf(picture, 1, (x, y) => x > -0.7 && x < -0.4 && y > low && y < high));
      expect(green(sequence[7].denoised) / green(truth)).toBeLessThan(0.7);
      // These 200 pixels, with 25% noise in each of about three frames, have an error of 1%.
      expectAgreement({ value: green(sequence[11].denoised) / green(truth), error: 0.01 }, 1);
    }
  },
);

test.each(RENDERERS)(
  'the denoiser changes only what $renderer displays, and has faded out at 256 samples',
  SLOW,
  async (tracing) => {
    const render = async (samples, denoise) =>
      (
        await renderScene(gpu, {
          ...VIEW,
          size: 16,
          world: ballAt(0),
          tracing: { ...tracing, samples, denoise },
        })
      ).picture;
    const [noisy, filtered] = [await render(2, false), await render(2, true)];
    expect(filtered.linear).toEqual(noisy.linear);
    expect(filtered).not.toEqual(noisy);
    expect(await render(256, true)).toEqual(await render(256, false));
  },
);

test.each(['smooth', 'rough'])('a torus with a %s boundary is clean at 8 samples', SLOW, async (kind) => {
  const settings = {
    size: 96,
    scale: 20,
    light: { theta: 50, phi: 0 },
    camera: { position: [0, 1.5, 1.5], target: [0, 0, 0], fov: 30 },
    world: sceneOf({ objects: [{ shape: 'torus' }], materials: [{ kind }], sharesLight: true }),
  };
  const frames = [1, 2].map((seed) => ({
    isPreview: false,
    tracing: { ...sceneJob(settings).tracing, samples: 8, denoise: true, seed },
  }));
  const [first, second] = await renderFrames(gpu, settings, frames);
  const chromaOf = (picture) => {
    const blue = channelOf(picture, 2);
    return channelOf(picture, 0).map((red, at) => red - blue[at]);
  };
  const scatter = (valuesOf) => {
    const other = valuesOf(second.denoised);
    return Math.hypot(...valuesOf(first.denoised).map((value, at) => value - other[at]));
  };
  for (const valuesOf of [(picture) => channelOf(picture, 1), chromaOf])
    expect(scatter(valuesOf)).toBeLessThan(0.12 * Math.hypot(...channelOf(first.denoised, 1)));
  expect(Math.abs(mean(channelOf(first.denoised, 0)) / mean(channelOf(first.picture, 0)) - 1)).toBeLessThan(
    0.01,
  );
});
