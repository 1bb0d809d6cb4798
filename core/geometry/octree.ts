import { BOX_BITS, OCTREE_NODE } from '../gpu-layout/acceleration';
import { GrowingArray } from '../growing-array';
import { DATA_TEXTURE_WIDTH } from '../limits';
import type { PointCloud } from './cloud/cloud';

/**
 * Nodes and points in one list of entries, which the GPU traverses without a stack. Nodes come first, by
 * decreasing height from the root, and then the points in their own order, so the pass that sums the light
 * of one height renders only a few texture rows. shaders/cloud/octree.glsl reads this layout.
 */
export interface Octree {
  /** Four words for each node: its box, as two 16-bit coordinates in [−1, 1] per axis, and its first child. */
  nodes: Uint32Array;
  /** Skip links: for each entry, the entry after its subtree. The last subtree links to this list's length. */
  links: Uint32Array;
  /** The first entry of each height. Height 0 is the points, which start on a new texture row. */
  starts: number[];
}

const {
  stride: WORDS,
  offsets: { box: BOX, firstChild: FIRST_CHILD },
} = OCTREE_NODE;
const LEAF_POINTS = 8;
/** Beyond this depth, nodes are split by count instead of by octant, which bounds the height for any input. */
const SPATIAL_DEPTH = 20;

/** A node's layout during the depth-first build. Its subtree ends before node `AFTER`; its points are [START, END). */
const [HEIGHT, AFTER, START, END, NODE_WORDS] = [3, 4, 5, 6, 7];

export function buildOctree({ positions }: Pick<PointCloud, 'positions'>): Octree {
  const { built, order } = new OctreeBuilder(positions).build();
  const count = built.length / NODE_WORDS;
  const cursors = Array.from({ length: built[HEIGHT] + 1 }, () => 0);
  for (let node = 0; node < count; node++) cursors[built[NODE_WORDS * node + HEIGHT]]++;
  for (let height = cursors.length - 1, entry = 0; height > 0; height--)
    [cursors[height], entry] = [entry, entry + cursors[height]];
  const firstPoint = (cursors[0] = DATA_TEXTURE_WIDTH * Math.ceil(count / DATA_TEXTURE_WIDTH));
  const starts = [...cursors];
  const entryOf = new Uint32Array(count + 1).fill(firstPoint + order.length);
  for (let node = 0; node < count; node++) entryOf[node] = cursors[built[NODE_WORDS * node + HEIGHT]]++;

  const [nodes, links] = [new Uint32Array(WORDS * firstPoint), new Uint32Array(firstPoint + order.length)];
  for (let node = 0, at = 0; node < count; node++, at += NODE_WORDS) {
    const entry = entryOf[node];
    const isLeaf = built[at + HEIGHT] === 1;
    for (let axis = 0; axis < 3; axis++) nodes[WORDS * entry + BOX + axis] = built[at + axis];
    nodes[WORDS * entry + FIRST_CHILD] = isLeaf ? firstPoint + order[built[at + START]] : entryOf[node + 1];
    links[entry] = entryOf[built[at + AFTER]];
    for (let rank = built[at + START]; isLeaf && rank < built[at + END]; rank++)
      links[firstPoint + order[rank]] =
        rank + 1 < built[at + END] ? firstPoint + order[rank + 1] : links[entry];
  }
  return { nodes, links, starts };
}

/** The points' indices in depth-first order, so that neighbours in the list are mostly neighbours in space. */
export function spatialOrder({ nodes, links, starts: [firstPoint] }: Octree): Uint32Array {
  const order = new Uint32Array(links.length - firstPoint);
  for (let entry = 0, rank = 0; rank < order.length; entry = links[entry]) {
    while (entry < firstPoint) entry = nodes[WORDS * entry + FIRST_CHILD];
    order[rank++] = entry - firstPoint;
  }
  return order;
}

