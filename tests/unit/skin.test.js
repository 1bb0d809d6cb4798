import { afterAll, expect, test } from 'vitest';
import { halfSpaceAppearance } from '../../core/optics/half-space';
import { withoutSkin } from '../../core/optics/material';
import { RadialProfile } from '../../core/optics/profile';
import { channelMask, CHANNELS, LUMINANCE, rgb } from '../../core/optics/rgb';
import { colorOfSpectrum, WAVELENGTHS } from '../../core/optics/spectrum';
import { estimatorOfTallies } from '../../core/profiles/radial-estimator';
import { score } from '../../core/profiles/ranking';
import { referenceTable } from '../../core/profiles/tables';
import { parseSessionFile } from '../../core/session/session-file';
import { fitSkin } from '../../core/skin/fit';
import { slabOf } from '../../core/transport/medium';
import { Reference } from '../../core/transport/reference';
import { powerIn } from '../../core/transport/tally';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { isFirst, SLOW, testCases } from '../support/cases';
import { fixture, readJson } from '../support/files';
import { expectAgreement, expectChiSquare, expectRatio } from '../support/statistics';
import { ringMean } from '../support/transport';

const tracer = new CpuTracer();
afterAll(() => tracer.dispose());

const REFLECTED = { side: 'reflectance' };
const MCML = readJson(fixture('skin-mcml.json')).cases;

async function traced(medium, photons, { bins = 'fine', seed = 1 } = {}) {
  const reference = new Reference({ seed, bins, storedExits: 0 });
  reference.setMedium(medium, 0);
  for await (const _ of reference.refine(tracer, photons));
  expect(reference.photons).toBe(photons);
  return reference.tallies;
}

test('a flat spectrum is grey', () => {
  expectRatio(colorOfSpectrum(WAVELENGTHS.map(() => 0.4)), [0.4, 0.4, 0.4], 1e-12);
});

test.each(MCML)('the spectrum, colour and fitted medium of melanin $melanin agree with MCML', (mcml) => {
  const { spectrum, reflectance, material } = fitSkin(mcml);
  // MCML's 60,000 photons have at most the noise of counting them.
  for (const [index, value] of mcml.spectrum.entries())
    expectAgreement({ value, error: Math.sqrt((value * (1 - value)) / 60_000) }, spectrum[index], 0, {
      maxRelativeError: 0.025,
    });
  expectRatio(reflectance, mcml.total, 0.01);
  expectRatio(halfSpaceAppearance(material).reflectance, reflectance, 0.001);
});

testCases(MCML, isFirst)('the reference for melanin $melanin agrees with MCML', async (mcml) => {
  const { material, reflectance } = fitSkin(mcml);
  const tallies = await traced(slabOf(material), 500_000, { bins: { width: mcml.binWidth, count: 10 } });
  for (const c of CHANNELS) {
    const total = powerIn(tallies[c], REFLECTED);
    expectAgreement(total, reflectance[c]);
    expectRatio([total.value], [mcml.total[c]], 0.02);
    // Fainter rings are differences between wavelengths, and mostly noise in the table.
    const rings = [0, 1, 2].filter((ring) => mcml.reflectance[ring][c] > 0.003);
    expectRatio(
      rings.map((ring) => ringMean(tallies[c], REFLECTED, ring).value),
      rings.map((ring) => mcml.reflectance[ring][c]),
      0.04,
    );
  }
});

test('the errors of a spectral reference are those between seeds', SLOW, async () => {
  const { material, reflectance } = fitSkin(MCML[0]);
  const luminance = LUMINANCE.reduce((sum, weight, c) => sum + weight * reflectance[c], 0);
  let statistic = 0;
  for (let seed = 0; seed < 60; seed++) {
    const tallies = await traced(slabOf(material), 3000, { seed, bins: { width: 1, count: 1 } });
    const { value, error } = estimatorOfTallies(tallies, REFLECTED)(LUMINANCE);
    statistic += ((value - luminance) / error) ** 2;
  }
  expectChiSquare(statistic, 60);
});

testCases(
  [
    { melanin: 0.01, blood: 0.01, eumelanin: 0.7 },
    { melanin: 0.15, blood: 0.02, eumelanin: 0.7 },
    { melanin: 0, blood: 0.05, eumelanin: 0 },
  ],
  () => false,
)('no other scale fits melanin $melanin better, and the stated misfit is the traced one', async (skin) => {
  const { material, reflectance, profileError } = fitSkin(skin);
  const tallies = await traced(slabOf(material), 1_000_000);
  expectRatio(RadialProfile.ofTable(referenceTable(tallies, REFLECTED)).total(), reflectance, 0.01);
  const errorsAt = async (scale) => {
    const scaled = (key) => rgb((c) => scale * material[key][c]);
    const medium = slabOf({ ...withoutSkin(material), sigmaA: scaled('sigmaA'), sigmaS: scaled('sigmaS') });
    const fitted = estimatorOfTallies(await traced(medium, 1_000_000), REFLECTED);
    return rgb(
      (c) => score(fitted, estimatorOfTallies(tallies, REFLECTED), channelMask(c), false).profileError,
    );
  };
  const [wider, errors, narrower] = [await errorsAt(0.85), await errorsAt(1), await errorsAt(1.15)];
  for (const c of CHANNELS) {
    // Noise adds up to 0.02 to either figure.
    expect(Math.abs(errors[c] - profileError[c])).toBeLessThan(0.025);
    expect(errors[c]).toBeLessThan(Math.min(wider[c], narrower[c]));
  }
});

test('a slab of skin transmits, and one thinner than the epidermis has no blood', async () => {
  const through = async (blood, thickness) => {
    const medium = slabOf(fitSkin({ melanin: 0.01, blood, eumelanin: 0.7 }).material, thickness);
    const tallies = await traced(medium, 2000, { bins: { width: 1, count: 1 } });
    return powerIn(tallies[1], { side: 'transmittance' }).value;
  };
  expect(await through(0.1, 0.2)).toBe(await through(0, 0.2));
  expect(await through(0.1, 1)).toBeLessThan(0.5 * (await through(0, 1)));
});

test('a session may give a skin alone, and a faulty one is named', () => {
  const read = (material) => parseSessionFile({ bssrdfExplorer: 1, material }).material;
  const { material } = fitSkin({ melanin: 0.05, blood: 0.01, eumelanin: 0.7 });
  expect(read({ skin: { melanin: 0.05, blood: 0.01 } })).toEqual(material);
  expect(read({ ...fitSkin(MCML[0]).material, skin: material.skin })).toEqual(material);
  expect(() => read({ skin: { melanin: 2, blood: 0 } })).toThrow(/^material\.skin\.melanin: /);
  expect(() => read({ skin: null })).toThrow(/^material\.skin: /);
  expect(() => read(null)).toThrow(/^material: /);
});
