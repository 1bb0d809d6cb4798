import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { setUpGpu } from '../support/gpu';
import { bundledModel } from '../support/models';
import { channelOf, mean, relativeRms } from '../support/pictures';
import { renderModelSphere } from '../support/render';
import { machine } from './support/report';

const gpu = setUpGpu();
const SAMPLES = 1024;

test('importance sampling against uniform sampling: skin1 at scale 100', async () => {
  const settings = {
    model: bundledModel('dipole'),
    material: presetMaterial('skin1'),
    scale: 100,
    light: { theta: 60, phi: 30 },
    size: 96,
  };
  const render = (sampling, modelSamples, seed) =>
    renderModelSphere(gpu, { ...settings, sphere: { sampling, modelSamples, seed } });
  const truth = (await render('importance', 32 * SAMPLES, 99)).picture;
  const measure = async (sampling, samples) => {
    const { picture, seconds } = await render(sampling, samples, 1);
    expect(Math.abs(mean(channelOf(picture, 0)) / mean(channelOf(truth, 0)) - 1)).toBeLessThan(0.01);
    return { seconds, samples, error: relativeRms(picture, truth) };
  };

  // Neither error falls as 1/√n with evenly spread samples, so nothing is extrapolated:
  // the fewest samples are found with which importance sampling does at least as well.
  const uniform = await measure('uniform', 64 * SAMPLES);
  let importance = await measure('importance', 1);
  while (importance.error > uniform.error) importance = await measure('importance', 2 * importance.samples);

  const describe = ({ seconds, samples, error }) =>
    `${(100 * error).toFixed(2)}% RMS error with ${samples} samples in ${seconds.toFixed(3)} s`;
  console.log(
    `${machine()}, ${gpu.driver()}\nuniform: ${describe(uniform)}; importance: ${describe(importance)}: ` +
      `${(uniform.seconds / importance.seconds).toFixed(0)}× as fast (target 20×)`,
  );
});
