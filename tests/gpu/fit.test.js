import { test } from 'vitest';
import { grey } from '../../core/optics/rgb';
import { SLOW } from '../support/cases';
import { expectBestMinimum, randomCase } from '../support/fits';
import { setUpGpu } from '../support/gpu';
import { bundledModel } from '../support/models';

const gpu = setUpGpu();
const NAMES = [
  'better-dipole',
  'beam-diffusion',
  'quantized-diffusion',
  'normalized-diffusion',
  'multipole',
  'sum-of-gaussians',
];

test.each(NAMES)('%s finds the best minimum in a random medium', SLOW, async (name) => {
  const each = randomCase(1000 + NAMES.indexOf(name), 1e-3);
  const { sigmaA, sigmaS, g, ior } = each.medium;
  const material = { sigmaA: grey(sigmaA), sigmaS: grey(sigmaS), g, ior };
  const instance = { model: bundledModel(name), parameters: {}, material };
  const radii = each.rings.map((ring) => (ring + 0.5) * each.width);
  const values = (await gpu.run('evaluate', { instance, radii })).map(([red]) => red);
  await expectBestMinimum(each, values, values, (profile) => gpu.run('fit', { instance, profile }));
});
