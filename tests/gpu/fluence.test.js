import { afterAll, describe, expect, test } from 'vitest';
import { sumOf } from '../../core/numbers';
import { absorbedIn, exitAnglesOf, fluenceIn, powerInAngles } from '../../core/transport/estimates';
import { cellCount, cellVolume } from '../../core/transport/fluence';
import { powerInParts, SIDES } from '../../core/transport/tally';
import { gpuBatchSteps } from '../../core/transport/tracer';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { SLOW, slowUnless, testCases } from '../support/cases';
import { fixture, readJson } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { fresnel } from '../support/optics';
import { expectAgreement, expectChiSquare } from '../support/statistics';
import { trace } from '../support/transport';

const gpu = setUpGpu();
const cpu = new CpuTracer();
afterAll(() => cpu.dispose());

const gridOf = ([radialWidth, radialCount], [depthWidth, depthCount], minScatterings = 0) => ({
  radius: { width: radialWidth, count: radialCount },
  depth: { width: depthWidth, count: depthCount },
  minScatterings,
});

/** A row of a grid that has one ring, as the fluence's integral over the plane. */
function fluenceOverPlane(parts, grid, row) {
  const { value, error } = fluenceIn(parts, row);
  const area = cellVolume(grid, row) / grid.depth.width;
  return { value: value * area, error: error * area };
}

/** Only Russian roulette unbalances a photon, so the sum's error is far below that of each part. */
function expectBalance(parts) {
  const estimates = [absorbedIn(parts), ...SIDES.map((side) => powerInParts(parts, { side }))];
  const error = Math.max(...estimates.map((each) => each.error));
  expect(Math.abs(sumOf(estimates.map(({ value }) => value)) - 1)).toBeLessThan(error + 1e-6);
}

