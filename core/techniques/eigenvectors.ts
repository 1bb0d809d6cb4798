const ITERATIONS = 200;
/** Power iteration finds the eigenvalue of the largest magnitude. With this shift, that is a positive one. */
const SHIFT = 0.25;

const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

/**
 * The eigenvectors of a symmetric matrix with the largest positive eigenvalues, each times the root of its eigenvalue,
 * by power iteration with deflation. Where there is no such eigenvalue, the vector is 0. The matrix's norm is at most 1.
 */
export function leadingEigenvectors(matrix: number[][], count: number): number[][] {
  if (count === 0) return [];
  const middle = (matrix.length - 1) / 2;
  let vector = matrix.map((_, k) => 1 / (1 + Math.abs(k - middle)));
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const product = matrix.map((row, k) => dot(row, vector) + SHIFT * vector[k]);
    const norm = Math.hypot(...product) || 1;
    vector = product.map((value) => value / norm);
  }
  const eigenvalue = dot(
    vector,
    matrix.map((row) => dot(row, vector)),
  );
  const scaled = vector.map((value) => value * Math.sqrt(Math.max(eigenvalue, 0)));
  const deflated = matrix.map((row, i) => row.map((value, j) => value - scaled[i] * scaled[j]));
  return [scaled, ...leadingEigenvectors(deflated, count - 1)];
}
