import { sharedArray } from '../../shared-memory';
import { hashTriple, nextPowerOfTwo } from '../spatial-hash';

/** A hashed uniform grid over points. Its memory grows with the number of points, not with their volume. */
export interface Grid {
  cellSize: number;
  /** Bucket `b` holds `members[starts[b] … starts[b + 1])`. */
  starts: Int32Array;
  members: Int32Array;
  /** The members' positions in the same order, so that a search reads contiguous memory. */
  positions: Float32Array;
  /** The members' cells, packed by `packCell`. */
  cells: Int32Array;
}

/** Packs a cell's coordinates modulo 1024, which is enough to tell nearby cells apart. */
function packCell(i: number, j: number, k: number): number {
  return (i & 1023) | ((j & 1023) << 10) | ((k & 1023) << 20);
}

/** Blocks of 4×4×4 cells keep their buckets together, so a search stays within the CPU's cache. */
function hashCell(i: number, j: number, k: number): number {
  return hashTriple(i >> 2, j >> 2, k >> 2) + ((i & 3) | ((j & 3) << 2) | ((k & 3) << 4));
}

export function createGrid(count: number, cellSize: number): Grid {
  return {
    cellSize,
    starts: sharedArray(Int32Array, nextPowerOfTwo(count) + 1),
    members: sharedArray(Int32Array, count),
    positions: sharedArray(Float32Array, 3 * count),
    cells: sharedArray(Int32Array, count),
  };
}

export function fillGrid(
  { cellSize, starts, members, positions: sorted, cells }: Grid,
  positions: Float32Array,
): void {
  const cell = (index: number): number => Math.floor(positions[index] / cellSize);
  const buckets = new Int32Array(members.length);
  starts.fill(0);
  for (let point = 0; point < members.length; point++) {
    buckets[point] =
      hashCell(cell(3 * point), cell(3 * point + 1), cell(3 * point + 2)) & (starts.length - 2);
    starts[buckets[point]]++;
  }
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  for (let point = members.length - 1; point >= 0; point--) {
    const slot = --starts[buckets[point]];
    members[slot] = point;
    cells[slot] = packCell(cell(3 * point), cell(3 * point + 1), cell(3 * point + 2));
    for (let axis = 0; axis < 3; axis++) sorted[3 * slot + axis] = positions[3 * point + axis];
  }
}

/** A fixed-radius search, for radii up to one cell. It is fastest when successive queries lie in the same cell. */
export class GridSearch {
  found = new Int32Array(256);
  /** The points in and around the cell of the last search. */
  private members = new Int32Array(256);
  private positions = new Float32Array(3 * 256);
  private size = 0;
  private readonly cell = new Float64Array(3).fill(NaN);

  constructor(private readonly grid: Grid) {}

  /** Puts the points within `radius` into `found`, and returns their number. */
  near(x: number, y: number, z: number, radius: number): number {
    const { cellSize } = this.grid;
    this.loadNeighbourhood(Math.floor(x / cellSize), Math.floor(y / cellSize), Math.floor(z / cellSize));
    const { found, members, positions, size } = this;
    const squared = radius * radius;
    let count = 0;
    for (let slot = 0; slot < size; slot++) {
      const dx = positions[3 * slot] - x;
      const dy = positions[3 * slot + 1] - y;
      const dz = positions[3 * slot + 2] - z;
      found[count] = members[slot];
      count += +(dx * dx + dy * dy + dz * dz < squared);
    }
    return count;
  }

  private loadNeighbourhood(i: number, j: number, k: number): void {
    const { cell } = this;
    if (cell[0] === i && cell[1] === j && cell[2] === k) return;
    cell[0] = i;
    cell[1] = j;
    cell[2] = k;
    this.size = 0;
    for (let a = i - 1; a <= i + 1; a++)
      for (let b = j - 1; b <= j + 1; b++) for (let c = k - 1; c <= k + 1; c++) this.appendCell(a, b, c);
  }

  /** Appends one cell's points to the candidates, skipping those of other cells that hash to the same bucket. */
  private appendCell(i: number, j: number, k: number): void {
    const { starts, members, positions, cells } = this.grid;
    const bucket = hashCell(i, j, k) & (starts.length - 2);
    const end = starts[bucket + 1];
    for (let slot = starts[bucket]; slot < end; slot++) {
      if (cells[slot] !== packCell(i, j, k)) continue;
      if (this.size === this.members.length) this.grow();
      const to = this.size++;
      this.members[to] = members[slot];
      this.positions[3 * to] = positions[3 * slot];
      this.positions[3 * to + 1] = positions[3 * slot + 1];
      this.positions[3 * to + 2] = positions[3 * slot + 2];
    }
  }

  private grow(): void {
    const { members, positions } = this;
    this.found = new Int32Array(2 * members.length);
    this.members = new Int32Array(2 * members.length);
    this.positions = new Float32Array(2 * positions.length);
    this.members.set(members);
    this.positions.set(positions);
  }
}
