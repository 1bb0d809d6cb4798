import { sharedArray } from '../../shared-memory';
import { hashTriple, nextPowerOfTwo } from '../triple-index';

/** A hashed uniform grid over points: memory follows the points, not the volume. */
export interface Grid {
  cellSize: number;
  /** Bucket `b` holds `members[starts[b] … starts[b + 1])`. */
  starts: Int32Array;
  members: Int32Array;
  /** The members' positions in the same order, which keeps a search in the cache. */
  positions: Float32Array;
}

export function createGrid(count: number, cellSize: number): Grid {
  return {
    cellSize,
    starts: sharedArray(Int32Array, nextPowerOfTwo(count) + 1),
    members: sharedArray(Int32Array, count),
    positions: sharedArray(Float32Array, 3 * count),
  };
}

export function fillGrid(
  { cellSize, starts, members, positions: sorted }: Grid,
  positions: Float32Array,
): void {
  const cell = (index: number): number => Math.floor(positions[index] / cellSize);
  const buckets = new Int32Array(members.length);
  starts.fill(0);
  for (let point = 0; point < members.length; point++) {
    buckets[point] =
      hashTriple(cell(3 * point), cell(3 * point + 1), cell(3 * point + 2)) & (starts.length - 2);
    starts[buckets[point]]++;
  }
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  for (let point = members.length - 1; point >= 0; point--) {
    const slot = --starts[buckets[point]];
    members[slot] = point;
    for (let axis = 0; axis < 3; axis++) sorted[3 * slot + axis] = positions[3 * point + axis];
  }
}

/** Finds the points within a radius of no more than one cell. */
export class GridSearch {
  found = new Int32Array(256);
  private readonly buckets = new Int32Array(64);

  constructor(private readonly grid: Grid) {}

  /** Returns how many points it has put into `found`. */
  near(x: number, y: number, z: number, radius: number): number {
    const { starts, members, positions } = this.grid;
    const bucketCount = this.collectBuckets(x, y, z, radius);
    let count = 0;
    for (let b = 0; b < bucketCount; b++) {
      const [start, end] = [starts[this.buckets[b]], starts[this.buckets[b] + 1]];
      if (count + end - start > this.found.length) this.grow(2 * (count + end - start));
      for (let slot = start; slot < end; slot++) {
        const dx = positions[3 * slot] - x;
        const dy = positions[3 * slot + 1] - y;
        const dz = positions[3 * slot + 2] - z;
        this.found[count] = members[slot];
        count += Number(dx * dx + dy * dy + dz * dz < radius * radius);
      }
    }
    return count;
  }

  /** Two cells may hash to one bucket, which must still be read only once. */
  private collectBuckets(x: number, y: number, z: number, radius: number): number {
    const { cellSize, starts } = this.grid;
    let count = 0;
    for (let i = Math.floor((x - radius) / cellSize); i * cellSize <= x + radius; i++) {
      for (let j = Math.floor((y - radius) / cellSize); j * cellSize <= y + radius; j++) {
        for (let k = Math.floor((z - radius) / cellSize); k * cellSize <= z + radius; k++) {
          const bucket = hashTriple(i, j, k) & (starts.length - 2);
          if (starts[bucket] === starts[bucket + 1]) continue;
          let seen = 0;
          while (seen < count && this.buckets[seen] !== bucket) seen++;
          if (seen === count) this.buckets[count++] = bucket;
        }
      }
    }
    return count;
  }

  private grow(size: number): void {
    const larger = new Int32Array(size);
    larger.set(this.found);
    this.found = larger;
  }
}
