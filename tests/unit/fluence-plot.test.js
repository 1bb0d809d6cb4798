import { expect, test } from 'vitest';
import { fluenceToSvg } from '../../core/plot/fluence-figure';
import { contoursOf, decadesOf } from '../../core/plot/fluence-map';
import { checkGrid, gridOver, suggestedExtent } from '../../core/profiles/fluence-grid';
import { inAir } from '../../core/transport/medium';
import { nonEmpty } from '../support/cases';
import { layerOf } from '../support/transport';

/** A map of 40 by 30 cells, whose value depends on the distance from the point of entry, in cells. */
const mapOf = (cellAt) => ({
  channel: 'red',
  radius: { width: 0.1, count: 40 },
  depth: { width: 0.1, count: 30 },
  cells: Array.from({ length: 1200 }, (_, cell) =>
    cellAt(Math.hypot((cell % 40) + 0.5, Math.floor(cell / 40) + 0.5)),
  ),
  boundaries: [1, 3],
  layerCount: 2,
});

test('contours lie where the fluence is a power of ten, and stop where it is mostly noise', () => {
  const map = mapOf((distance) => {
    const value = 10 ** (1 - distance / 10);
    return { value, error: distance > 25 ? value : 0 };
  });
  expect(decadesOf(map)).toEqual([-4, 1]);
  const contours = contoursOf(map, decadesOf(map)).filter(({ rings }) => rings.length > 0);
  expect(contours.map(({ level }) => level)).toEqual([0.1, 1]);
  for (const { level, rings } of contours)
    for (const [x, y] of nonEmpty(rings.flat().filter((point) => Math.min(...point) > 0)))
      expect(Math.hypot(x, y)).toBeCloseTo(10 * (1 - Math.log10(level)), 1);
});

test('a figure marks the boundaries inside it, and is drawn even where no light arrived', () => {
  const svg = fluenceToSvg(mapOf(() => ({ value: 0, error: 0 })));
  expect(svg.match(/class="boundary"/g)).toHaveLength(1);
  expect(svg).toMatch(/Layer 1[^]*Layer 2[^]*Fluence, red \(1\/mm²\)/);
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
});

test('the suggested grid ends at the bottom of a slab, and reaches through glass', () => {
  const extentOf = (...layers) => suggestedExtent(inAir(layers.map(layerOf)));
  expect(extentOf({ sigmaA: 0.1, sigmaS: 2, thickness: 0.3 }).depth).toBe(0.3);
  const { radius, depth } = extentOf({ sigmaA: 0, sigmaS: 0, thickness: 0.1 }, { sigmaA: 0.1, sigmaS: 2 });
  expect(depth).toBeCloseTo(radius + 0.1, 9);
});

test('the suggested grid can be traced, even where clear channels or layers make it vast', () => {
  const channels = { ...layerOf({ sigmaA: 0, sigmaS: 30 }), sigmaS: [0.1, 30, 30] };
  const layers = [
    { sigmaA: 0, sigmaS: 0.01, thickness: 100 },
    { ior: 1.4, sigmaA: 0, sigmaS: 100 },
  ].map(layerOf);
  for (const medium of [inAir([channels]), inAir(layers)]) {
    expect(() => checkGrid(medium, gridOver(suggestedExtent(medium), [50, 50], false))).not.toThrow();
    const vast = gridOver({ radius: 1e4, depth: 1e4 }, [50, 50], false);
    expect(() => checkGrid(medium, vast)).toThrow(/one of [\d.]+ by [\d.]+ mm can be traced/);
  }
});
