import { afterAll, expect, test } from 'vitest';
import { totalReflectance } from '../../core/optics/adding-doubling';
import { powerIn } from '../../core/transport/tally';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { isFirst, nonEmpty, testCases } from '../support/cases';
import { fixture, readJson } from '../support/files';
import { expectAgreement, expectRatio } from '../support/statistics';
import { successiveOrders, trace } from '../support/transport';

const tracer = new CpuTracer();
afterAll(() => tracer.dispose());

const reflectanceOf = (layers) =>
  totalReflectance({
    ior: layers[0].ior,
    layers: layers.map(({ sigmaA, sigmaS, g, thickness }) => ({
      albedo: sigmaS / (sigmaA + sigmaS),
      g,
      opticalThickness: (sigmaA + sigmaS) * (thickness ?? Infinity),
    })),
  });

test('adding-doubling agrees with the H-function and iadpython', () => {
  const cases = readJson(fixture('pencil-totals.json')).cases.filter(({ theta }) => theta === 0);
  expectRatio(
    cases.map((each) => reflectanceOf([each])),
    cases.map((each) => each.totalReflectance),
    0.001,
  );
});

test('adding-doubling agrees with MCML wherever only the top reflects', () => {
  const cases = readJson(fixture('pencil-mcml.json'))
    .cases // This entry is further off than its stated error allows (docs/validation.md). The next test has its medium.
    .filter(({ name }) => name !== 'ketchup-green')
    .filter(({ layers }) =>
      layers.every(({ ior }) => ior === (layers.at(-1).thickness === null ? layers[0].ior : 1)),
    );
  for (const { name, layers, totalReflectance: value, totalReflectanceError: error } of nonEmpty(cases))
    expectAgreement({ value, error }, reflectanceOf(layers), 0, { label: name });
});

test('adding-doubling agrees with the sum over orders of scattering for ketchup', () => {
  const ketchup = { sigmaA: 0.97, sigmaS: 0.07, g: 0, ior: 1.3 };
  expectRatio([reflectanceOf([ketchup])], [successiveOrders(0.07 / 1.04, 1.3)], 0.001);
});

test.each([0.6, 1, 1.4, 3])(
  'a half-space of index %s reflects from none of the light to all of it',
  (ior) => {
    for (const g of [-0.9, 0, 0.99]) {
      expect(reflectanceOf([{ sigmaA: 1, sigmaS: 0, g, ior }])).toBeCloseTo(0, 12);
      expect(reflectanceOf([{ sigmaA: 0, sigmaS: 1, g, ior }])).toBeCloseTo(1, 3);
    }
  },
);

testCases(
  [
    { sigmaA: 0.3, sigmaS: 1, g: -0.9, ior: 1.5 },
    { sigmaA: 0.01, sigmaS: 1, g: 0.99, ior: 1.33 },
    { sigmaA: 0.1, sigmaS: 1, g: 0.9, ior: 0.75 },
    { sigmaA: 0.02, sigmaS: 1, g: 0.6, ior: 2.4 },
  ],
  isFirst,
)('adding-doubling agrees with the reference at g = $g and an index of $ior', async (layer) => {
  const tally = await trace(tracer, [layer], 500_000);
  expectAgreement(powerIn(tally, { side: 'reflectance' }), reflectanceOf([layer]));
});
