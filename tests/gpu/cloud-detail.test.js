/** The work that the point cloud leaves out, against pictures that do all of it. */
import { beforeAll, describe, expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { isFirst, nonEmpty, SLOW, testCases } from '../support/cases';
import { setUpGpu } from '../support/gpu';
import { imageMap, withPlanarUvs } from '../support/maps';
import { bumpyTorus, geometryOfObj, geometryOfShape, objOf } from '../support/meshes';
import { bundledModel } from '../support/models';
import { channelOf, orbited, relativeRms } from '../support/pictures';
import { renderFrames, WHITE } from '../support/render';

const gpu = setUpGpu();
const BASE = { model: bundledModel('dipole'), size: 256, light: { theta: 70, phi: 20 } };
const color = imageMap('color', 16, (u, v) => [0.8, 0.2 + 0.5 * u, 0.2 + 0.5 * v]);

async function picturesOf(settings, frames = [{}]) {
  const finished = frames.map((frame) => ({ isPreview: false, ...frame }));
  const sequence = await renderFrames(gpu, { ...BASE, ...settings }, finished, frames.length, 'cloud');
  return sequence.map(({ picture }) => picture);
}
const pictureOf = async (settings) => (await picturesOf(settings))[0];

describe('gathering at vertices', () => {
  let geometry;
  beforeAll(async () => {
    geometry = withPlanarUvs(await geometryOfObj(objOf(bumpyTorus(10, 4)), 12_000));
    expect(geometry.mesh.closed).toBe(true);
  });

  testCases(
    [
      ['a plain material', {}],
      ['a colour map', { maps: { color } }],
      ['a widget, which completes the gather after its picture', { showsProgress: true }],
    ],
    isFirst,
  )('leaves out only hidden vertices, and makes up for them when they show, for %s', async (_, changes) => {
    const [front, back] = [30, 200].map((degrees) => ({ camera: orbited(DEFAULT_CAMERA, degrees) }));
    const settings = { geometry, ...changes };
    const [frontFirst, backLater] = await picturesOf(settings, [front, back]);
    const [backFirst, frontLater] = await picturesOf(settings, [back, front]);
    expect(relativeRms(frontFirst, frontLater)).toBe(0);
    expect(relativeRms(backFirst, backLater)).toBe(0);
    const [gathered] = await picturesOf({ ...settings, gathersAtPixels: true }, [front]);
    expect(relativeRms(frontFirst, gathered)).toBeGreaterThan(0);
  });

  testCases(
    [
      ['skin1', 5, true],
      ['marble', 5, true],
      ['marble', 50, false],
      ['skin1', 5000, false],
    ],
    isFirst,
  )('takes longer edges only for a wide profile: %s at scale %d', async (preset, scale, isWide) => {
    const settings = { geometry, material: presetMaterial(preset), scale };
    const finest = { ...geometry, shadingMesh: { ...geometry.shadingMesh, coarser: undefined } };
    const chosen = await pictureOf(settings);
    expect(relativeRms(chosen, await pictureOf({ ...settings, geometry: finest })) > 0).toBe(isWide);
    expect(relativeRms(chosen, await pictureOf({ ...settings, gathersAtPixels: true }))).toBeLessThan(0.01);
  });
});

test('a picture keeps nothing of earlier ones outside the rectangle of its mesh', async () => {
  const settings = { geometry: await geometryOfShape('box', 500), size: 48, cloud: { samples: 2 } };
  const [left, right] = [1, -1].map((x) => ({
    camera: { position: [0, 0, 4], target: [x, x / 2, 0], fov: 50 },
  }));
  const [fresh] = await picturesOf(settings, [right]);
  const lit = { lighting: { ...WHITE, background: true } };
  for (const earlier of [left, lit])
    expect((await picturesOf(settings, [earlier, right]))[1].linear).toEqual(fresh.linear);
  expect(channelOf(fresh, 3).every((alpha) => alpha === 1)).toBe(true);
});

describe('a level of detail', SLOW, () => {
  let geometry;
  beforeAll(async () => {
    geometry = withPlanarUvs(await geometryOfObj(objOf(bumpyTorus(256, 20)), 10_000));
    nonEmpty(geometry.levels);
  });
  const differenceOf = async (settings) =>
    relativeRms(
      await pictureOf({ ...settings, geometry }),
      await pictureOf({ ...settings, geometry: { ...geometry, levels: undefined } }),
    );

  test.each([
    ['from the side', { scale: 300 }],
    ['from behind', { scale: 10, light: { theta: 150, phi: 0 } }],
  ])("is within 0.5% of the whole mesh's picture, lit %s", async (_, settings) => {
    const difference = await differenceOf({ ...settings, size: 128, cloud: { samples: 4 } });
    expect(difference).toBeGreaterThan(0);
    expect(difference).toBeLessThan(0.005);
  });

  test.each([
    ['in a close-up', { camera: { position: [0.4, 0, 0.5], target: [0.4, 0, 0], fov: 2 } }],
    ['under a map', { maps: { color } }],
  ])('gives way to the whole mesh %s', async (_, settings) => {
    expect(await differenceOf({ ...settings, size: 64, cloud: { shadows: 'off' } })).toBe(0);
  });
});
