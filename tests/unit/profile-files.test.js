import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors';
import { RadialProfile } from '../../core/optics/profile';
import { inUnit } from '../../core/profiles/measured';
import { measuredTable } from '../../core/profiles/tables';
import { fixture, hasShared, parseContent, readJson, shared } from '../support/files';
import { mciText, mcoText } from '../support/mcml';
import { layerOf } from '../support/transport';

const read = (content, name = 'profile.csv') => parseContent(content, name);
const { cases } = readJson(fixture('pencil-mcml.json'));
const [skin, twoLayers] = ['skin1-red', 'two-layers'].map((name) => cases.find((each) => each.name === name));
const near = (values) => values.map((value) => expect.closeTo(value, 7));

describe('the radii 0.5 and 1.5 mm with the values 0.25 and 0.125 per mm² are read', () => {
  test.each([
    ['bare', '0.5,0.25\n1.5,0.125', false],
    ['with spaces', '  0.5   2.5e-1\r\n\r\n  1.5   1.25D-01\r\n', false],
    ['with tabs and a header', 'r\tRd\n0.5\t0.25\n1.5\t0.125\n', false],
    [
      'under a title that names another length',
      'Skin sample, 2 cm thick\n\nr,Rd\n0.5,0.25\n1.5,0.125',
      false,
    ],
    ['with units', 'Radius (mm),Rd (1/mm²)\n0.5,0.25\n1.5,0.125', true],
    ['in cm', 'r [cm], R [cm^-2]\n0.05, 25\n0.15, 12.5', true],
    ['in µm and per m²', 'radius_µm;Rd (1/m2)\n500;250000\n1500;125000', true],
    ['with the unit of the radius alone', 'r/cm Rd\n0.05 25\n0.15 12.5', true],
    ['with the unit of the values alone', 'r,Rd [1/cm2]\n0.05,25\n0.15,12.5', true],
    ['with a header in a comment', '# r (cm)  Rd\n0.05 25 # near\n0.15 12.5', true],
    ['with the unit in a sentence', '% Radius in centimetres\n0.05 25\n0.15 12.5', true],
    ['with units on a second line', 'r,Rd\ncm,cm-2\n0.05,25\n0.15,12.5', true],
    ['with semicolons and decimal commas', 'sep=;\nr (mm);Rd\n0,5;0,25\n1,5;0,125\n;\n', true],
    ['with quoted decimal commas', '"r (mm)","Rd"\n"0,5","0,25"\n"1,5","0,125"', true],
    ['with spaces and decimal commas', '0,5 0,25\n1,5 0,125', false],
    ['with empty columns around it', ',r (mm),Rd,\n,0.5,0.25,\n,1.5,0.125,', true],
    ['after a column of row numbers', ',r,Rd\n0,0.5,0.25\n1,1.5,0.125', false],
    ['beside its errors', 'r,Rd,Std. error\n0.5,0.25,0.01\n1.5,0.125,0.01', false],
    ['with the radius second', 'Rd,radius\n0.25,0.5\n0.125,1.5', false],
    ['with the radius second, by its unit', 'Rd (1/mm2),r (mm)\n0.25,0.5\n0.125,1.5', true],
    ['with values named rho', 'r,rho\n0.5,0.25\n1.5,0.125', false],
    ['after a named column of row numbers', 'i,r (mm),Rd\n1,0.5,0.25\n2,1.5,0.125', true],
    ['under a setting with another unit', 'Spot size (um),50\nr (mm),Rd\n0.5,0.25\n1.5,0.125', true],
    ['between columns of text', 'sample,r (mm),Rd,note\nskin A,0.5,0.25,near\nskin A,1.5,0.125,', true],
    ['under a comment that names an area', '# pixel area 25 um^2\nr (mm),Rd\n0.5,0.25\n1.5,0.125', true],
    ['under a comment that names their unit', '# Rd in 1/cm2\nr (mm),Rd\n0.5,25\n1.5,12.5', true],
    ['in rows that end in a comma', 'r (cm),Rd\n0.05,25,\n0.15,12.5,', true],
    ['under a header of several words', 'Radial position (cm)  Rd\n0.05 25\n0.15 12.5', true],
    [
      'under a setting that names a radius',
      '# Spot radius (um): 50\n# focal length (cm) 5\nr,Rd\n0.5,0.25\n1.5,0.125',
      false,
    ],
    ['with a unit alone on a second line', 'Radius,Rd\n(cm),\n0.05,25\n0.15,12.5', true],
    ['with the unit in camel case', 'radiusCm,Rd\n0.05,25\n0.15,12.5', true],
    ['per square millimetre, in words', 'r (cm),Rd (per sq mm)\n0.05,0.25\n0.15,0.125', true],
    ['per square millimetre, in TeX', 'r [cm],Rd [mm$^{-2}$]\n0.05,0.25\n0.15,0.125', true],
    ['in percent', 'r (mm),Rd (%/mm2)\n0.5,25\n1.5,12.5', true],
    ['by source-detector distance', 'SD distance (mm),Rd,SE\n0.5,0.25,0.1\n1.5,0.125,0.1', true],
    ['with a note in one row', 'r,Rd,note\n0.5,0.25,\n1.5,0.125,dust', false],
    ['after a column of times', 'time,r,Rd\n12:00:01,0.5,0.25\n12:00:02,1.5,0.125', false],
    ["after R's row names", '"r" "Rd"\n"1" 0.5 0.25\n"2" 1.5 0.125', false],
    ['in groups that leave no doubt', "r (um);Rd (1/m2)\n500;250 000\n1.500,0;125'000", true],
    ['under a name with a percentage', 'r (mm),Intralipid 10%\n0.5,0.25\n1.5,0.125', true],
    ['under a sentence on the distance', '# Source-detector distance in cm\n0.05 25\n0.15 12.5', true],
    ['under a sentence that goes on with a number', '# Radius (cm), 633 nm laser\n0.05 25\n0.15 12.5', true],
    ['out of order', '1.5,0.125\n0.5,0.25', false],
    ['as UTF-16', Buffer.from('\uFEFFr (µm)\tRd (mm-2)\r\n500\t0.25\r\n1500\t0.125', 'utf16le'), true],
    ['as Windows-1252', Buffer.from('r (µm),Rd (1/mm²)\r500,0.25\r1500,0.125', 'latin1'), true],
  ])('%s', async (_, content, statesUnit) => {
    expect((await read(content)).profile).toMatchObject({
      radius: near([0.5, 1.5]),
      value: [near([0.25, 0.25, 0.25]), near([0.125, 0.125, 0.125])],
      statesUnit,
      warnings: [],
    });
  });

  test.each(['a.TSV', 'a.bdt', 'no-extension'])('under the name %s', async (name) =>
    expect((await read('0.5 0.25\n1.5 0.125', name)).kind).toBe('profile'),
  );

  test('in the unit that the user chooses', async () => {
    expect(inUnit((await read('0.05,25\n0.15,12.5')).profile, 'cm')).toMatchObject({
      radius: near([0.5, 1.5]),
      value: [near([0.25, 0.25, 0.25]), near([0.125, 0.125, 0.125])],
    });
  });
});

