import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { isFirst, SLOW, testCases } from '../support/cases';
import { ROOT } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { boxObj, geometryAt, geometryOfObj, geometryOfShape } from '../support/meshes';
import { bundledModel, modelOf } from '../support/models';
import { fresnel, meanEntering } from '../support/optics';
import { channelOf, distantCamera, mean, orbited, relativeRms } from '../support/pictures';
import { renderCloud, renderFrames, WHITE } from '../support/render';

const gpu = setUpGpu();
const model = bundledModel('dipole');
const GAUSSIAN = 'vec3(exp(-dot(Xi - Xo, Xi - Xo) / 2) / (2 * PI))';
let flame, sphere;

beforeAll(async () => {
  flame = await geometryAt(join(ROOT, 'models', 'flame.obj'), 20_000);
  sphere = await geometryOfShape('sphere', 20_000);
});

const pictureOf = async (settings) =>
  (await renderCloud(gpu, { model, geometry: flame, ...settings })).picture;

describe('the octree', () => {
  testCases(
    [
      ['skin2', 50, 60],
      ['marble', 10, 170],
      ['wholemilk', 300, 120],
      ['ketchup', 20, 180],
    ],
    isFirst,
  )('agrees with summing every point: %s at scale %d, lit from %d°', async (preset, scale, theta) => {
    const settings = { material: presetMaterial(preset), scale, light: { theta, phi: 30 } };
    expect(
      relativeRms(await pictureOf(settings), await pictureOf({ ...settings, cloud: { epsilon: 0 } })),
    ).toBeLessThan(0.01);
  });

  test('comes closer as ε falls', SLOW, async () => {
    const exact = await pictureOf({ cloud: { epsilon: 0 } });
    const errors = [];
    for (const epsilon of [4, 0.5, 0.05, 1e-9])
      errors.push(relativeRms(await pictureOf({ cloud: { epsilon } }), exact));
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    expect(errors.at(-1)).toBeLessThan(1e-4);
  });

  test('sums more points than the iteration limit of a driver', SLOW, async () => {
    const geometry = await geometryOfShape('sphere', 100_000);
    const constant = modelOf('return vec3(1 / PI);');
    const picture = await pictureOf({
      model: constant,
      geometry,
      scale: 1,
      size: 1,
      cloud: { epsilon: 0 },
      lighting: WHITE,
    });
    expect(picture.linear[0]).toBeCloseTo(1 - fresnel(1, 1.3), 3);
  });

  test.each([1, 9])('copes with a cloud of %d points', SLOW, async (points) => {
    const picture = await pictureOf({
      geometry: await geometryOfShape('box', points),
      lighting: { ...WHITE, background: true },
    });
    expect(Math.min(...channelOf(picture, 0))).toBeGreaterThan(0.1);
  });
});

