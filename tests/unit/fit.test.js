import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { grey } from '../../core/optics/rgb';
import { fitProfile } from '../../core/profiles/fit';
import { modelFitter, referenceFitter } from '../../core/profiles/fitters';
import { seededRandom } from '../../core/random';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { nonEmpty, SLOW } from '../support/cases';
import { fixture, hasShared, parseContent, readJson, shared } from '../support/files';
import { mcoText } from '../support/mcml';
import { dipole } from '../support/optics';
import { expectChiSquare } from '../support/statistics';

const tracer = new CpuTracer();
afterAll(() => tracer.dispose());

async function expectRecovered(bytes, { sigmaA, sigmaS, g, ior }) {
  const { profile } = await parseContent(bytes, 'a.mco');
  const fit = await fitProfile(
    profile,
    { g, ior },
    referenceFitter({ g, ior, tracer, photons: 1e6, seed: 1 }),
  );
  expect(Math.abs(fit.sigmaA[0] / sigmaA - 1)).toBeLessThan(0.05);
  expect(Math.abs(fit.sigmaS[0] / sigmaS - 1)).toBeLessThan(0.05);
  expect(fit.warnings).toEqual([]);
}

test.skipIf(!hasShared)("the reference recovers the coefficients of MCML's own output within 5%", SLOW, () =>
  expectRecovered(readFileSync(shared('samples/profiles/mcml-output.mco')), {
    sigmaA: 0.0032,
    sigmaS: 0.074,
    g: 0,
    ior: 1.3,
  }),
);

const halfSpaces = readJson(fixture('pencil-mcml.json')).cases.filter(
  ({ layers }) => layers[0].thickness === null,
);
test.each(nonEmpty(halfSpaces))('the reference recovers $name within 5%', SLOW, (run) =>
  expectRecovered(mcoText(run), run.layers[0]),
);

const BOUNDARY = { g: 0, ior: 1.3 };
const dipoleAt = (sigmaA, sigmaS) => dipole({ sigmaA: [sigmaA], sigmaS: [sigmaS], ...BOUNDARY }, 0).at;
const fitter = modelFitter(async (sigmaA, sigmaS, radii) => radii.map(dipoleAt(sigmaA, sigmaS)), BOUNDARY);
const radius = Array.from({ length: 60 }, (_, k) => 0.25 * k);
const fitValues = (valueAt) =>
  fitProfile(
    { file: 'a.csv', radius, value: radius.map((r) => grey(valueAt(r))), warnings: [] },
    BOUNDARY,
    fitter,
  );

test('the uncertainty matches the scatter between noisy copies', async () => {
  const random = seededRandom(3);
  const statistics = [0, 0];
  for (let copy = 0; copy < 100; copy++) {
    const fit = await fitValues(
      (r) => dipoleAt(0.03, 0.8)(r) * Math.exp((0.05 + 0.03 * r) * (random() - 0.5)),
    );
    statistics[0] += ((fit.sigmaA[0] - 0.03) / fit.sigmaAError[0]) ** 2;
    statistics[1] += ((fit.sigmaS[0] - 0.8) / fit.sigmaSError[0]) ** 2;
  }
  for (const statistic of statistics) expectChiSquare(statistic, 100);
});

test('a tail lost in noise is left out, and a hopeless profile is called so', async () => {
  const fit = await fitValues((r) => (r < 10 ? dipoleAt(0.03, 0.8)(r) : -1e-6));
  expect([fit.sigmaA[0], fit.sigmaS[0]]).toEqual([expect.closeTo(0.03, 5), expect.closeTo(0.8, 4)]);
  expect(fit.warnings).toEqual([expect.stringMatching(/^a\.csv: left out 20 samples from 10 mm/)]);
  expect((await fitValues((r) => 1000 * r)).warnings.join()).toMatch(/the fit is poor/);
  await expect(fitValues(() => 0)).rejects.toThrow(/a\.csv: a fit needs 4 positive values/);
});