test('a sentence with as many words as there are columns is no header', async () => {
  expect((await read('# r is in cm\n0.1 5 4 3\n0.2 4 3 2')).profile.radius).toEqual([1, 2]);
});

test('three columns are channels, in the order that their names give', async () => {
  expect((await read('r,a,b2,c\n1,1,2,3\n2,4,5,6')).profile.value[0]).toEqual([1, 2, 3]);
  expect((await read('x,Blue,Green,Red\n1,1,2,3\n2,4,5,6')).profile.value[0]).toEqual([3, 2, 1]);
});

test.each([
  'r (mm),450 nm,550 nm,650 nm',
  'r,R_b,R_g,R_r',
  'x,b,g,r',
  '# r blue green red',
  ',450,550,650',
  'mm,450,550,650',
])('under the header %s blue comes first', async (header) => {
  expect((await read(`${header}\n1,1,2,3\n2,4,5,6`)).profile).toMatchObject({
    radius: [1, 2],
    value: [
      [3, 2, 1],
      [6, 5, 4],
    ],
    warnings: [],
  });
});

test.each([
  ['r,mean,min,max\n1,1,2,3\n2,4,5,6', "took the columns 'mean', 'min', 'max' for red, green and blue"],
  ['r,Rd\nabout 0.5,1\n1,1\n2,4', 'line 2: this is neither a header nor a row of numbers'],
  ['r,Rd\n1,1\n2,4\nTotal,5', 'line 4: the text from here on is left out'],
  ['r,Rd\n1,1\n2,4\n2024-01-01 exported', 'line 4: the text from here on is left out'],
  ['r (px),Rd\n1,1\n2,4', "its radius is in 'px'"],
  ['r,Rd\n0,#DIV/0!\n1,1\n2,4\n3,inf', 'left out 2 rows'],
  ['radius in any unit and value\n1 1\n2 4', 'line 1: this header does not have one cell for each column'],
])('%j is read with a warning', async (content, warning) =>
  expect((await read(content)).warnings).toEqual([expect.stringContaining(warning)]),
);

test.each([
  ['500\t0.25\n1,500\t0.125', [500, 1500], "'1,500' as 1500"],
  ['500;0,25\n1.500;0,125', [500, 1500], "'1.500' as 1500"],
  ['1,250;3\n1,500;2', [1.25, 1.5], "'1,250' as 1.25"],
])(
  'an ambiguous separator in %j is read as the other cells suggest, with a warning',
  async (content, radius, warning) =>
    expect((await read(content)).profile).toMatchObject({
      radius,
      warnings: [expect.stringContaining(warning)],
    }),
);