describe('light that is interpolated between vertices', SLOW, () => {
  const SIZE = 256;
  let box;
  beforeAll(async () => {
    box = await geometryOfObj(boxObj([1, 1, 0.1]) + boxObj([0.2, 0.2, 0.02], [0, 0, 0.3]), 5000);
  });

  test.each([
    ['a shadow', { scale: 30, light: { theta: 45, phi: 0 } }],
    ['a sharp shadow', { scale: 1000, light: { theta: 45, phi: 0 } }],
    ['light through a thin part', { scale: 20, light: { theta: 160, phi: 0 } }],
    ['an environment', { lighting: WHITE }],
  ])('is within 1% of light gathered at every pixel, with %s', async (_, changes) => {
    const settings = { model, geometry: box, size: SIZE, ...changes };
    const views = [0, 10, 20, 30].map((degrees) => ({ camera: orbited(DEFAULT_CAMERA, degrees) }));
    const frames = [...views, { ...views[3], gathersAtPixels: true }];
    const [blended, gathered] = (await renderFrames(gpu, settings, frames, 2, 'cloud')).slice(-2);
    expect(relativeRms(blended.picture, gathered.picture)).toBeGreaterThan(0);
    expect(relativeRms(blended.picture, gathered.picture)).toBeLessThan(0.01);
  });

  test('stands in for occlusion while orbiting, but not in the finished picture', async () => {
    const settings = {
      model,
      geometry: box,
      size: SIZE,
      lighting: { ...WHITE, mode: 'occluded' },
      cloud: { directions: 8 },
    };
    const frames = [{}, {}, {}, {}, { isPreview: false }, { gathersAtPixels: true }];
    const [orbiting, finished, gathered] = (await renderFrames(gpu, settings, frames, 3, 'cloud')).slice(-3);
    expect(relativeRms(finished.picture, gathered.picture)).toBe(0);
    expect(relativeRms(orbiting.picture, gathered.picture)).toBeGreaterThan(0);
    // Eight directions cast hard shadows, whose edges interpolation moves by up to one point spacing.
    expect(relativeRms(orbiting.picture, gathered.picture)).toBeLessThan(0.02);
  });

  test('follows a change of the material or the light', async () => {
    const changes = [{ light: { theta: 10, phi: 0 } }, { scale: 100 }];
    const settings = { model, geometry: box, size: SIZE };
    const last = Object.assign({}, ...changes);
    const orbit = (frame) => [frame, frame, frame];
    const sequence = await renderFrames(gpu, settings, [{}, changes[0], last].flatMap(orbit), 1, 'cloud');
    const fresh = await renderCloud(gpu, { ...settings, ...last, gathersAtPixels: true });
    expect(relativeRms(sequence.at(-1).picture, fresh.picture)).toBeLessThan(0.01);
  });
});

describe('a model that is evaluated directly', () => {
  test.each([5, 50, 2000])('gives the picture of its table, at scale %d', SLOW, async (scale) => {
    const direct = await pictureOf({ model: { ...model, tabulated: false }, scale });
    expect(relativeRms(direct, await pictureOf({ scale }))).toBeLessThan(0.002);
  });

  test('sees Wi, Wo, the normals, and positions in mm', SLOW, async () => {
    const body = `return ${GAUSSIAN} * vec3(2 + dot(Wi, vec3(1, 2, 0)), 2 + dot(Wo, vec3(1, 0, 2)) + dot(Ni, No), 2 + Xo.z / 100);`;
    const settings = {
      geometry: sphere,
      scale: 100,
      light: { theta: 30, phi: 90 },
      camera: distantCamera(0.001, [0.6, 0, 0.8]),
      size: 1,
    };
    const plain = await pictureOf({ ...settings, model: modelOf(`return ${GAUSSIAN};`) });
    const direct = await pictureOf({ ...settings, model: modelOf(body, { attributes: 'analytic' }) });
    for (const [c, factor] of [3, 5.2, 2.4].entries())
      expect(direct.linear[c] / plain.linear[c] / factor).toBeCloseTo(1, 2);
  });

  test('is right when its loops together exceed the iteration limit of a driver', SLOW, async () => {
    const body = `float sum = 0; for (int i = 0; i < int(1000 + G); i++) sum = fract(sum + 0.0005); return 2 * sum * ${GAUSSIAN};`;
    const settings = { scale: 10, size: 8 };
    const slow = await pictureOf({ ...settings, model: modelOf(body, { attributes: 'analytic' }) });
    const quick = await pictureOf({
      ...settings,
      model: modelOf(`return ${GAUSSIAN};`, { attributes: 'analytic' }),
    });
    expect(relativeRms(slow, quick)).toBeLessThan(1e-3);
  });
});

