import { expect, test } from 'vitest';
import { mapConcurrently } from '../../core/concurrently';
import { positionOf } from '../../core/sweep/heat-map';
import { MAP_GRID } from '../../core/sweep/media';
import { coarseToFine, filledIn } from '../../core/sweep/refinement';
import { summaryOf } from '../../core/sweep/sweep';

test('the first dozen cells span the map, and every cell comes once', () => {
  const order = coarseToFine(MAP_GRID);
  const coarsest = [0, 4, 8].flatMap((row) => [0, 4, 8, 12].map((column) => 10 * column + row));
  expect(order.slice(0, 12)).toEqual(coarsest);
  expect(order.toSorted((a, b) => a - b)).toEqual([...Array.from({ length: 130 }).keys()]);
});

test('an unknown cell shows the nearest known one', () => {
  const grid = { albedos: [0.1, 0.5], gs: [0, 0.3, 0.6] };
  const cells = ['a', undefined, undefined, undefined, undefined, 'b'];
  expect(filledIn(grid, cells).join('')).toBe('aababb');
  expect(filledIn(grid, [undefined])).toEqual([undefined]);
});

test.each([
  [0, -0.9],
  [1, 0.9999],
])('a mark at albedo %d and g %d lies within the map', (albedo, g) => {
  const { x, y } = positionOf(MAP_GRID, { albedo, g });
  expect([x, y].map((fraction) => fraction > 0 && fraction < 1 && Math.round(fraction))).toEqual([
    albedo,
    albedo,
  ]);
});

test('errors of opposite signs do not cancel in a summary, and undefined ones are left out', () => {
  const cells = [0.1, -0.3, NaN].map((total) => ({ total }));
  expect(summaryOf(cells, 'total')).toEqual({ mean: 0.2, worst: -0.3 });
});

test('concurrent work starts nothing new after a failure', async () => {
  const started = [];
  const work = async (item) => {
    started.push(item);
    await Promise.resolve();
    if (item === 1) throw new Error('failed');
  };
  await expect(mapConcurrently([1, 2, 3, 4], 2, work)).rejects.toThrow('failed');
  expect(started).toEqual([1, 2]);
});
