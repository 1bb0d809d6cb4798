import { afterAll, describe, expect, test } from 'vitest';
import { grey } from '../../core/optics/rgb';
import { seededRandom } from '../../core/random';
import { areaBetween } from '../../core/transport/radial-bins';
import { powerIn } from '../../core/transport/tally';
import { gpuBatchSteps } from '../../core/transport/tracer';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { SLOW, testCases } from '../support/cases';
import { fixture, readJson } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { bundledModel } from '../support/models';
import { fresnel } from '../support/optics';
import { expectAgreement, expectChiSquare } from '../support/statistics';
import { plainWalk, ringMean, successiveOrders, trace } from '../support/transport';

const gpu = setUpGpu();
const cpu = new CpuTracer();
afterAll(() => cpu.dispose());

const [REFLECTED, TRANSMITTED] = [{ side: 'reflectance' }, { side: 'transmittance' }];
/** Chandrasekhar's H(1) for isotropic scattering with no absorption, over √3: a beam acts as a source this deep. */
const SOURCE_DEPTH = 2.90781 / Math.sqrt(3);

/** Checks one radial bin. Its error may be `maxRelativeError`, or `maxPowerError` if few photons reach it. */
function expectRing(tally, selection, ring, [expected, expectedError], { maxRelativeError, maxPowerError }) {
  const area = areaBetween(ring * tally.bins.width, (ring + 1) * tally.bins.width);
  expectAgreement(ringMean(tally, selection, ring), expected, expectedError, {
    label: `${selection.side} ${ring}`,
    maxError: Math.max(maxRelativeError * expected, maxPowerError / area),
  });
}

