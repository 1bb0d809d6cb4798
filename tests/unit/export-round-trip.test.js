import { expect } from 'vitest';
import { TARGETS } from '../../core/exports/exports';
import { seededRandom } from '../../core/random';
import { isFirst, testCases } from '../support/cases';
import { setUpExports } from '../support/exports';
import { expectMedium, importFirst } from '../support/material-files';

const { exported } = setUpExports();

/** Absorption is from a 10,000th of the reduced scattering to ten times it: from whiter than milk to darker than ketchup. */
function randomMedium(seed) {
  const random = seededRandom(seed);
  const [g, ior, size] = [1.4 * random() - 0.5, 1 + 0.8 * random(), 10 ** (3 * random() - 1.5)];
  const sigmaS = [0, 1, 2].map(() => size * (0.5 + random()));
  const sigmaA = sigmaS.map((value) => value * (1 - g) * 10 ** (5 * random() - 4));
  return { material: { sigmaA, sigmaS, g, ior }, unit: [1, 10, 25.4, 1000][seed % 4] };
}

testCases(
  Array.from({ length: 12 }, (_, k) => k + 1),
  isFirst,
)('random medium %i comes back from every export that import reads', async (seed) => {
  const { material, unit } = randomMedium(seed);
  const { sigmaA, sigmaS, g, ior } = material;
  for (const name of ['pbrt', 'mitsuba', 'openpbr', 'gltf']) {
    const { text } = await exported(name, material, { unit });
    const imported = await importFirst({ [`material.${TARGETS[name].extension}`]: text });
    expect(imported.warnings, name).toEqual([]);
    expectMedium(imported, { sigmaA, sigmaS }, 0.03);
    expectMedium(imported, { g, ior });
  }
});
