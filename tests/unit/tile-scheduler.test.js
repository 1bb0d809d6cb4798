import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { TileScheduler } from '../../renderer/pipelines/gpu/tile-scheduler';

const [SIZE, SLICE_MS] = [{ width: 256, height: 1000 }, 20];
const LIMITS = { min: 2 ** 8, first: 2 ** 12, safe: 2 ** 13, max: 2 ** 16 };

beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => vi.useRealTimers());

/** A scheduler on a fake clock. `sweep` returns the tiles of one pass, each of which takes `msOf(rows, gpu)`. */
function scheduler(limits = LIMITS) {
  const gpu = { finish: () => Promise.resolve(), hasPendingDraws: false, compiledPrograms: 0 };
  const tiles = new TileScheduler(gpu, limits);
  const sweep = async (msOf, size = SIZE) => {
    const drawn = [];
    const draw = ({ rows }) => {
      drawn.push(rows);
      vi.advanceTimersByTime(msOf(rows[1], gpu));
    };
    for await (const done of tiles.run(size, SLICE_MS, draw)) expect(done).toBeLessThan(1);
    return drawn;
  };
  return { tiles, sweep };
}
const tallest = (drawn) => Math.max(...drawn.map(([, count]) => count));

test.each([1, 4])('tiles cover every row once, in multiples of %i', async (rowMultiple) => {
  const { sweep } = scheduler({ ...LIMITS, rowMultiple });
  for (const height of [1, 3, 17, 1001]) {
    const drawn = await sweep((rows) => 3 * rows, { width: 300, height });
    const rows = drawn.flatMap(([first, count]) => Array.from({ length: count }, (_, k) => first + k));
    expect(rows).toEqual(Array.from({ length: height }, (_, k) => k));
    expect(drawn.filter(([first]) => first % rowMultiple !== 0)).toEqual([]);
  }
});

test.each([0.25, 4])('tiles come to take one slice where a row takes %f ms', async (rowMs) => {
  const { sweep } = scheduler();
  for (let k = 0; k < 2; k++) await sweep((rows) => rowMs * rows);
  const ms = rowMs * tallest(await sweep((rows) => rowMs * rows));
  expect(ms).toBeGreaterThan(0.8 * SLICE_MS);
  expect(ms).toBeLessThanOrEqual(SLICE_MS);
});

test('rows that cost nothing let a tile grow only to the safe size, and later sweeps to the largest', async () => {
  const { sweep } = scheduler();
  expect(tallest(await sweep(() => 0))).toBe(LIMITS.safe / SIZE.width);
  for (let k = 0; k < 5; k++) await sweep(() => 0);
  expect(await sweep(() => 0)).toHaveLength(Math.ceil((SIZE.width * SIZE.height) / LIMITS.max));
});

test('a slow draw shrinks the tiles, unless it waited for the shader compiler', async () => {
  const { tiles, sweep } = scheduler();
  const small = { width: 8, height: 8 };
  await sweep((_, gpu) => 5000 + gpu.compiledPrograms++, small);
  expect(tiles.work).toBe(LIMITS.first);
  await sweep(() => 5000, small);
  expect(tiles.work).toBe(LIMITS.first / 4);
});