// The GPU scores one cell for each photon, so its errors are larger.
describe.each([
  ['CPU', cpu, { photons: 1e6, maxRelativeError: 0.05 }],
  [
    'GPU',
    { slots: 1, batchSteps: gpuBatchSteps('llvmpipe'), trace: (batch) => gpu.run('trace', batch) },
    { photons: 300_000, maxRelativeError: 0.12 },
  ],
])('on the %s', (backend, tracer, { photons, maxRelativeError }) => {
  const partsOf = async (layers, count, extras, options) => [
    { weight: 1, tally: await trace(tracer, layers, count, { extras, ...options }) },
  ];

  testCases(
    readJson(fixture('fluence-mcml.json')).cases,
    ({ name }) => name === (backend === 'CPU' ? 'three-layers' : 'slab'),
  )(
    'fluence, absorption and exit angles agree with MCML, and the light adds up to 1: $name',
    async (mcml) => {
      const grid = { ...mcml.grid, minScatterings: 0 };
      const parts = await partsOf(mcml.layers, photons, { fluence: grid, angleBins: 9 });
      for (const results of [mcml, mcml.withSplitMix]) {
        const deviations = [];
        const compare = (estimate, key, at, ceiling) => {
          const [expected, error] = [results[key][at], results[`${key}Error`][at]];
          expectAgreement(estimate, expected, error, { label: `${key} ${at}`, maxError: ceiling * expected });
          if (expected > 0) deviations.push((estimate.value - expected) / Math.hypot(estimate.error, error));
        };
        for (let cell = 0; cell < cellCount(grid); cell++)
          compare(fluenceIn(parts, cell), 'fluence', cell, maxRelativeError);
        for (const layer of mcml.layers.keys()) compare(absorbedIn(parts, layer), 'absorbed', layer, 0.01);
        for (const side of SIDES)
          for (let bin = 0; bin < 9; bin++) compare(powerInAngles(parts, { side }, bin), side, bin, 0.05);
        // A small bias in every bin would pass the tests above.
        expect(Math.sqrt(sumOf(deviations.map((each) => each ** 2)) / deviations.length)).toBeLessThan(1.6);
      }
      expectBalance(parts);
    },
  );

  test('an oblique beam follows Snell, Fresnel and Beer through glass and an absorber', async () => {
    const layers = [
      { ior: 1.5, sigmaA: 0, sigmaS: 0, thickness: 1 },
      { ior: 1.5, sigmaA: 0.4, sigmaS: 0, thickness: 2 },
    ];
    const grid = gridOf([100, 1], [1, 4]);
    const parts = await partsOf(layers, 150_000, { fluence: grid, angleBins: 9 }, { theta: 55, below: 1.5 });
    const cosine = Math.sqrt(1 - (Math.sin((55 * Math.PI) / 180) / 1.5) ** 2);
    const passed = (depth) => Math.exp((-0.4 * depth) / cosine);
    for (const [row, expected] of [
      1 / cosine,
      (1 - passed(1)) / 0.4,
      (passed(1) - passed(2)) / 0.4,
    ].entries())
      expect(Math.abs(fluenceOverPlane(parts, grid, row).value - expected)).toBeLessThan(
        4 * fluenceOverPlane(parts, grid, row).error + 1e-5,
      );
    expect(fluenceIn(parts, 3).value).toBe(0);
    expect(absorbedIn(parts, 0).value).toBe(0);
    expectAgreement(absorbedIn(parts, 1), 1 - passed(2));
    // The beam leaves at 33.1°.
    expectAgreement(powerInAngles(parts, { side: 'transmittance', orders: ['unscattered'] }, 3), passed(2));
    expectBalance(parts);
  });

  test('a beam has its fluence in a clear half-space, unless only multiple scattering counts', async () => {
    const [clear, grid] = [[{ sigmaA: 0, sigmaS: 0 }], gridOf([1, 1], [2, 2])];
    expectAgreement(fluenceOverPlane(await partsOf(clear, 50_000, { fluence: grid }), grid, 1), 1);
    expect(fluenceIn(await partsOf(clear, 100, { fluence: { ...grid, minScatterings: 2 } }), 0).value).toBe(
      0,
    );
  });

  test('multiple scattering alone lacks the track length of the first two free paths', SLOW, async () => {
    const [layers, albedo] = [[{ sigmaA: 0.5, sigmaS: 0.5 }], 0.5];
    const grid = gridOf([100, 1], [100, 1], 2);
    const parts = await partsOf(layers, 200_000, { fluence: grid });
    const { value, error } = fluenceOverPlane(parts, grid, 0);
    // A photon that has scattered once leaves before its next collision with the probability (1 − ln 2)/2.
    const firstTwo = 1 + albedo * (1 - (1 - Math.LN2) / 2);
    const absorbed = absorbedIn(parts);
    expectAgreement(
      { value: 100 * value, error: 100 * error },
      absorbed.value / 0.5 - firstTwo,
      absorbed.error / 0.5,
    );
  });

  test('without absorption the run ends, and deep fluence is that of the Milne problem', SLOW, async () => {
    // The slab leaves room to walk on spheres below the grid. The fluence falls linearly to its extrapolated bottom.
    const [thickness, grid] = [70, gridOf([1e4, 1], [8, 2])];
    const parts = await partsOf([{ sigmaA: 0, sigmaS: 1, thickness }], photons / 6, { fluence: grid });
    const flux = 2.90781 / Math.sqrt(3) / (thickness + 2 * 0.710446);
    const expected = 3 * flux * (thickness + 0.710446 - 12);
    expectAgreement(fluenceOverPlane(parts, grid, 1), expected, 0, { maxRelativeError: 0.03 });
    const endless = await partsOf([{ sigmaA: 0, sigmaS: 1 }], 2000, { fluence: gridOf([10, 3], [10, 3]) });
    expect([absorbedIn(endless).value, powerInParts(endless, { side: 'reflectance' }).value]).toEqual([0, 1]);
  });

  test('walk-on-spheres steps absorb their share', SLOW, async () => {
    const parts = await partsOf([{ sigmaA: 1e-4, sigmaS: 1 }], photons / 6, {
      fluence: gridOf([5, 1], [5, 1]),
    });
    // Chandrasekhar: the half-space absorbs H(1) √(1 − α), and H(1) is 2.85822 at this albedo.
    expectAgreement(absorbedIn(parts), 2.85822 * Math.sqrt(1e-4 / 1.0001), 0, { maxRelativeError: 0.03 });
    expectBalance(parts);
  });

  test('the errors of fluence match the scatter between seeds', SLOW, async () => {
    const [seeds, grid] = [24, gridOf([1, 2], [1, 2])];
    const runs = [];
    for (let seed = 0; seed < seeds; seed++)
      runs.push(await partsOf([{ ior: 1.3, sigmaA: 0.2, sigmaS: 2 }], 4000, { fluence: grid }, { seed }));
    for (const estimateOf of [
      (parts) => fluenceIn(parts, 0),
      (parts) => fluenceIn(parts, 3),
      (parts) => absorbedIn(parts),
    ]) {
      const estimates = runs.map(estimateOf);
      const mean = sumOf(estimates.map(({ value }) => value)) / seeds;
      const variance = sumOf(estimates.map(({ error }) => error ** 2)) / seeds;
      expectChiSquare(sumOf(estimates.map(({ value }) => (value - mean) ** 2)) / variance, seeds - 1);
    }
  });

  test(
    'exit angles leave the profile as it is, and their cosine has the same total',
    slowUnless(backend === 'CPU'),
    async () => {
      const layers = [{ ior: 1.4, sigmaA: 0.1, sigmaS: 1, thickness: 2 }];
      const parts = await partsOf(layers, 20_000, { angleBins: 90 });
      expect(parts[0].tally.cells).toEqual((await trace(tracer, layers, 20_000)).cells);

      const { intensities, cosine, total } = exitAnglesOf(parts, { side: 'transmittance' }, 1.4);
      expect(total).toBeCloseTo(
        powerInParts(parts, { side: 'transmittance', orders: ['single', 'multiple'] }).value,
        9,
      );
      const angles = cosine.map((_, bin) => ((bin + 0.5) * Math.PI) / 180);
      const integral = (values) =>
        sumOf(values.map((value, bin) => (value * Math.sin(angles[bin]) * Math.PI ** 2) / 90));
      expect(integral(cosine) / total).toBeCloseTo(1, 4);
      expect(integral(intensities.map(({ value }) => value)) / total).toBeCloseTo(1, 4);
      const shape = (bin) => (1 - fresnel(Math.cos(angles[bin]), 1.4)) * Math.cos(angles[bin]);
      expect(cosine[75] / cosine[10] / (shape(75) / shape(10))).toBeCloseTo(1, 2);
    },
  );
});