/** Builds the tree top-down. Positions are sorted along with their indices, so every pass reads memory in order. */
class OctreeBuilder {
  private readonly built = new GrowingArray(Uint32Array);
  private readonly order: Uint32Array;
  private readonly positions: Float32Array;
  private readonly scratch: { order: Uint32Array; positions: Float32Array; octants: Uint8Array };
  private readonly box = new Float64Array(6);

  constructor(positions: Float32Array) {
    const count = positions.length / 3;
    this.positions = positions.slice();
    this.order = new Uint32Array(count).map((_, point) => point);
    this.scratch = {
      order: new Uint32Array(count),
      positions: positions.slice(),
      octants: new Uint8Array(count),
    };
  }

  build(): { built: Uint32Array; order: Uint32Array } {
    this.addNode(0, this.order.length, 0);
    return { built: this.built.view(), order: this.order };
  }

  private addNode(start: number, end: number, depth: number): number {
    const { built, box } = this;
    const at = built.length;
    this.computeBounds(start, end);
    for (let axis = 0; axis < 3; axis++)
      built.push(Math.floor(toGrid(box[axis])) | (Math.ceil(toGrid(box[3 + axis])) << BOX_BITS));
    built.push(0);
    built.push(0);
    built.push(start);
    built.push(end);

    let height = 1;
    if (end - start > LEAF_POINTS) {
      const ends =
        (depth < SPATIAL_DEPTH ? this.splitByOctant(start, end) : undefined) ?? splitByCount(start, end);
      for (let child = 0, from = start; child < 8; from = ends[child++])
        if (ends[child] > from) height = Math.max(height, 1 + this.addNode(from, ends[child], depth + 1));
    }
    built.increase(at + HEIGHT, height);
    built.increase(at + AFTER, built.length / NODE_WORDS);
    return height;
  }

  private computeBounds(start: number, end: number): void {
    const { positions, box } = this;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 3 * start + axis; at < 3 * end; at += 3) {
        if (positions[at] < low) low = positions[at];
        if (positions[at] > high) high = positions[at];
      }
      box[axis] = low;
      box[3 + axis] = high;
    }
  }

  /** A counting sort by octant. An axis along which the box is thin is left whole, so that nodes stay compact. */
  private splitByOctant(start: number, end: number): number[] | undefined {
    const { positions, order, scratch, box } = this;
    const longest = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
    if (longest === 0) return undefined;
    const middle = (axis: number): number =>
      box[3 + axis] - box[axis] > 0.7 * longest ? (box[axis] + box[3 + axis]) / 2 : Infinity;
    const [x, y, z] = [middle(0), middle(1), middle(2)];
    const cursors = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let i = start; i < end; i++) {
      scratch.octants[i] =
        Number(positions[3 * i] > x) +
        2 * Number(positions[3 * i + 1] > y) +
        4 * Number(positions[3 * i + 2] > z);
      cursors[scratch.octants[i]]++;
    }
    for (let octant = 0, from = start; octant < 8; octant++) {
      const members = cursors[octant];
      cursors[octant] = from;
      from += members;
    }
    for (let i = start; i < end; i++) {
      const to = cursors[scratch.octants[i]]++;
      scratch.order[to] = order[i];
      for (let axis = 0; axis < 3; axis++) scratch.positions[3 * to + axis] = positions[3 * i + axis];
    }
    for (let i = start; i < end; i++) order[i] = scratch.order[i];
    for (let at = 3 * start; at < 3 * end; at++) positions[at] = scratch.positions[at];
    return cursors;
  }
}

function splitByCount(start: number, end: number): number[] {
  const perChild = Math.max(LEAF_POINTS, Math.ceil((end - start) / 8));
  return Array.from({ length: 8 }, (_, child) => Math.min(start + perChild * (child + 1), end));
}

function toGrid(coordinate: number): number {
  return ((coordinate + 1) / 2) * (2 ** BOX_BITS - 1);
}
