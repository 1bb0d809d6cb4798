import { boundsOf } from '../mesh';

const LEAF_POINTS = 10;

/** Each point's k nearest neighbours, nearest first, where k is `count`. */
export interface Neighbours {
  count: number;
  indices: Uint32Array;
}

interface KdNode {
  start: number;
  end: number;
  split?: { axis: number; at: number; below: KdNode; above: KdNode };
}

/**
 * Finds neighbours with a k-d tree, since a scan's density may vary too much for a grid. No two points may coincide.
 */
export function nearestNeighbours(positions: Float32Array, wanted: number): Neighbours {
  const total = positions.length / 3;
  const count = Math.min(wanted, total - 1);
  const order = Uint32Array.from({ length: total }, (_, point) => point);
  const root = build(positions, order, 0, total);
  const indices = new Uint32Array(count * total);
  const squaredDistances = new Float64Array(count);

  function search({ start, end, split }: KdNode, point: number): void {
    if (split) {
      const gap = positions[3 * point + split.axis] - split.at;
      search(gap < 0 ? split.below : split.above, point);
      if (gap * gap < squaredDistances[count - 1]) search(gap < 0 ? split.above : split.below, point);
      return;
    }
    for (let k = start; k < end; k++) {
      const other = order[k];
      let squaredDistance = 0;
      for (let axis = 0; axis < 3; axis++)
        squaredDistance += (positions[3 * other + axis] - positions[3 * point + axis]) ** 2;
      if (other === point || squaredDistance >= squaredDistances[count - 1]) continue;
      let slot = count - 1;
      for (; slot > 0 && squaredDistances[slot - 1] > squaredDistance; slot--) {
        squaredDistances[slot] = squaredDistances[slot - 1];
        indices[count * point + slot] = indices[count * point + slot - 1];
      }
      squaredDistances[slot] = squaredDistance;
      indices[count * point + slot] = other;
    }
  }

  for (const point of count > 0 ? order : []) {
    squaredDistances.fill(Infinity);
    search(root, point);
  }
  return { count, indices };
}

export function neighboursOf({ count, indices }: Neighbours, point: number): Uint32Array {
  return indices.subarray(count * point, count * (point + 1));
}

function build(positions: Float32Array, order: Uint32Array, start: number, end: number): KdNode {
  if (end - start <= LEAF_POINTS) return { start, end };
  const { min, max } = boundsOf(positions, order.subarray(start, end));
  const sides = max.map((value, k) => value - min[k]);
  const axis = sides.indexOf(Math.max(...sides));
  const at = (min[axis] + max[axis]) / 2;
  let middle = start;
  for (let k = start; k < end; k++) {
    const point = order[k];
    if (positions[3 * point + axis] >= at) continue;
    order[k] = order[middle];
    order[middle++] = point;
  }
  return {
    start,
    end,
    split: {
      axis,
      at,
      below: build(positions, order, start, middle),
      above: build(positions, order, middle, end),
    },
  };
}
