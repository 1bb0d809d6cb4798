import assert from 'node:assert';
import { availableParallelism, cpus } from 'node:os';

export const machine = () => `${cpus()[0]?.model}, ${availableParallelism()} cores`;

/** NaN compares false with any target, so it would be printed as a success. */
function finite(figure) {
  assert(Number.isFinite(figure), `A figure is ${figure}.`);
  return figure;
}

export const median = (values) => finite(values.toSorted((a, b) => a - b)[values.length >> 1]);
export const times = (ratio) => `${finite(ratio).toPrecision(3)}×`;
export const percent = (share) => `${(100 * share).toPrecision(2)}%`;
export const duration = (seconds) =>
  seconds < 1 ? `${(1000 * seconds).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`;

/** A missed target is printed, not failed: timings vary. Only results that disagree fail. */
export const against = (ratio, target) =>
  `${times(ratio)} (target ${target}×${ratio < target ? ', MISSED' : ''})`;
export const atMost = (value, limit, unit = '×') =>
  `${Number(finite(value).toPrecision(3))}${unit} (at most ${limit}${unit}${value > limit ? ', MISSED' : ''})`;

export function report(lines, driver) {
  console.log([[machine(), driver].filter(Boolean).join(', '), ...lines].join('\n'));
}

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

/** The run with the median `seconds`. */
export async function typical(run, count = 3) {
  const runs = [];
  while (runs.length < count) runs.push(await run(runs.length));
  return runs.toSorted((a, b) => a.seconds - b.seconds)[count >> 1];
}
