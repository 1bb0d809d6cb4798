// Dual contouring (Ju, Losasso, Schaefer and Warren 2002), which keeps a field's sharp edges.
import { Matrix3, Vector3 } from 'three';

/** How strongly a cell's vertex is drawn to the mean of its crossings, where their planes leave it free. */
const REGULARIZATION = 0.01;
const STEP = 1e-3;

/** The unit gradient of a field, which `column(x, y)` gives as a function of z. */
export function normalAt(column, { x, y, z }) {
  const here = column(x, y);
  return new Vector3(
    column(x + STEP, y)(z) - column(x - STEP, y)(z),
    column(x, y + STEP)(z) - column(x, y - STEP)(z),
    here(z + STEP) - here(z - STEP),
  ).normalize();
}

/** The point that is nearest to all the tangent planes, by least squares. */
function vertexOf(crossings) {
  const mean = crossings
    .reduce((sum, { point }) => sum.add(point), new Vector3())
    .divideScalar(crossings.length);
  const [matrix, right] = [new Matrix3().multiplyScalar(REGULARIZATION), new Vector3()];
  for (const { point, normal } of crossings) {
    for (let k = 0; k < 9; k++)
      matrix.elements[k] += normal.getComponent(k % 3) * normal.getComponent(Math.floor(k / 3));
    right.addScaledVector(normal, normal.dot(point.clone().sub(mean)));
  }
  return right.applyMatrix3(matrix.invert()).add(mean);
}

/** Meshes the zero set between the corners `from` and `to`. The grid's nodes are multiples of `cell`. */
export function dualContour(column, from, to, cell) {
  const first = from.map((value) => Math.floor(value / cell));
  const size = to.map((value, axis) => Math.ceil(value / cell) - first[axis] + 1);
  const strides = [size[1] * size[2], size[2], 1];
  const placeOf = (node) =>
    new Vector3(
      ...strides.map((stride, axis) => cell * (first[axis] + (Math.floor(node / stride) % size[axis]))),
    );

  const values = new Float32Array(size[0] * strides[0]);
  for (let node = 0; node < values.length; node += size[2]) {
    const { x, y, z } = placeOf(node);
    const field = column(x, y);
    for (let k = 0; k < size[2]; k++) values[node + k] = field(z + k * cell);
  }

  const [cells, indices] = [new Map(), []];
  for (let node = strides[0]; node < values.length - strides[0]; node++) {
    for (let axis = 0; axis < 3; axis++) {
      const [a, b] = [values[node], values[node + strides[axis]]];
      if (a < 0 === b < 0) continue;
      const point = placeOf(node).lerp(placeOf(node + strides[axis]), a / (a - b));
      const crossing = { point, normal: normalAt(column, point) };
      const [u, v] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
      const quad = [node - u - v, node - v, node, node - u].map((corner) => {
        if (!cells.has(corner)) cells.set(corner, { index: cells.size, crossings: [] });
        cells.get(corner).crossings.push(crossing);
        return cells.get(corner).index;
      });
      indices.push(...(a < 0 ? [0, 1, 2, 0, 2, 3] : [0, 2, 1, 0, 3, 2]).map((k) => quad[k]));
    }
  }
  return { points: [...cells.values()].map(({ crossings }) => vertexOf(crossings)), indices };
}
