import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { presetMaterial } from '../../core/optics/material';
import { isFirst, SLOW, testCases } from '../support/cases';
import { cli, cliJson, readPfm } from '../support/cli';
import { fixture, readJson, scratchFile, scratchFolder } from '../support/files';
import { layerFlags, mciText, mcoText } from '../support/mcml';
import { dipole, fresnel } from '../support/optics';
import { channelOf, mean } from '../support/pictures';
import { expectAgreement } from '../support/statistics';

const mcml = (name) => readJson(fixture('pencil-mcml.json')).cases.find((each) => each.name === name);

testCases(['cpu', 'gpu'], isFirst)(
  'profile gives models and the %s reference in the same radial bins',
  async (backend) => {
    const slab = mcml('glossy-slab');
    const flags = [
      '--reference',
      '--backend',
      backend,
      '--photons',
      '100k',
      '--bins',
      4,
      '--bin-width',
      slab.binWidth,
      ...layerFlags(slab),
    ];
    const { radius, curves, seconds } = await cliJson([
      'profile',
      '--model',
      'dipole',
      '--model',
      'multipole',
      '--set',
      'Thickness=2',
      '--preset',
      'skin1',
      ...flags,
    ]);
    expect([radius, Object.keys(curves), seconds > 0]).toEqual([
      [0.15, 0.45, 0.75, 1.05],
      ['dipole', 'multipole', 'reference'],
      true,
    ]);
    const exact = dipole(presetMaterial('skin1'), 2);
    expect([curves.dipole.value[1][2] / exact.at(0.45), curves.dipole.total[2] / exact.within(1e6)]).toEqual([
      expect.closeTo(1, 3),
      expect.closeTo(1, 3),
    ]);
    expect(curves.multipole.total[0]).toBeLessThan(0.9 * curves.dipole.total[0]);

    const {
      value,
      error,
      total,
      totalError,
      transmittance,
      transmittanceError,
      totalTransmittance,
      totalTransmittanceError,
    } = curves.reference;
    // A radial bin gets only a few thousand of the photons, so its error may reach 3%.
    const inRing = { maxRelativeError: 0.03 };
    expectAgreement(
      { value: value[2][0], error: error[2][0] },
      slab.reflectance[2],
      slab.reflectanceError[2],
      inRing,
    );
    expectAgreement(
      { value: transmittance[0][1], error: transmittanceError[0][1] },
      slab.transmittance[0],
      slab.transmittanceError[0],
      inRing,
    );
    expectAgreement(
      { value: total[2], error: totalError[2] },
      slab.totalReflectance,
      slab.totalReflectanceError,
    );
    expectAgreement(
      { value: totalTransmittance[2], error: totalTransmittanceError[2] },
      slab.totalTransmittance,
      slab.totalTransmittanceError,
    );
  },
);

test(
  'layers from an .mci are those of the flags, and single and multiple scattering add up',
  SLOW,
  async () => {
    const run = mcml('two-layers');
    const { curves } = await cliJson(['profile', '--photons', 20_000, ...layerFlags(run)]);
    expect(
      (await cliJson(['profile', '--photons', 20_000, '--layers', scratchFile('a.mci', mciText(run))]))
        .curves,
    ).toEqual(curves);
    const { total, totalError, single, multiple } = curves.reference;
    // Only about 5,500 photons are reflected, so the error may reach 1.5%.
    expectAgreement(
      { value: total[0], error: totalError[0] },
      run.totalReflectance,
      run.totalReflectanceError,
      { maxRelativeError: 0.015 },
    );
    // The small remainder is unscattered light that the inner boundary reflects.
    expect(total[0] - single.total[0] - multiple.total[0]).toBeCloseTo(0, 3);
    expect(
      (await cliJson(['profile', '--photons', 20_000, '--multiple-only', ...layerFlags(run)])).curves
        .reference.total,
    ).toEqual(multiple.total);
  },
);

