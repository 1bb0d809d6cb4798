import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { grey } from '../../core/optics/rgb';
import { fitProfile } from '../../core/profiles/fit';
import { modelFitter, referenceFitter } from '../../core/profiles/fitters';
import { seededRandom } from '../../core/random';
import { areaBetween } from '../../core/transport/radial-bins';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { nonEmpty, SLOW, testCases } from '../support/cases';
import { fixture, hasShared, parseContent, readJson, shared } from '../support/files';
import { expectBestMinimum, profileOf, randomCase } from '../support/fits';
import { mcoText } from '../support/mcml';
import { dipole } from '../support/optics';
import { expectAgreement, expectChiSquare, expectRatio } from '../support/statistics';
import { ringMean, trace } from '../support/transport';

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
const dipoleOf = ({ sigmaA, sigmaS }, { g, ior }) =>
  dipole({ sigmaA: [sigmaA], sigmaS: [sigmaS], g, ior }, 0);
const dipoleAt = (sigmaA, sigmaS) => dipoleOf({ sigmaA, sigmaS }, BOUNDARY).at;
const dipoleFitter = (boundary) =>
  modelFitter(
    async (media, radii) => media.map((medium) => radii.map(dipoleOf(medium, boundary).at)),
    boundary,
  );
const fitter = dipoleFitter(BOUNDARY);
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

const fitWith = (chosen) => (profile, boundary) => fitProfile(profile, boundary, chosen);

const DIPOLE_SEEDS = [
  { first: 0, count: 24 },
  { first: 24, count: 100 },
];
testCases(DIPOLE_SEEDS, ({ first }) => first === 0)(
  'the dipole finds the best minimum in $count random media, from points and from bin means',
  async ({ first, count }) => {
    let open = 0;
    for (let seed = first; seed < first + count; seed++) {
      const each = randomCase(seed, 1e-3);
      const { at, within } = dipoleOf(each.medium, each.medium);
      const values = each.rings.map((ring) => {
        const [inner, outer] = [ring * each.width, (ring + 1) * each.width];
        return seed % 2
          ? at((inner + outer) / 2)
          : (within(outer) - within(inner)) / areaBetween(inner, outer);
      });
      open += await expectBestMinimum(each, values, values, fitWith(dipoleFitter(each.medium)));
    }
    expect(open).toBeLessThan(0.15 * count);
  },
);

async function tracedRings({ medium, width, count, rings }, photons, seed) {
  const tally = await trace(tracer, [medium], photons, { seed, bins: { width, count } });
  return rings.map((ring) => ringMean(tally, { side: 'reflectance' }, ring).value);
}

const FROM_THE_THIRD_RING = {
  seed: 'none',
  medium: { sigmaA: 0.05, sigmaS: 1, g: 0, ior: 2 },
  count: 40,
  width: 0.3,
  rings: Array.from({ length: 38 }, (_, k) => k + 2),
  errors: Array.from({ length: 38 }, () => 0),
};
testCases(
  [FROM_THE_THIRD_RING, ...[1, 2, 3, 4].map((seed) => randomCase(seed, 0.02))],
  (_, index) => index === 0,
)('the reference finds the best minimum for the seed $seed', async (each) => {
  const [values, exact] = [await tracedRings(each, 1e5, 2), await tracedRings(each, 2e5, 3)];
  const chosen = referenceFitter({ ...each.medium, tracer, photons: 3e5, seed: 1 });
  expect(await expectBestMinimum(each, values, exact, fitWith(chosen))).toBe(false);
});

testCases([1, 2, 3], () => false)(
  'the reference recovers a bright, dense medium, with the seed %d',
  async (seed) => {
    const medium = { sigmaA: 0.001, sigmaS: 10, g: 0, ior: 1.5 };
    const rings = Array.from({ length: 39 }, (_, k) => k + 1);
    const values = await tracedRings({ medium, width: 0.2, count: 40, rings }, 1e5, 5);
    const profile = profileOf(
      rings.map((ring) => 0.2 * (ring + 0.5)),
      values,
    );
    const fit = await fitProfile(profile, medium, referenceFitter({ ...medium, tracer, photons: 2e5, seed }));
    expectAgreement({ value: fit.sigmaS[0], error: fit.sigmaSError[0] }, 10, 0, { maxRelativeError: 0.04 });
  },
);

test('point samples of a wrong scale, which pass for bin means, give a warning with their own answer', async () => {
  const radii = Array.from({ length: 10 }, (_, k) => k + 0.5);
  const values = radii.map((r) => 1.15 * dipoleAt(0.006, 0.9)(r));
  const { warnings } = await fitProfile(profileOf(radii, values), BOUNDARY, fitter);
  expect(warnings).toEqual([expect.stringMatching(/as point samples they give σa 0\.002\d* and σs 1\.0\d/)]);
});

test('a second minimum that fits as well is named', async () => {
  // Far from the beam, r²·Rd falls as σs rises, so a dense medium passes through the same few samples as a clear one.
  const boundary = { g: 0, ior: 2 };
  const { at } = dipoleOf({ sigmaA: 0.05, sigmaS: 0.6 }, boundary);
  const radii = [2, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7];
  const values = radii.map((r, k) => at(r) * (k % 2 ? 1.01 : 0.99));
  const fit = await fitProfile(profileOf(radii, values), boundary, dipoleFitter(boundary));
  expectRatio([fit.sigmaA[0], fit.sigmaS[0]], [0.05, 0.6], 0.05);
  expect(fit.warnings).toEqual([expect.stringMatching(/σa 0\.01\d* and σs 5\.\d+ \/mm fit about as well/)]);
});

test('a model that is NaN or 0 for most media is fitted', async () => {
  const isNear = ({ sigmaA, sigmaS }) => sigmaA < sigmaS && sigmaS < 3;
  const model = async (media, radii) =>
    media.map((medium) =>
      radii.map(isNear(medium) ? dipoleOf(medium, BOUNDARY).at : (r) => (r < 5 ? NaN : 0)),
    );
  const radii = radius.slice(1);
  const fit = await fitProfile(
    profileOf(radii, radii.map(dipoleAt(0.1, 2.5))),
    BOUNDARY,
    modelFitter(model, BOUNDARY),
  );
  expectRatio([fit.sigmaA[0], fit.sigmaS[0]], [0.1, 2.5], 1e-4);
});
