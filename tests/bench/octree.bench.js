import { join } from 'node:path';
import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { hasShared, ROOT, shared } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { geometryAt } from '../support/meshes';
import { bundledModel } from '../support/models';
import { relativeRms } from '../support/pictures';
import { renderCloud } from '../support/scenes';
import { machine } from './machine';

const gpu = setUpGpu();
const SIZE = 512;
const mesh = hasShared ? shared('samples/meshes/stanford-bunny.obj') : join(ROOT, 'models', 'flame.obj');

test.each([
  ['skin2', 50, 60],
  ['marble', 20, 150],
])('the octree against summing every point: %s at scale %d, lit from %d°', async (preset, scale, theta) => {
  const settings = {
    model: bundledModel('dipole'),
    geometry: await geometryAt(mesh, 100_000),
    material: presetMaterial(preset),
    scale,
    light: { theta, phi: 30 },
    size: SIZE,
  };
  const runs = [];
  for (let run = 0; run < 3; run++) runs.push(await renderCloud(gpu, settings));
  const octree = runs.toSorted((a, b) => a.seconds - b.seconds)[1];
  const everyPoint = await renderCloud(gpu, { ...settings, cloud: { epsilon: 0 } });
  const [speedUp, difference] = [
    everyPoint.seconds / octree.seconds,
    relativeRms(octree.picture, everyPoint.picture),
  ];

  console.log(
    `${machine()}, ${gpu.driver()}\n${hasShared ? 'bunny' : 'flame'}, 100,000 points, ${SIZE}×${SIZE}: ` +
      `octree ${octree.seconds.toFixed(2)} s, every point ${everyPoint.seconds.toFixed(1)} s: ` +
      `${speedUp.toFixed(0)}× as fast (target 60×) at ${(100 * difference).toFixed(2)}% RMS difference (target 1%)`,
  );
  expect(difference).toBeLessThan(0.01);
});
