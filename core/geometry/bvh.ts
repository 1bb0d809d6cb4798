/** Bounding volume hierarchies, laid out for shaders/mesh/bvh.glsl. */
import { BufferAttribute, BufferGeometry } from 'three';
import { MeshBVH, SAH } from 'three-mesh-bvh';
import { BLAS_GRID, BOX_BITS, BVH_LINK, BVH_NODE, QUANTIZED_NODE } from '../gpu-layout/acceleration';
import type { Bounds } from './mesh';

export const NODE_WORDS = BVH_NODE.stride;
const { low: LOW, high: HIGH, skip: SKIP, leaf: LEAF } = BVH_NODE.offsets;
const MAX_LEAF_SIZE = BVH_LINK.maxOf('count');
const [GRID_WORDS, GRID_STEPS] = [BLAS_GRID.stride, 2 ** BOX_BITS - 1];
/** An inner node with more of its parent's surface area than this is hit too often to keep (Gu et al. 2015). */
const MAX_AREA_RATIO = 0.5;
/** Rounding lets rays miss a flat box, so boxes grow by this fraction of max(1, their largest coordinate). */
const PADDING = 1e-6;

interface Options {
  leafSize: number;
  /** The offsets of this BVH's nodes and triangles, if it is stored after another BVH. */
  firstNode?: number;
  firstTriangle?: number;
  onProgress?: (fraction: number) => void;
}

function paddingOf(low: number, high: number): number {
  return PADDING * Math.max(1, -low, high);
}

/** Builds an SAH BVH with skip links. Reorders `indices`, so that each leaf's triangles are contiguous. */
export function buildBlas(
  positions: Float32Array,
  indices: Uint32Array,
  { leafSize, firstNode = 0, firstTriangle = 0, onProgress }: Options,
): Uint32Array {
  if (indices.length === 0) return new Uint32Array(0);
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setIndex(new BufferAttribute(indices, 1));
  const words = new Uint32Array((2 * NODE_WORDS * indices.length) / 3);
  const floats = new Float32Array(words.buffer);
  const open: { depth: number; node: number; area: number }[] = [];
  let count = 0;
  const closeDownTo = (depth: number): void => {
    while ((open.at(-1)?.depth ?? -1) >= depth)
      words[NODE_WORDS * (open.pop()?.node ?? 0) + SKIP] = firstNode + count;
  };
  const addNode = (depth: number, box: Float32Array, triangles: number): void => {
    closeDownTo(depth);
    const [x, y, z] = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
    const area = x * y + y * z + z * x;
    if (triangles === 0 && area > MAX_AREA_RATIO * (open.at(-1)?.area ?? Infinity)) return;
    for (let axis = 0; axis < 3; axis++) {
      const padding = paddingOf(box[axis], box[3 + axis]);
      floats[NODE_WORDS * count + LOW + axis] = box[axis] - padding;
      floats[NODE_WORDS * count + HIGH + axis] = box[3 + axis] + padding;
    }
    words[NODE_WORDS * count + LEAF] = triangles;
    open.push({ depth, node: count++, area });
  };
  new MeshBVH(geometry, { strategy: SAH, targetLeafSize: leafSize, verbose: false, onProgress }).traverse(
    (depth, isLeaf, box, first, size) => {
      if (!isLeaf) addNode(depth, new Float32Array(box), 0);
      // Triangles that could not be split apart become several leaves.
      for (let k = 0; isLeaf && k < size; k += MAX_LEAF_SIZE)
        addNode(
          depth,
          new Float32Array(box),
          BVH_LINK.pack({ index: firstTriangle + first + k, count: Math.min(size - k, MAX_LEAF_SIZE) }),
        );
    },
  );
  closeDownTo(0);
  return words.slice(0, NODE_WORDS * count);
}

/** Refits a BVH to triangles that have moved. `positions` has four floats for each triangle vertex. */
export function refitBvh(nodes: Uint32Array, positions: Float32Array): Uint32Array {
  const words = nodes.slice();
  const floats = new Float32Array(words.buffer);
  // Children follow their parent, so going backwards finds them ready.
  for (let at = words.length - NODE_WORDS; at >= 0; at -= NODE_WORDS) {
    const leaf = BVH_LINK.unpack(words[at + LEAF]);
    const [first, count, end] = [3 * leaf.index, 3 * leaf.count, NODE_WORDS * words[at + SKIP]];
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let corner = first; corner < first + count; corner++) {
        low = Math.min(low, positions[4 * corner + axis]);
        high = Math.max(high, positions[4 * corner + axis]);
      }
      for (let child = at + NODE_WORDS; child < end; child = NODE_WORDS * words[child + SKIP]) {
        low = Math.min(low, floats[child + LOW + axis]);
        high = Math.max(high, floats[child + HIGH + axis]);
      }
      const padding = count > 0 ? paddingOf(low, high) : 0;
      floats[at + LOW + axis] = low - padding;
      floats[at + HIGH + axis] = high + padding;
    }
  }
  return words;
}

