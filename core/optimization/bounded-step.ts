/** One Levenberg-Marquardt step within a box, for a sum of squares or of absolute values. */
import { clamp } from '../numbers';
import { choleskySolver, normalEquations } from './normal-equations';

export type Interval = readonly [number, number];

/** The cost is Σr² for L2, and Σ|r| for L1. */
export type Norm = 'L1' | 'L2';

/** The rounds of iteratively reweighted least squares, which turns an L1 problem into a series of L2 ones. */
const REWEIGHTINGS = 4;
/** An L1 weight is 1/|r|, with |r| kept above this share of its mean so that no single residual pins the step. */
const MIN_RESIDUAL_SHARE = 0.01;

export function costOf(residuals: Float64Array, norm: Norm): number {
  let sum = 0;
  for (const residual of residuals) sum += norm === 'L1' ? Math.abs(residual) : residual * residual;
  return Number.isNaN(sum) ? Infinity : sum;
}

/** The step within `box` that lowers the cost of the linearized residuals, with Marquardt's damping. */
export function boundedStep(
  jacobian: Float64Array[],
  residuals: Float64Array,
  norm: Norm,
  box: Interval[],
  damping: number,
): number[] {
  if (norm === 'L2') return solveInBox(normalEquations(jacobian, residuals), box, damping);
  const floor = (MIN_RESIDUAL_SHARE * costOf(residuals, norm)) / residuals.length;
  let step = box.map(() => 0);
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const predicted = residuals.slice();
    for (const [k, column] of jacobian.entries())
      for (let at = 0; at < column.length; at++) predicted[at] += step[k] * column[at];
    const weights = predicted.map((residual) => 1 / Math.max(Math.abs(residual), floor));
    step = solveInBox(normalEquations(jacobian, residuals, weights), box, damping);
  }
  return step;
}

/** An active-set method: the unknown that leaves the box first is held at its side, and the rest are solved again. */
function solveInBox(
  { matrix, gradient }: ReturnType<typeof normalEquations>,
  box: Interval[],
  damping: number,
): number[] {
  const step = box.map(() => 0);
  const isBlocked = (k: number): boolean => box[k][gradient[k] > 0 ? 0 : 1] === 0;
  let free = [...box.keys()].filter((k) => matrix[k][k] > 0 && matrix[k][k] < Infinity && !isBlocked(k));
  const held: number[] = [];
  while (free.length > 0) {
    const damped = free.map((i) => free.map((j) => matrix[i][j] * (i === j ? 1 + damping : 1)));
    const solution = choleskySolver(damped)(
      free.map((i) => held.reduce((sum, j) => sum - matrix[i][j] * step[j], -gradient[i])),
    );
    let [first, minShare] = [-1, 1];
    for (const [at, k] of free.entries()) {
      step[k] = clamp(solution[at] || 0, ...box[k]);
      const share = step[k] / solution[at];
      if (share < minShare) [first, minShare] = [k, share];
    }
    if (first < 0) break;
    held.push(first);
    free = free.filter((k) => k !== first);
  }
  return step;
}
