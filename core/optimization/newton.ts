import { choleskySolver, dotProduct } from './normal-equations';

const MAX_ITERATIONS = 60;
/** The descent ends once a step would gain less than this. For a log likelihood, that is in units of χ². */
const MIN_GAIN = 0.01;
const MIN_STEP_SHARE = 1e-9;

/** A term of a cost depends on the sum of `basis` times the coefficients from `first` on. */
export type TermVisitor = (
  first: number,
  basis: number[],
  value: number,
  slope: number,
  curvature: number,
) => void;

/** Minimizes a convex sum of terms by Newton's method, with backtracking. */
export function newtonMinimum(
  forEachTerm: (coefficients: number[], visit: TermVisitor) => void,
  start: number[],
): number[] {
  const costOf = (coefficients: number[]): number => {
    let cost = 0;
    forEachTerm(coefficients, (_first, _basis, value) => (cost += value));
    return cost;
  };
  let [best, cost] = [start, costOf(start)];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const hessian = best.map(() => new Float64Array(best.length));
    const gradient = new Float64Array(best.length);
    forEachTerm(best, (first, basis, _value, slope, curvature) => {
      for (let i = 0; i < basis.length; i++) {
        gradient[first + i] += slope * basis[i];
        for (let j = 0; j < basis.length; j++)
          hessian[first + i][first + j] += curvature * basis[i] * basis[j];
      }
    });
    const step = choleskySolver(hessian)(gradient);
    if (dotProduct(gradient, step) < MIN_GAIN) break;
    const [from, before] = [best, cost];
    for (let share = 1; share > MIN_STEP_SHARE && best === from; share /= 3) {
      const trial = from.map((value, k) => value - share * step[k]);
      const trialCost = costOf(trial);
      if (trialCost < before) [best, cost] = [trial, trialCost];
    }
    if (best === from) break;
  }
  return best;
}
