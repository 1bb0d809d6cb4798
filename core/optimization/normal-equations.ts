/** The linear algebra of least squares. A Jacobian is stored by columns, one for each unknown. */

export type Vector = ArrayLike<number>;

export function dotProduct(a: Vector, b: Vector): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** JᵀWJ and the gradient JᵀWr, for the diagonal weights W. */
export function normalEquations(
  jacobian: Float64Array[],
  residuals: Vector,
  weights?: Vector,
): { matrix: number[][]; gradient: number[] } {
  const matrix = jacobian.map(() => jacobian.map(() => 0));
  const weighted = new Float64Array(residuals.length);
  const gradient = jacobian.map((column, i) => {
    for (let k = 0; k < column.length; k++) weighted[k] = weights ? column[k] * weights[k] : column[k];
    for (let j = 0; j <= i; j++) matrix[i][j] = matrix[j][i] = dotProduct(weighted, jacobian[j]);
    return dotProduct(weighted, residuals);
  });
  return { matrix, gradient };
}

/** A pivot is kept above this share of its diagonal entry, so that a singular matrix gives a large, finite answer. */
const MIN_PIVOT = 1e-14;

/** Factorizes a symmetric, positive semi-definite matrix by Cholesky's method, and returns the solver of Ax = b. */
export function choleskySolver(matrix: Vector[]): (b: Vector) => number[] {
  const n = matrix.length;
  const lower = matrix.map(() => new Float64Array(n));
  for (let i = 0; i < n; i++) {
    // A row's leading zeros stay zero, which makes a banded matrix cheap.
    let first = 0;
    while (first < i && matrix[i][first] === 0) first++;
    for (let j = first; j <= i; j++) {
      let sum = matrix[i][j];
      for (let k = first; k < j; k++) sum -= lower[i][k] * lower[j][k];
      lower[i][j] = j < i ? sum / lower[j][j] : Math.sqrt(Math.max(sum, MIN_PIVOT * matrix[i][i], 1e-100));
    }
  }
  return (b) => {
    const x = Array.from(b);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < i; k++) x[i] -= lower[i][k] * x[k];
      x[i] /= lower[i][i];
    }
    for (let i = n - 1; i >= 0; i--) {
      for (let k = i + 1; k < n; k++) x[i] -= lower[k][i] * x[k];
      x[i] /= lower[i][i];
    }
    return x;
  };
}

/**
 * Jackknife standard errors (MacKinnon and White's HC3), which need no estimate of each sample's noise. An unknown
 * with no effect on the residuals has an infinite error.
 */
export function standardErrors(jacobian: Float64Array[], residuals: Float64Array): number[] {
  const { matrix } = normalEquations(jacobian, residuals);
  const solve = choleskySolver(matrix);
  const variances = matrix.map((row, k): number => (row[k] > 0 ? 0 : Infinity));
  for (const [index, residual] of residuals.entries()) {
    const row = jacobian.map((column) => column[index]);
    const influence = solve(row);
    const leaveOneOutResidual = residual / Math.max(1 - dotProduct(influence, row), 0.05);
    for (const k of variances.keys()) variances[k] += (influence[k] * leaveOneOutResidual) ** 2;
  }
  return variances.map(Math.sqrt);
}
