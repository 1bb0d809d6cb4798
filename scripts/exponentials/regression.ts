/**
 * Levenberg-Marquardt for outputs that are linear in a sample's features. A residual depends on the coefficients only
 * through its sample's outputs, so the normal equations are a sum of Kronecker products, and hundreds of unknowns
 * cost little.
 */
import { choleskySolver, dotProduct } from '../../core/optimization/normal-equations';

/** One row for each output, with a coefficient for each feature. */
export type Coefficients = number[][];

export interface Residual {
  value: number;
  /** The derivative by each output. */
  gradient: number[];
}

export interface Sample {
  features: number[];
  /** Weighted residuals, whose squares are summed. */
  residuals(outputs: number[]): Residual[];
}

const MAX_DAMPING = 1e6;

export function outputsOf(coefficients: Coefficients, features: number[]): number[] {
  return coefficients.map((row) => dotProduct(row, features));
}

/** The lower triangle of JᵀJ, and −Jᵀr. */
function kroneckerEquations(
  samples: Sample[],
  coefficients: Coefficients,
): { lower: Float64Array[]; right: number[] } {
  const [outputs, terms] = [coefficients.length, coefficients[0].length];
  const lower = Array.from({ length: outputs * terms }, () => new Float64Array(outputs * terms));
  const right = lower.map(() => 0);
  for (const sample of samples) {
    const { features } = sample;
    const residuals = sample.residuals(outputsOf(coefficients, features));
    for (let i = 0; i < outputs; i++) {
      const slope = residuals.reduce((sum, { value, gradient }) => sum + value * gradient[i], 0);
      for (let m = 0; m < terms; m++) right[i * terms + m] -= slope * features[m];
      for (let j = 0; j <= i; j++) {
        const curvature = residuals.reduce((sum, { gradient }) => sum + gradient[i] * gradient[j], 0);
        for (let m = 0; m < terms; m++) {
          const [row, factor] = [lower[i * terms + m], curvature * features[m]];
          for (let n = 0; n < terms; n++) row[j * terms + n] += factor * features[n];
        }
      }
    }
  }
  return { lower, right };
}

/** `ridge` penalizes the square of each coefficient but the last, constant, term of each output. That keeps them smooth. */
export function regress(
  samples: Sample[],
  start: Coefficients,
  iterations: number,
  ridge: number,
): Coefficients {
  const terms = start[0].length;
  const penalty = (at: number): number => (at % terms < terms - 1 ? ridge : 0);
  const costOf = (coefficients: Coefficients): number =>
    samples
      .flatMap((sample) => sample.residuals(outputsOf(coefficients, sample.features)))
      .reduce((sum, { value }) => sum + value * value, 0) +
    coefficients.flat().reduce((sum, value, at) => sum + penalty(at) * value * value, 0);

  let [best, cost, damping] = [start, costOf(start), 1e-4];
  for (let iteration = 0; iteration < iterations && damping < MAX_DAMPING; iteration++) {
    const { lower, right } = kroneckerEquations(samples, best);
    const current = best.flat();
    for (; damping < MAX_DAMPING; damping *= 5) {
      const damped = lower.map((row) => row.slice());
      for (const [at, row] of damped.entries()) row[at] += penalty(at) + damping;
      const step = choleskySolver(damped)(right.map((value, at) => value - penalty(at) * current[at]));
      const trial = best.map((row, output) => row.map((value, m) => value + step[output * terms + m]));
      const trialCost = costOf(trial);
      if (trialCost < cost) {
        [best, cost, damping] = [trial, trialCost, damping / 5];
        break;
      }
    }
  }
  return best;
}
