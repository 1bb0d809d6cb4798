import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { halfSpaceAppearance, materialOfAppearance } from '../../core/optics/half-space';
import { presetMaterial, PRESETS, searchPresets } from '../../core/optics/material';
import { grey, rgb } from '../../core/optics/rgb';
import { swatchOf } from '../../core/optics/swatch';
import { hasShared, shared } from '../support/files';
import { expectRatio } from '../support/statistics';

const extinction = ({ sigmaA, sigmaS }) => rgb((c) => sigmaA[c] + sigmaS[c]);

test('every preset has a name of its own, a source and a swatch', () => {
  expect(new Set(PRESETS.map(({ name }) => name.replaceAll('-', ''))).size).toBe(12 + 2 + 16 + 35);
  for (const { name, credit, material } of PRESETS) {
    expect(credit, name).toMatch(/Jensen|Narasimhan|Physically Based|Not measured/);
    expect(
      swatchOf(material).every((value) => value >= 0 && value <= 1.001),
      name,
    ).toBe(true);
  }
  // A clear liquid reflects nothing, yet its swatch tells it from another.
  expect(Math.min(...swatchOf(presetMaterial('sprite')))).toBeGreaterThan(0.9);
  expect(swatchOf(presetMaterial('merlot'))[1]).toBeLessThan(0.01);
});

// Their colours come from the dipole, which is close to exact transport only where little is absorbed.
test.each([
  ['cream-pb', 'cream'],
  ['marble-pb', 'marble'],
  ['milk', 'skimmilk'],
])("Physically Based's %s has the coefficients of Jensen's %s, from which it was made", (name, original) => {
  const [found, expected] = [name, original].map(presetMaterial);
  expectRatio([...found.sigmaA, ...found.sigmaS], [...expected.sigmaA, ...expected.sigmaS], 0.06);
});

test("Physically Based's own entries have its radius as their mean free path", () => {
  expectRatio(extinction(presetMaterial('chocolate')), [1, 2, 4], 0.001);
  expectRatio(halfSpaceAppearance(presetMaterial('chocolate')).reflectance, [0.162, 0.091, 0.06], 0.002);
});

test.skipIf(!hasShared)('the library has the published figures', () => {
  const rowsOf = (file, credit) => {
    const rows = readFileSync(shared(`data/${file}`), 'utf8')
      .trim()
      .split('\n')
      .slice(2);
    const presets = PRESETS.filter((preset) => preset.credit.startsWith(credit));
    expect(presets).toHaveLength(rows.length);
    return rows.map((row) => {
      const [name, ...values] = row.split(',');
      return [
        presets.find(({ label }) => label.toLowerCase() === name.toLowerCase()).material,
        values.map(Number),
      ];
    });
  };
  for (const [{ sigmaS, sigmaA, g }, values] of rowsOf('narasimhan2006.csv', 'Narasimhan'))
    expect([...sigmaS, ...sigmaA, g]).toEqual([...values, 0]);
  for (const [material, [ior, ...values]] of rowsOf('physicallybased-radii.csv', 'Physically')) {
    const { reflectance, dmfp } = halfSpaceAppearance(material);
    const radius = values.slice(3).map((cm) => 10 * cm);
    const isJensens = PRESETS.slice(0, 12).some((preset) =>
      halfSpaceAppearance(preset.material).dmfp.every((value, c) => Math.abs(value / radius[c] - 1) < 0.02),
    );
    expect(material.ior).toBe(ior);
    expectRatio(reflectance, values.slice(0, 3), 0.002);
    expectRatio(isJensens ? dmfp : extinction(material).map((value) => 1 / value), radius, 0.002);
  }
});

test('a search takes words in any order, and sources', () => {
  const names = (query) => searchPresets(PRESETS, query).map(({ name }) => name);
  expect(names(' Milk  CHOC')).toEqual(['lowfat-chocolate-milk', 'regular-chocolate-milk']);
  expect(names('milk')[0]).toBe('milk');
  expect(names('marble physically')).toEqual(['marble-pb']);
  expect(names('')).toEqual(PRESETS.map(({ name }) => name));
  expect(names('(')).toEqual(['eye-sclera', 'honey-crystallized']);
});

test.each([
  { g: 0.9, ior: 1.4 },
  { g: -0.5, ior: 0.8 },
])('an appearance is inverted at g = $g, from black to nearly white', (boundary) => {
  const appearance = { reflectance: [0.002, 0.4, 0.995], dmfp: [0.1, 3, 200] };
  const { reflectance, dmfp } = halfSpaceAppearance(materialOfAppearance(appearance, boundary));
  expectRatio([...reflectance, ...dmfp], [...appearance.reflectance, ...appearance.dmfp], 1e-5);
  expect(materialOfAppearance({ ...appearance, reflectance: grey(0) }, boundary).sigmaS).toEqual(grey(0));
  expect(() => materialOfAppearance({ ...appearance, reflectance: [0, 1, 0] }, boundary)).toThrow(
    /green.*below 1/,
  );
});