// A GPU in software is far slower than the CPU, so it gets fewer photons, and wider errors.
describe.each([
  ['CPU', cpu, 1],
  [
    'GPU',
    { slots: 1, batchSteps: gpuBatchSteps('llvmpipe'), trace: (batch) => gpu.run('trace', batch) },
    0.1,
  ],
])('the reference on the %s', (_, tracer, effort) => {
  /** The error ceiling for results that only about 1% of the photons reach. Their error is 1% to 1.3% on the CPU. */
  const RARE = { maxRelativeError: 0.015 / Math.sqrt(effort) };

  test('ends, even where rounding traps a grazing photon in glass', async () => {
    const tally = await trace(tracer, [{ ior: 1.4, sigmaA: 0, sigmaS: 0, thickness: 1 }], 100, {
      theta: 89.99,
    });
    expect(tally.photons).toBe(100);
  });

  testCases(readJson(fixture('pencil-mcml.json')).cases, ({ name }) => name === 'glossy-slab')(
    'agrees with MCML in every radial bin: $name',
    async (mcml) => {
      // With more photons, ketchup's total would be more accurate here than in the fixture, as the next test shows.
      const photons = effort * Math.min(mcml.photons, 4e6);
      const tally = await trace(tracer, mcml.layers, photons, {
        bins: { width: mcml.binWidth, count: 40 },
      });
      expectAgreement(powerIn(tally, REFLECTED), mcml.totalReflectance, mcml.totalReflectanceError, {
        label: 'reflectance',
      });
      expectAgreement(
        powerIn(tally, TRANSMITTED),
        mcml.totalTransmittance,
        mcml.totalTransmittanceError,
        // For a half-space this ceiling is 0, since it transmits exactly nothing.
        { label: 'transmittance', maxError: 0.01 * mcml.totalTransmittance },
      );
      const totals = { reflectance: mcml.totalReflectance, transmittance: mcml.totalTransmittance };
      for (const [side, total] of Object.entries(totals).filter(([, each]) => each > 0)) {
        const ceilings = { maxRelativeError: 0.06 / Math.sqrt(effort), maxPowerError: 0.001 * total };
        for (let ring = 0; ring < 40; ring++)
          expectRing(tally, { side }, ring, [mcml[side][ring], mcml[`${side}Error`][ring]], ceilings);
      }
    },
  );

  test('agrees with the sum over orders of scattering for ketchup', SLOW, async () => {
    const tally = await trace(tracer, [{ ior: 1.3, sigmaA: 0.97, sigmaS: 0.07 }], effort * 2e7);
    expectAgreement(powerIn(tally, REFLECTED), successiveOrders(0.07 / 1.04, 1.3));
  });

  testCases(
    readJson(fixture('pencil-totals.json')).cases,
    ({ sigmaA, theta }) => sigmaA === 0.5 && theta > 0,
  )('agrees with $source: σa $sigmaA, g $g, θ $theta', async (exact) => {
    const tally = await trace(tracer, [exact], effort * 500_000, { theta: exact.theta });
    expectAgreement(powerIn(tally, REFLECTED), exact.totalReflectance);
  });

  test.each([
    [
      'a lower index inside',
      [{ ior: 0.75, sigmaA: 0.2, sigmaS: 1, g: -0.5, thickness: null }],
      { theta: 35 },
    ],
    [
      'glass, tissue, an air gap and a slab, in water',
      [
        { ior: 1.5, sigmaA: 0, sigmaS: 0, g: 0, thickness: 0.3 },
        { ior: 1.35, sigmaA: 0.1, sigmaS: 2, g: 0.6, thickness: 0.5 },
        { ior: 1, sigmaA: 0.05, sigmaS: 0, g: 0, thickness: 0.2 },
        { ior: 1.7, sigmaA: 0.3, sigmaS: 1, g: -0.3, thickness: 0.6 },
      ],
      { theta: 40, above: 1.33, below: 1.2 },
    ],
  ])('agrees with a plain walk by side, order, sector and radial bin: %s', SLOW, async (__, layers, beam) => {
    const photons = 200_000;
    const exits = plainWalk(layers, photons, seededRandom(7), beam);
    const tally = await trace(tracer, layers, effort * 1e6, { ...beam, bins: { width: 0.7, count: 2 } });
    const wedge = ({ x, y }) => Math.abs(Math.atan2(y, Math.abs(x))) < Math.PI / 12;
    const compare = (selection, keep, from, to) => {
      const share = exits.filter((exit) => exit.side === selection.side && keep(exit)).length / photons;
      expectAgreement(
        powerIn(tally, selection, from, to),
        share,
        Math.sqrt((share * (1 - share)) / photons),
        // Counting the photons of both walks gives at most √3 times the plain walk's own error.
        { label: JSON.stringify([selection, from]), maxError: 2 * Math.sqrt(share / photons) },
      );
    };
    for (const side of ['reflectance', 'transmittance']) {
      for (const [k, order] of ['unscattered', 'single', 'multiple'].entries())
        compare({ side, orders: [order] }, (exit) => Math.min(exit.order, 2) === k);
      compare({ side, sector: 'towardsLight' }, (exit) => wedge(exit) && exit.x > 0);
      compare({ side, sector: 'awayFromLight' }, (exit) => wedge(exit) && exit.x < 0);
      for (const ring of [0, 1, 2])
        compare(
          { side },
          ({ x, y }) => Math.min(Math.floor(Math.hypot(x, y) / 0.7), 2) === ring,
          ring,
          ring + 1,
        );
    }
  });

  test('returns all light when nothing is absorbed, with the 1/r³ tail of diffusion', SLOW, async () => {
    const tally = await trace(tracer, [{ sigmaA: 0, sigmaS: 1 }], effort * 1e6, {
      bins: { width: 300, count: 1 },
    });
    expect(powerIn(tally, REFLECTED).value).toBe(1);
    expectAgreement(powerIn(tally, REFLECTED, 1, 2), SOURCE_DEPTH / 300, 0, RARE);
  });

  test('transmits through a thick, lossless slab as the Milne problem says', SLOW, async () => {
    const tally = await trace(tracer, [{ sigmaA: 0, sigmaS: 1, thickness: 120 }], effort * 1e6);
    expectAgreement(powerIn(tally, TRANSMITTED), SOURCE_DEPTH / (120 + 2 * 0.710446), 0, RARE);
  });

  test('takes unbiased walk-on-spheres steps under anisotropic scattering', SLOW, async () => {
    // Transmittance times extrapolated thickness is constant. The thinner slab has no room for walk-on-spheres steps.
    const product = async (reduced) => {
      const { value, error } = powerIn(
        await trace(tracer, [{ sigmaA: 0, sigmaS: 2, g: 0.5, thickness: reduced }], effort * 500_000),
        TRANSMITTED,
      );
      return { value: value * (reduced + 2 * 0.7127), error: error * (reduced + 2 * 0.7127) };
    };
    const [thin, thick] = [await product(15), await product(90)];
    expectAgreement(thick, thin.value, thin.error, RARE);
  });

  test('follows Beer and Fresnel where nothing scatters', async () => {
    const [pass, bounce] = [Math.exp(-0.5), fresnel(1, 2)];
    const slab = await trace(tracer, [{ ior: 2, sigmaA: 0.5, sigmaS: 0, thickness: 1 }], 200_000);
    const through = (pass * (1 - bounce)) / (1 - (pass * bounce) ** 2);
    expectAgreement(powerIn(slab, { ...TRANSMITTED, orders: ['unscattered'] }, 0, 1), through);
    // Only 4% of the photons are reflected, so the error may reach 1.5%.
    expectAgreement(powerIn(slab, REFLECTED), through * pass * bounce, 0, { maxRelativeError: 0.015 });
    for (const sigmaA of [0, 1])
      expect(powerIn(await trace(tracer, [{ sigmaA, sigmaS: 0 }], 1000), REFLECTED)).toEqual({
        value: 0,
        error: 0,
      });
  });

  test.each([
    [0, 1.3],
    [0.8, 1.5],
    [-0.6, 0.8],
  ])('has the single scattering of single-scattering.bssrdf, for g %d and η %d', SLOW, async (g, ior) => {
    const tally = await trace(tracer, [{ ior, sigmaA: 0.5, sigmaS: 1, g }], 2e6, {
      bins: { width: 0.15, count: 8 },
    });
    const instance = {
      model: bundledModel('single-scattering'),
      material: { ior, g, sigmaA: grey(0.5), sigmaS: grey(1) },
      parameters: {},
    };
    const single = { ...REFLECTED, orders: ['single'] };
    const [total] = await gpu.run('total', { instance, theta: 0 });
    // With g = 0.8, only one photon in 400 comes back after one scattering.
    expectAgreement(powerIn(tally, single), total, 0, { maxRelativeError: 0.015 });
    for (let ring = 0; ring < 8; ring++) {
      const radii = Array.from({ length: 50 }, (__, k) => 0.15 * (ring + (k + 0.5) / 50));
      const values = await gpu.run('evaluate', { instance, radii });
      const expected = radii.reduce((sum, r, k) => sum + r * values[k][0], 0) / (50 * 0.15 * (ring + 0.5));
      expectRing(tally, single, ring, [expected, 0], {
        maxRelativeError: 0.06,
        maxPowerError: 0.002 * total,
      });
    }
  });

  test.each([
    [{ ior: 1.3, sigmaA: 0.032, sigmaS: 0.74 }],
    [{ ior: 1.4, sigmaA: 0.3, sigmaS: 3, g: 0.7, thickness: 2 }],
  ])('reports errors that match the scatter between seeds: %j', SLOW, async (layer) => {
    const [seeds, count] = [30, 10];
    const tallies = [];
    for (let seed = 0; seed < seeds; seed++)
      tallies.push(await trace(tracer, [layer], 16_000, { seed, bins: { width: 0.5, count } }));
    const statisticOf = (estimates) => {
      const average = estimates.reduce((sum, { value }) => sum + value, 0) / seeds;
      return (
        (seeds * estimates.reduce((sum, { value }) => sum + (value - average) ** 2, 0)) /
        estimates.reduce((sum, { error }) => sum + error ** 2, 0)
      );
    };
    const bins = Array.from({ length: count }, (__, ring) =>
      statisticOf(tallies.map((tally) => ringMean(tally, REFLECTED, ring))),
    );
    expectChiSquare(
      bins.reduce((sum, each) => sum + each),
      count * (seeds - 1),
    );
    expectChiSquare(statisticOf(tallies.map((tally) => powerIn(tally, REFLECTED))), seeds - 1);
  });

  test('gives the same result for the same seed', async () => {
    const run = (seed) => trace(tracer, [{ ior: 1.4, sigmaA: 0.1, sigmaS: 2, g: 0.5 }], 20_000, { seed });
    expect(await run(5)).toEqual(await run(5));
    expect(await run(5)).not.toEqual(await run(6));
  });
});