test('a profile written as CSV is fitted back to its three channels', SLOW, async () => {
  const [csv, svg] = ['a.csv', 'a.svg'].map((name) => join(scratchFolder(), name));
  const model = ['--model', 'better-dipole', '--g', 0.5, '--ior', 1.4];
  await cliJson(['profile', ...model, '--preset', 'apple', '--radii', '0.2,0.5,1,2,4,8,16', '--out', csv]);
  const fit = await cliJson(['fit', csv, ...model]);
  const apple = presetMaterial('apple');
  for (const key of ['sigmaA', 'sigmaS'])
    expect(fit[key].map((value, c) => value / apple[key][c])).toEqual(
      [1, 1, 1].map((one) => expect.closeTo(one, 3)),
    );
  expect(fit).toMatchObject({
    g: 0.5,
    ior: 1.4,
    warnings: [],
    residual: [0, 0, 0].map((zero) => expect.closeTo(zero, 3)),
  });

  await cliJson(['profile', '--model', csv, '--reference', '--photons', 5000, '--out', svg]);
  expect(readFileSync(svg, 'utf8')).toMatch(/^<svg[^]*Radius \(mm\)[^]*>reference<[^]*<\/svg>\n$/);
});

test.each([
  ['the reference', () => ['--model', 'reference', ...layerFlags(mcml('skin1-red'))]],
  ['a measured profile', () => ['--model', scratchFile('a.mco', mcoText(mcml('skin1-red'))), '--ior', 1.3]],
])("the cloud renders with %s, and gives MCML's total", SLOW, async (_, flags) => {
  const out = join(scratchFolder(), 'a.pfm');
  await cliJson([
    'render',
    ...flags(),
    '--geometry',
    'sphere',
    '--environment',
    'white',
    '--scale',
    100,
    '--fov',
    4,
    '--size',
    '8x8',
    '--out',
    out,
  ]);
  expect(
    Math.abs(
      mean(channelOf(readPfm(out), 0)) / ((1 - fresnel(1, 1.3)) * mcml('skin1-red').totalReflectance) - 1,
    ),
  ).toBeLessThan(0.02);
});

test('info describes a profile, and says when it has had to assume the unit', async () => {
  const path = scratchFile('a.tsv', '1\t4\n2\t1\n');
  expect(await cliJson(['info', path])).toMatchObject({
    kind: 'profile',
    radius: [1, 2],
    warnings: [expect.stringMatching(/names no unit/)],
  });
  expect(await cliJson(['info', path, '--unit', 'cm'])).toEqual({
    kind: 'profile',
    radius: [10, 20],
    value: [
      [0.04, 0.04, 0.04],
      [0.01, 0.01, 0.01],
    ],
    warnings: [],
  });
});

test.each([
  [() => ['profile', '--layer', '1.3,1,1,0'], /--layer: write/],
  [() => ['profile', '--layer', '1.3,1,1,1,inf'], /--layer .*Anisotropy g: 1 is outside/],
  [() => ['profile', '--layer', '1,1,1,0,inf', '--layer', '1,1,1,0,1'], /--layer: only the last/],
  [() => ['profile', '--reference', '--theta', 90], /--theta: /],
  [() => ['profile', '--reference', '--ior', 0.5, '--theta', 45], /--theta: no light enters/],
  [() => ['profile', '--photons', 0], /--photons: /],
  [() => ['profile', '--set', 'Boundary=Soft'], /--set Boundary: 'Soft' is not one of Fitted/],
  [
    () => ['fit', scratchFile('a.mco', mcoText(mcml('skin1-red'))), '--model', 'directional-dipole'],
    /directional-dipole\.bssrdf: a fit needs a radial model/,
  ],
  [
    () => ['fit', scratchFile('a.mco', mcoText(mcml('skin1-red')).slice(0, 400))],
    /a\.mco: the file ends before value/,
  ],
])('bad input exits with 2 and one message: %$', SLOW, async (args, message) => {
  const { code, stdout, stderr } = await cli(args());
  expect([code, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toMatch(message);
});