test('repeated radii are averaged and gaps are left out, with a warning; negative noise stays', async () => {
  expect((await read('1,4\n1,2\n2,\n3,NaN\n4,-0.001')).profile).toMatchObject({
    radius: [1, 4],
    value: [
      [3, 3, 3],
      [-0.001, -0.001, -0.001],
    ],
    warnings: [expect.stringMatching(/left out 2 rows/), expect.stringMatching(/averaged 1 row/)],
  });
});

test.each([
  ['r,Rd\n1,2\n2,oops\n3,1', "profile.csv, line 3: 'oops' is not a number"],
  ['r,Rd\n1,oops\n2,2\n3,1', "line 2: 'oops' is not a number"],
  ['1,2,3\n2,3,4', 'line 1: it has 2 columns of values'],
  ['1,2\n2,3,4,5\n3,1', 'line 2: this row has more than the 2 cells'],
  ['-1,2\n1,2', 'line 1: the radius -1 is negative'],
  ['r,Rd\n1,2', 'a profile needs 2 or more radii'],
  ['Radius (mm),dipole (1/mm)\n1,2\n2,1', 'it may have been multiplied by the radius'],
  ['only words', 'it has no rows of numbers'],
])('%j is refused', async (content, message) => await expect(read(content)).rejects.toThrow(message));

test('a binary .bdt is refused, not guessed at', async () => {
  await expect(read(Buffer.from([1, 0, 0, 0, 0, 0, 128, 63]), 'a.bdt')).rejects.toThrow(
    'a.bdt: it holds binary data',
  );
});

test('an .mco becomes mm and power that enters, without its overflow bin', async () => {
  const { profile } = await read(mcoText(skin), 'renamed.txt');
  expect(profile).toMatchObject({
    total: expect.closeTo(skin.totalReflectance, 6),
    madeWith: { ior: 1.3, g: 0 },
    statesUnit: true,
  });
  expect([profile.radius.length, profile.radius[0], profile.edges[40]]).toEqual(near([40, 0.2, 16]));
  expect(profile.value.map(([red]) => red)).toEqual(
    skin.reflectance.map((value) => expect.closeTo(value, 5)),
  );
  const energy = skin.reflectance.reduce(
    (sum, value, ring) => sum + value * Math.PI * 0.16 * (2 * ring + 1),
    0,
  );
  expect(RadialProfile.ofTable(measuredTable(profile)).total()[0]).toBeCloseTo(energy, 5);
});

test.skipIf(!hasShared)("MCML's own output is read", async () => {
  const { profile } = await read(readFileSync(shared('samples/profiles/mcml-output.mco')), 'a.mco');
  expect([profile.radius.length, profile.radius[0], profile.value[0][0]]).toEqual(
    near([40, 2, 1.4487e-3 / (1 - 0.0170132)]),
  );
});

test('an .mci gives its layers in mm, and the media around them', async () => {
  expect((await read(mciText({ ...twoLayers, above: 1.33 }), 'a')).medium).toEqual({
    layers: twoLayers.layers.map(layerOf),
    above: 1.33,
    below: 1,
  });
  expect((await read(mciText(twoLayers).replace('\n1\n', '\n2\n'), 'a.mci')).warnings).toEqual([
    expect.stringMatching(/2 runs/),
  ]);
});

test.each([
  [mciText({ ...skin, layers: Array.from({ length: 9 }, () => skin.layers[0]) }), /line 10: it has 9 layers/],
  [mciText({ ...skin, layers: [{ ...skin.layers[0], g: 1 }] }), /line 12: Anisotropy g: 1 is outside/],
  [mciText(skin).replace('0.32', 'x'), /line 12: expected n, mua, mus, g and d of layer 1/],
])(
  'a faulty .mci is refused: %$',
  async (content, message) => await expect(read(content, 'a.mci')).rejects.toThrow(message),
);

test.each([
  ['a.mco', mcoText(skin)],
  ['a.mci', mciText(twoLayers)],
  ['a.csv', '# title\n"r (mm)";R;G;B\n0,5;1;2;3\n1,5;1e-1;"2";3\n2,5;;1;1\n3;1;1;1\n'],
])('any cut or damaged byte of %s gives finite numbers or a clear error', async (name, text) => {
  const check = fc.asyncProperty(
    fc.nat(text.length),
    fc.nat(text.length - 1),
    fc.nat(255),
    async (end, at, byte) => {
      const bytes = Buffer.from(text);
      bytes[at] = byte;
      try {
        const { profile, medium } = await read(bytes.subarray(0, end % 2 ? end : undefined), name);
        const numbers = (
          profile
            ? [profile.radius, profile.value]
            : medium.layers.map(({ sigmaA, sigmaS, g }) => [sigmaA, sigmaS, g])
        ).flat(3);
        return numbers.length > 0 && numbers.every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError && error.source === name;
      }
    },
  );
  await fc.assert(check, { seed: 1, numRuns: 1000 });
});
