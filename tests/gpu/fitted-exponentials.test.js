import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { translateModel } from '../../core/language/model';
import { sumOf } from '../../core/numbers';
import { halfSpaceReflectance } from '../../core/optics/half-space';
import { presetMaterial } from '../../core/optics/material';
import { gaussRule } from '../../core/optics/quadrature';
import { mediaOf } from '../../core/sweep/media';
import { BIN_EDGES } from '../../core/sweep/bins';
import { summaryOf } from '../../core/sweep/sweep';
import { nonEmpty, SLOW } from '../support/cases';
import { fixture, readJson, ROOT } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { bundledModel } from '../support/models';
import { errorsOver, modelBins, randomMedia } from '../support/random-media';
import { layerOf } from '../support/transport';

const gpu = setUpGpu();
const model = bundledModel('fitted-exponentials');
const MEDIA = randomMedia(200, 16);

const channelOf = ({ powers }, c) => [...powers].filter((_, at) => at % 3 === c);
const totalsOver = async (media) =>
  (await modelBins(gpu, model, media)).map((bins) => sumOf(channelOf(bins, 0)));

test('in 200 random media, the profile error is at most 3% on average and 5% at worst', SLOW, async () => {
  // On average noise only adds to a profile error, so a quick, noisy reference makes the test stricter.
  const { mean, worst } = summaryOf(await errorsOver(gpu, model, MEDIA, 0.025), 'profile');
  expect(mean).toBeLessThan(0.03);
  expect(worst).toBeLessThan(0.05);
});

test('the total is within 1% of adding-doubling, in those media and at the corners of the range', async () => {
  const media = [...MEDIA, ...mediaOf([0.1, 0.9995], [0, 0.9], [1, 1.8])];
  const errors = (await totalsOver(media)).map(
    (total, k) => total / halfSpaceReflectance(1 - media[k].albedo, media[k]) - 1,
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.01);
});

const halfSpaces = readJson(fixture('pencil-mcml.json')).cases.filter(
  ({ layers }) => layers.length === 1 && layers[0].thickness === null,
);
test.each(nonEmpty(halfSpaces))('it misplaces less than 3% of the light in MCML’s $name', async (mcml) => {
  const instance = { model, parameters: {}, material: layerOf(mcml.layers[0]) };
  const rules = mcml.reflectance.map((_, bin) =>
    gaussRule(8, bin * mcml.binWidth, (bin + 1) * mcml.binWidth),
  );
  const values = await gpu.run('evaluate', { instance, radii: rules.flat().map(({ x }) => x) });
  const differences = rules.map((rule, bin) =>
    sumOf(
      rule.map(
        ({ x, weight }, k) => 2 * Math.PI * x * weight * (values[8 * bin + k][0] - mcml.reflectance[bin]),
      ),
    ),
  );
  expect(sumOf(differences.map(Math.abs)) / mcml.totalReflectance).toBeLessThan(0.03);
});

test('far outside its range, the total still rises with the albedo, from 0 to 1', async () => {
  const albedos = [0, 1e-4, 0.01, ...Array.from({ length: 19 }, (_, k) => (k + 1) / 20), 0.99, 0.9999, 1];
  const media = mediaOf(albedos, [-0.9999, -0.6, 0.5, 0.9999], [0.3, 1, 2.2, 3.5]);
  const boundaries = media.length / albedos.length;
  const totals = await totalsOver(media);
  expect(totals.filter((total, k) => k >= boundaries && !(total > totals[k - boundaries]))).toEqual([]);
  expect(Math.max(...totals.slice(0, boundaries))).toBe(0);
  // The bins' quadrature and single precision leave 1e-5.
  for (const total of totals.slice(-boundaries)) expect(total).toBeCloseTo(1, 4);
});

test('sampleRadius follows the profile', async () => {
  const count = 2 ** 14;
  const text = readFileSync(join(ROOT, 'bssrdfs', model.file), 'utf8').replace(
    /return Total \* pdf.*/,
    `vec2 u = vec2(Xo.x / ${count}, fract(Xo.x * 0.618034)); return vec3(sampleRadius(0, u), sampleRadius(1, u), sampleRadius(2, u));`,
  );
  const material = { ...presetMaterial('skin1'), g: 0.6 };
  const samples = await gpu.run('evaluate', {
    instance: { model: translateModel(text, model.file), parameters: {}, material },
    radii: Array.from({ length: count }, (_, k) => k + 0.5),
  });
  const [bins] = await gpu.run('binPowers', { instance: { model, parameters: {} }, materials: [material] });
  for (const c of [0, 1, 2]) {
    const powers = channelOf(bins, c);
    const gaps = BIN_EDGES.map(
      (edge, bin) =>
        samples.filter((radii) => radii[c] < edge).length / count -
        sumOf(powers.slice(0, bin)) / sumOf(powers),
    );
    // Kolmogorov's statistic, at its mean for independent samples. These are stratified, so they do better.
    expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(0.87 / Math.sqrt(count));
  }
});
