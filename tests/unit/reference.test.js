import { afterAll, expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { RadialProfile } from '../../core/optics/profile';
import { referenceTable } from '../../core/profiles/tables';
import { inAir } from '../../core/transport/medium';
import { binAt, FINE_BIN_EDGES } from '../../core/transport/radial-bins';
import { Reference } from '../../core/transport/reference';
import { addExits, emptyTally, mergeTallies, powerIn } from '../../core/transport/tally';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { SLOW } from '../support/cases';
import { fixture, readJson } from '../support/files';
import { expectAgreement } from '../support/statistics';
import { layerOf, ringMean, trace } from '../support/transport';

const tracer = new CpuTracer();
afterAll(() => tracer.dispose());

const REFLECTED = { side: 'reflectance' };
const skin = readJson(fixture('pencil-mcml.json')).cases.find(({ name }) => name === 'skin1-red');
const BINS = { width: skin.binWidth, count: 40 };

async function finish(reference, photons) {
  for await (const _ of reference.refine(tracer, photons));
}

test.each([
  ['less absorbing', { sigmaA: 0.005, sigmaS: 1.5 }],
  ['more absorbing', { sigmaA: 0.02, sigmaS: 0.37 }],
])('paths of a %s medium, reweighted, give the right curve before any new photon', async (_, from) => {
  const reference = new Reference({ seed: 1, bins: BINS, storedExits: Infinity });
  reference.setMedium(inAir([layerOf({ ior: 1.3, ...from })]), 0);
  await finish(reference, 400_000);
  reference.setMedium(inAir(skin.layers.map(layerOf)), 0);
  expect([reference.photons, reference.isReweighted]).toEqual([0, true]);
  for (const [ring, value] of skin.reflectance.entries())
    expectAgreement(ringMean(reference.tallies[0], REFLECTED, ring), value, skin.reflectanceError[ring], {
      label: `ring ${ring}`,
      // The outer bins hold only a few hundred paths, so their error may reach 6%.
      maxRelativeError: 0.06,
    });

  await finish(reference, 50_000);
  expect(reference.isReweighted).toBe(false);
  expect(reference.tallies[0]).toEqual(await trace(tracer, skin.layers, 50_000, { bins: BINS }));
});

test('a channel that has not changed keeps its photons, and a new g starts over', async () => {
  const material = { ...presetMaterial('skin1'), thickness: null };
  const reference = new Reference({ seed: 1, bins: BINS, storedExits: 1000 });
  reference.setMedium(inAir([material]), 0);
  await finish(reference, 10_000);
  const before = reference.tallies;
  reference.setMedium(inAir([{ ...material, sigmaA: [0.05, ...material.sigmaA.slice(1)] }]), 0);
  expect(reference.tallies.map((tally, c) => tally === before[c])).toEqual([false, true, true]);
  reference.setMedium(inAir([{ ...material, g: 0.5 }]), 0);
  expect(reference.tallies.map(({ photons }) => photons)).toEqual([0, 0, 0]);
});

test('the number of threads changes nothing', async () => {
  const [one, three] = [new CpuTracer(1), new CpuTracer(3)];
  const tally = await trace(three, skin.layers, 400_000, { bins: BINS });
  expectAgreement(powerIn(tally, REFLECTED), skin.totalReflectance, skin.totalReflectanceError);
  expect(tally).toEqual(await trace(one, skin.layers, 400_000, { bins: BINS }));
  for (const each of [one, three]) each.dispose();
});

test('a beam that cannot enter is refused', async () => {
  await expect(trace(tracer, [{ ior: 0.5, sigmaA: 1, sigmaS: 1 }], 1, { theta: 40 })).rejects.toThrow(
    /no light enters .* below 30°/,
  );
});

test('a tally keeps its value and its error over 10⁹ photons', () => {
  const batch = emptyTally({ width: 1, count: 1 }, 100_000);
  addExits(batch, [Float32Array.from({ length: 4 * 50_000 }, (_, at) => (at % 4 === 2 ? 0.1 : 0))]);
  let tally = batch;
  while (tally.photons < 1e9) tally = mergeTallies(tally, batch);
  const { value, error } = powerIn(tally, REFLECTED);
  expect(value / (Math.fround(0.1) / 2)).toBeCloseTo(1, 10);
  expect(error / (Math.fround(0.1) / 2 / Math.sqrt(1e9))).toBeCloseTo(1, 8);
});

test('every radius falls between the edges of its fine bin', () => {
  for (let radius = 1e-7; radius < 2e5; radius *= 1.013) {
    const ring = binAt('fine', radius * radius);
    expect([FINE_BIN_EDGES[ring] <= radius * (1 + 1e-7), radius < FINE_BIN_EDGES[ring + 1]]).toEqual([
      true,
      true,
    ]);
  }
});

test('the table that the cloud renders with keeps the energy and the shape of the tally', SLOW, async () => {
  const tally = await trace(tracer, skin.layers, 2e6, { bins: 'fine' });
  const profile = RadialProfile.ofTable(referenceTable([tally, tally, tally], REFLECTED));
  expect(profile.total()[0] / powerIn(tally, REFLECTED).value).toBeCloseTo(1, 5);
  // The table merges bins until the error of each is 2%.
  for (const ring of [3, 10, 20])
    expectAgreement(
      { value: profile.at((ring + 0.5) * 0.4, 0), error: 0.02 * skin.reflectance[ring] },
      skin.reflectance[ring],
      0,
      { maxRelativeError: 0.02 },
    );
});

test('walk-on-spheres steps change nothing as g nears −1', SLOW, async () => {
  // The first absorption is just low enough for walk-on-spheres steps, and the second is not.
  const far = async (sigmaA) =>
    powerIn(
      await trace(tracer, [{ sigmaA, sigmaS: 1, g: -0.999 }], 300_000, { bins: { width: 15, count: 2 } }),
      REFLECTED,
      1,
      2,
    );
  const [jumping, walking] = [await far(0.000_599), await far(0.000_601)];
  // Only about 1,200 photons reach this bin, so the error may reach 4%.
  expectAgreement(jumping, walking.value, walking.error, { maxRelativeError: 0.04 });
});

test('a channel that leaves a grey material gets random numbers of its own', async () => {
  const reference = new Reference({ seed: 1, bins: BINS, storedExits: 0 });
  const layer = layerOf({ sigmaA: 0.1, sigmaS: 1 });
  const streams = new Set();
  const recording = {
    slots: 1,
    batchSteps: tracer.batchSteps,
    trace: (batch) => (streams.add(batch.stream), tracer.trace(batch)),
  };
  reference.setMedium(inAir([layer]), 0);
  reference.setMedium(inAir([{ ...layer, sigmaA: [0.2, 0.1, 0.1] }]), 0);
  for await (const _ of reference.refine(recording, 100));
  expect(streams.size).toBe(2);
});