describe('shadows', () => {
  const lit =
    (Math.SQRT1_2 * (1 - fresnel(Math.SQRT1_2, 1.3)) * (1 - fresnel(1, 1.3))) / (Math.PI * meanEntering(1.3));
  const within = (x0) => (x, y) => Math.abs(x - x0) < 0.1 && Math.abs(y) < 0.1;
  // A tile hangs over a floor, 0.25 above it, so at 45° its shadow lies 0.25 to the left.
  const render = async (shadows) => {
    const geometry = await geometryOfObj(boxObj([1, 1, 0.1]) + boxObj([0.2, 0.2, 0.02], [0, 0, 0.3]), 20_000);
    const light = { theta: 45, phi: 0 };
    return pictureOf({
      model: modelOf(`return ${GAUSSIAN};`),
      geometry,
      light,
      scale: 150,
      camera: distantCamera(1),
      cloud: { shadows },
    });
  };

  testCases(['offset', 'pcf', 'jittered'], (shadows) => shadows === 'jittered')(
    '%s lookups darken what is hidden and nothing else',
    async (shadows) => {
      const picture = await render(shadows);
      expect(Math.max(...channelOf(picture, 0, within(-0.5)))).toBeLessThan(0.001 * lit);
      for (const value of channelOf(picture, 0, within(0.6))) expect(value / lit).toBeCloseTo(1, 2);
    },
  );

  test('can be turned off', SLOW, async () => {
    expect(mean(channelOf(await render('off'), 0, within(-0.5))) / lit).toBeCloseTo(1, 2);
  });

  test.each(['offset', 'pcf', 'jittered'])(
    '%s lookups leave a convex object as it is',
    SLOW,
    async (shadows) => {
      const settings = { geometry: sphere, scale: 2000, size: 96 };
      const shadowed = await pictureOf({ ...settings, cloud: { shadows } });
      expect(relativeRms(shadowed, await pictureOf({ ...settings, cloud: { shadows: 'off' } }))).toBeLessThan(
        0.001,
      );
    },
  );
});

test('the light comes from (sin θ cos φ, sin θ sin φ, cos θ), and the background is black', async () => {
  const picture = await pictureOf({ geometry: sphere, light: { theta: 90, phi: 90 }, scale: 500 });
  expect(mean(channelOf(picture, 0, (_, y) => y > 0))).toBeGreaterThan(
    20 * mean(channelOf(picture, 0, (_, y) => y < 0)),
  );
  expect(picture.linear.slice(0, 3)).toEqual(new Float32Array(3));
});

test('more samples give the mean over each pixel', SLOW, async () => {
  const settings = { geometry: sphere, light: { theta: 20, phi: 0 }, camera: distantCamera(1.1), scale: 300 };
  const fine = await pictureOf({ ...settings, size: 256 });
  const linear = new Float32Array(4 * 32 * 32);
  for (const [index, value] of fine.linear.entries()) {
    const [column, row] = [(index >> 2) % 256, index >> 10];
    linear[4 * (32 * (row >> 3) + (column >> 3)) + (index % 4)] += value / 64;
  }
  const [one, many] = [await pictureOf(settings), await pictureOf({ ...settings, cloud: { samples: 64 } })];
  expect(relativeRms(many, { linear })).toBeLessThan(relativeRms(one, { linear }) / 5);
});

test('the irradiance view shows separate samples with E/π', async () => {
  const settings = { geometry: sphere, light: { theta: 0, phi: 0 }, camera: distantCamera(0.05), size: 64 };
  const values = channelOf(await pictureOf({ ...settings, cloud: { display: 'irradiance' } }), 0);
  const dots = values.filter((value) => value > 0.1);
  // Each dot's diameter is 0.7 times the point spacing.
  expect(dots.length / values.length).toBeCloseTo(Math.PI * 0.35 ** 2, 1);
  expect(mean(dots)).toBeCloseTo((1 - fresnel(1, 1.3)) / Math.PI, 2);
});

test('a model that gives NaN is drawn finite, with a warning', async () => {
  const faulty = modelOf(`float r = distance(Xi, Xo); return r > 2 ? vec3(G / G) : ${GAUSSIAN};`);
  const { picture, warnings } = await renderCloud(gpu, { model: faulty, geometry: flame, scale: 50 });
  expect(warnings).toEqual([expect.stringMatching(/^test\.bssrdf: .*NaN or infinity between 2 and 100 mm/)]);
  expect(picture.linear.every(Number.isFinite)).toBe(true);
  expect(Math.max(...channelOf(picture, 0))).toBeGreaterThan(0.1);
});
