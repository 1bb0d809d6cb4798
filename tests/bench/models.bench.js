import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { summaryOf } from '../../core/sweep/sweep';
import { setUpGpu } from '../support/gpu';
import { geometryAt } from '../support/meshes';
import { bundledModel } from '../support/models';
import { channelOf, mean } from '../support/pictures';
import { errorsOver, randomMedia } from '../support/random-media';
import { renderCloud } from '../support/render';
import { BUNNY } from './support/inputs';
import { atMost, duration, percent, report, typical } from './support/report';

const gpu = setUpGpu();
const model = bundledModel('fitted-exponentials');

test('fitted-exponentials in 200 random media, against references with 0.5% noise', async () => {
  const errors = await errorsOver(gpu, model, randomMedia(200, 2), 0.005);
  const [profile, total] = ['profile', 'total'].map((measure) => summaryOf(errors, measure));
  report([
    `profile error: mean ${percent(profile.mean)}, worst ${percent(profile.worst)}`,
    `error of the total: mean ${percent(total.mean)}, worst ${percent(total.worst)}`,
  ]);
  expect([profile.mean < 0.03, profile.worst < 0.05, Math.abs(total.worst) < 0.01]).toEqual([
    true,
    true,
    true,
  ]);
});

test.each([
  ['skin2', 50],
  ['marble', 20],
])('the cost of fitted-exponentials in the point cloud: %s at scale %d', async (preset, scale) => {
  const geometry = await geometryAt(BUNNY, 100_000);
  const settings = { geometry, material: presetMaterial(preset), scale, width: 1280, height: 720 };
  const dipole = await typical(() => renderCloud(gpu, { ...settings, model: bundledModel('dipole') }), 5);
  const ours = await typical(() => renderCloud(gpu, { ...settings, model }), 5);
  report(
    [`${duration(ours.seconds)}; of the dipole's time: ${atMost(ours.seconds / dipole.seconds, 2)}`],
    gpu.driver(),
  );
  expect(mean(channelOf(ours.picture, 0))).toBeGreaterThan(0);
});
