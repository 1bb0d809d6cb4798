/** Levenberg-Marquardt for two unknowns. It is written here because each evaluation is asynchronous. */
import { clamp } from '../numbers';

export type Unknowns = [number, number];
export type Residuals = (unknowns: Unknowns) => Promise<number[]>;

export interface Solution {
  unknowns: Unknowns;
  residuals: number[];
  /** The standard errors of the unknowns. */
  errors: Unknowns;
}

/** The finite-difference step, large enough to rise above single-precision rounding and Monte Carlo noise. */
const DIFFERENCE_STEP = 0.06;
const MAX_STEP = 1;
const CONVERGED_STEP = 1e-5;
const MAX_ITERATIONS = 40;

export function dotProduct(a: number[], b: number[]): number {
  return a.reduce((sum, value, index) => sum + value * b[index], 0);
}

export async function levenbergMarquardt(
  residualsAt: Residuals,
  start: Unknowns,
  [min, max]: Unknowns,
): Promise<Solution> {
  let unknowns = start;
  let residuals = await residualsAt(unknowns);
  let derivatives = await jacobian(residualsAt, unknowns);
  for (let iteration = 0, damping = 1e-3; iteration < MAX_ITERATIONS; iteration++) {
    const step = solveNormalEquations(
      derivatives,
      [-dotProduct(derivatives[0], residuals), -dotProduct(derivatives[1], residuals)],
      damping,
    );
    const move = (k: number): number => clamp(unknowns[k] + clamp(step[k], -MAX_STEP, MAX_STEP), min, max);
    const next: Unknowns = [move(0), move(1)];
    if (!(Math.hypot(next[0] - unknowns[0], next[1] - unknowns[1]) > CONVERGED_STEP)) break;
    const trialResiduals = await residualsAt(next);
    const isBetter = dotProduct(trialResiduals, trialResiduals) < dotProduct(residuals, residuals);
    damping *= isBetter ? 0.2 : 8;
    if (isBetter)
      [unknowns, residuals, derivatives] = [next, trialResiduals, await jacobian(residualsAt, next)];
  }
  return { unknowns, residuals, errors: standardErrors(derivatives, residuals) };
}

async function jacobian(residualsAt: Residuals, [a, b]: Unknowns): Promise<number[][]> {
  const centralDifference = async (da: number, db: number): Promise<number[]> => {
    const [above, below] = [await residualsAt([a + da, b + db]), await residualsAt([a - da, b - db])];
    return above.map((value, index) => (value - below[index]) / (2 * DIFFERENCE_STEP));
  };
  return [await centralDifference(DIFFERENCE_STEP, 0), await centralDifference(0, DIFFERENCE_STEP)];
}

function solveNormalEquations([u, v]: number[][], [p, q]: Unknowns, damping: number): Unknowns {
  // The 1e-12 keeps the system regular when one unknown has no effect on the residuals.
  const [uu, vv] = [u, v].map((column) => dotProduct(column, column) * (1 + damping) + 1e-12);
  const uv = dotProduct(u, v);
  const determinant = uu * vv - uv * uv;
  return [(vv * p - uv * q) / determinant, (uu * q - uv * p) / determinant];
}

/** Jackknife standard errors (MacKinnon and White's HC3), which need no estimate of each sample's noise. */
function standardErrors(derivatives: number[][], residuals: number[]): Unknowns {
  const variances: Unknowns = [0, 0];
  for (const [index, residual] of residuals.entries()) {
    const row: Unknowns = [derivatives[0][index], derivatives[1][index]];
    const influence = solveNormalEquations(derivatives, row, 0);
    const leaveOneOutResidual = residual / Math.max(1 - dotProduct(influence, row), 0.05);
    for (const k of [0, 1]) variances[k] += (influence[k] * leaveOneOutResidual) ** 2;
  }
  return [Math.sqrt(variances[0]), Math.sqrt(variances[1])];
}