/** The number of 32-bit words that `quantizeBvh` returns for these nodes. */
export function quantizedWords(nodes: Uint32Array): number {
  return (nodes.length / NODE_WORDS) * QUANTIZED_NODE.stride + GRID_WORDS;
}

/** Halves a BVH's size, and so its memory traffic, by rounding its boxes outwards to a 16-bit grid. */
export function quantizeBvh(nodes: Uint32Array): Uint32Array {
  const boxes = new Float32Array(nodes.buffer, nodes.byteOffset, nodes.length);
  const words = new Uint32Array(quantizedWords(nodes));
  const grid = new Float32Array(words.buffer, 0, GRID_WORDS);
  const [{ origin, cell }, { stride, offsets }] = [BLAS_GRID.offsets, QUANTIZED_NODE];
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let root = 0; root < nodes.length; root = NODE_WORDS * nodes[root + SKIP])
      [low, high] = [Math.min(low, boxes[root + LOW + axis]), Math.max(high, boxes[root + HIGH + axis])];
    grid[origin + axis] = low;
    grid[cell + axis] = (high - low) / (GRID_STEPS - 1);
    const step = grid[cell + axis];
    for (
      let at = axis, to = GRID_WORDS + offsets.box + axis;
      at < nodes.length;
      at += NODE_WORDS, to += stride
    )
      words[to] =
        Math.floor((boxes[at + LOW] - low) / step) | (Math.ceil((boxes[at + HIGH] - low) / step) << BOX_BITS);
  }
  for (let at = 0, to = GRID_WORDS + offsets.link; at < nodes.length; at += NODE_WORDS, to += stride)
    words[to] = nodes[at + LEAF] || BVH_LINK.pack({ index: nodes[at + SKIP], count: 0 });
  return words;
}

/** Builds a TLAS over instances' bounds. A leaf's index `i` refers to `boxes[order[i]]`. */
export function buildTlas(boxes: Bounds[]): { nodes: Uint32Array; order: number[] } {
  // A triangle along a box's diagonal has the same bounds.
  const positions = Float32Array.from(boxes.flatMap(({ min, max }) => [...min, ...max, ...min]));
  const indices = Uint32Array.from({ length: 3 * boxes.length }, (_, corner) => corner);
  const nodes = buildBlas(positions, indices, { leafSize: 1 });
  return { nodes, order: boxes.map((_, k) => indices[3 * k] / 3) };
}

/** The TLAS without the leaves whose instances all fail `isKept`. Its links count from `firstNode`. */
export function pruneTlas(
  nodes: Uint32Array,
  isKept: (index: number) => boolean,
  firstNode: number,
): Uint32Array {
  const words = new Uint32Array(nodes.length);
  const floats = new Float32Array(words.buffer);
  let end = 0;
  /** Copies the siblings in [from, to), and returns where the kept ones start. */
  const copy = (from: number, to: number): number[] => {
    const kept: number[] = [];
    for (let source = from; source < to; source = NODE_WORDS * nodes[source + SKIP]) {
      const at = end;
      const { index, count } = BVH_LINK.unpack(nodes[source + LEAF]);
      words.set(nodes.subarray(source, source + NODE_WORDS), at);
      end += NODE_WORDS;
      const children = copy(source + NODE_WORDS, NODE_WORDS * nodes[source + SKIP]);
      if (children.length === 0 && !Array.from({ length: count }, (_, k) => index + k).some(isKept)) {
        end = at;
        continue;
      }
      for (let axis = 0; axis < 3 && children.length > 0; axis++) {
        floats[at + LOW + axis] = Math.min(...children.map((child) => floats[child + LOW + axis]));
        floats[at + HIGH + axis] = Math.max(...children.map((child) => floats[child + HIGH + axis]));
      }
      words[at + SKIP] = firstNode + end / NODE_WORDS;
      kept.push(at);
    }
    return kept;
  };
  copy(0, nodes.length);
  return words.slice(0, end);
}
