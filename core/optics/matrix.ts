/** Small dense square matrices, stored by rows. */

export type Matrix = Float64Array;

export function matrix(n: number, entry: (row: number, column: number) => number): Matrix {
  const result = new Float64Array(n * n);
  for (let row = 0; row < n; row++)
    for (let column = 0; column < n; column++) result[row * n + column] = entry(row, column);
  return result;
}

/** A + scale · B. */
export function add(a: Matrix, b: Matrix, scale = 1): Matrix {
  const result = a.slice();
  for (let at = 0; at < a.length; at++) result[at] += scale * b[at];
  return result;
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  const n = Math.round(Math.sqrt(a.length)) | 0;
  const result = new Float64Array(a.length);
  for (let row = 0; row < a.length; row += n) {
    for (let column = 0; column < n; column++) {
      let sum = 0;
      for (let k = 0, at = column; k < n; k++, at += n) sum += a[row + k] * b[at];
      result[row + column] = sum;
    }
  }
  return result;
}

/** (I − A)⁻¹ B, by Gauss-Jordan elimination. It does not pivot, so I − A must be diagonally dominant. */
export function geometricSeries(a: Matrix, b: Matrix): Matrix {
  const n = Math.round(Math.sqrt(a.length)) | 0;
  const left = a.slice();
  const right = b.slice();
  for (let k = 0; k < n; k++) {
    const pivot = k * n;
    const scale = 1 / (1 - left[pivot + k]);
    for (let column = k + 1; column < n; column++) left[pivot + column] *= scale;
    for (let column = 0; column < n; column++) right[pivot + column] *= scale;
    for (let row = 0; row < a.length; row += n) {
      if (row === pivot) continue;
      const factor = left[row + k];
      for (let column = k + 1; column < n; column++) left[row + column] += factor * left[pivot + column];
      for (let column = 0; column < n; column++) right[row + column] += factor * right[pivot + column];
    }
  }
  return right;
}
