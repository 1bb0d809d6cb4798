/** A search that changes one unknown at a time and needs no gradient, so it crosses steps and plateaus. */
import { clamp } from '../numbers';
import { byCost, evaluate, type Minimum, type Problem } from './least-squares';

/** Tries each unknown at its `valuesOf`, and keeps the changes that lower the cost. Returns `from` if none does. */
export async function coordinateSearch(
  problem: Problem,
  from: Minimum,
  valuesOf: (unknown: number) => number[],
): Promise<Minimum> {
  let best = from;
  for (const [k, limits] of problem.limits.entries()) {
    const values = new Set(valuesOf(k).map((value) => clamp(value, ...limits)));
    const { point } = best;
    const trials = await evaluate(
      problem,
      [...values].map((value) => point.with(k, value)),
    );
    [best] = [best, ...trials].toSorted(byCost);
  }
  return best;
}
