import type { PointCloud } from './cloud/cloud';
import { boundsOf } from './mesh';

/**
 * Nodes and points in one array, depth first, so that the GPU walks it without a stack: the entry
 * after a node is its first child, and each entry links to the one after its whole subtree.
 *
 * An entry is four words. A node's first three hold its box, one axis each, as two 16-bit steps
 * across [−1, 1]; a point's first holds its index. The last is `height << 27 | link`, and a point's
 * height is 0. shaders/cloud/octree.glsl reads this layout.
 */
export interface Octree {
  entries: Uint32Array;
  height: number;
}

const LEAF_POINTS = 8;
const HEIGHT_SHIFT = 27;
/** Below this depth points are split by count, not by place, which bounds the height at 31 whatever they are. */
const SPATIAL_DEPTH = 20;

export function buildOctree({ positions }: PointCloud): Octree {
  const count = positions.length / 3;
  const order = Uint32Array.from({ length: count }, (_, point) => point);
  const sorted = new Uint32Array(count);
  const octants = new Uint8Array(count);
  const entries = new Uint32Array(4 * 3 * count); // Every inner node has two children or more.
  let size = 0;

  function addNode(start: number, end: number, depth: number): number {
    const entry = 4 * size++;
    const { min, max } = boundsOf(positions, order.subarray(start, end));
    for (let axis = 0; axis < 3; axis++) {
      entries[entry + axis] = Math.floor(toSteps(min[axis])) | (Math.ceil(toSteps(max[axis])) << 16);
    }

    let height = 1;
    if (end - start <= LEAF_POINTS) {
      for (let i = start; i < end; i++) {
        entries[4 * size] = order[i];
        entries[4 * size + 3] = ++size;
      }
    } else {
      const ends =
        (depth < SPATIAL_DEPTH ? splitByPlace(start, end, min, max) : undefined) ?? splitByCount(start, end);
      for (let child = 0, from = start; child < 8; from = ends[child++]) {
        if (ends[child] > from) height = Math.max(height, 1 + addNode(from, ends[child], depth + 1));
      }
    }
    entries[entry + 3] = (height << HEIGHT_SHIFT) | size;
    return height;
  }

  /** A counting sort by octant. An axis along which the box is thin is left whole, so that nodes stay compact. */
  function splitByPlace(start: number, end: number, min: number[], max: number[]): number[] | undefined {
    const longest = Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
    if (longest === 0) return undefined;
    const [x, y, z] = min.map((low, axis) =>
      max[axis] - low > 0.7 * longest ? (low + max[axis]) / 2 : Infinity,
    );
    const cursors = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let i = start; i < end; i++) {
      const p = 3 * order[i];
      octants[i] =
        Number(positions[p] > x) + 2 * Number(positions[p + 1] > y) + 4 * Number(positions[p + 2] > z);
      cursors[octants[i]]++;
    }
    for (let octant = 0, from = start; octant < 8; octant++) {
      const members = cursors[octant];
      cursors[octant] = from;
      from += members;
    }
    for (let i = start; i < end; i++) sorted[cursors[octants[i]]++] = order[i];
    order.set(sorted.subarray(start, end), start);
    return cursors;
  }

  const height = addNode(0, count, 0);
  return { entries: entries.slice(0, 4 * size), height };
}

function splitByCount(start: number, end: number): number[] {
  const share = Math.max(LEAF_POINTS, Math.ceil((end - start) / 8));
  return Array.from({ length: 8 }, (_, child) => Math.min(start + share * (child + 1), end));
}

function toSteps(coordinate: number): number {
  return ((coordinate + 1) / 2) * 0xffff;
}
