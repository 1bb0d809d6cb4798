import { sharedArray, sharedCopy } from '../../shared-memory';
import { faceNormalsOf } from '../mesh';
import type { Surface } from '../surface';
import { createGrid, type Grid } from './grid';

/** Slots in each point's list of neighbours. A relaxed point has about 17. */
export const MAX_NEIGHBOURS = 32;

/** The largest search radius of any pass, in point spacings. */
export const SEARCH_RADIUS = 2.6;

/** Everything that the threads share while they generate a cloud. */
export interface CloudState {
  mesh: {
    positions: Float32Array;
    indices: Uint32Array;
    faceNormals: Float32Array;
    twins: Int32Array;
    pieces: Int32Array;
  };
  count: number;
  spacing: number;
  /** A step reads `now` and writes `next`, so the result does not depend on how threads split the work. */
  now: Particles;
  next: Particles;
  velocities: Float32Array;
  grid: Grid;
  neighbours: Int32Array;
  neighbourCounts: Uint8Array;
  /** For each point, 1 if the surface is nearly flat among its neighbours. */
  isFlat: Uint8Array;
  /** Each point's area, in units of spacing². */
  areas: Float32Array;
  /** For each thread, the area that it has handed to each point. */
  tallies: Int32Array[];
}

export interface Particles {
  positions: Float32Array;
  /** The geometric normal of the triangle that each particle lies on. */
  normals: Float32Array;
  triangles: Int32Array;
}

/** The part of a pass that one worker runs: number `index` out of `of`. */
export interface Partition {
  index: number;
  of: number;
}

export function rangeOf({ index, of }: Partition, count: number): [start: number, end: number] {
  return [Math.floor((count * index) / of), Math.floor((count * (index + 1)) / of)];
}

export function createState(
  { mesh, twins, pieces, area }: Surface,
  count: number,
  threads: number,
): CloudState {
  const faceNormals = faceNormalsOf(mesh, sharedArray(Float32Array, mesh.indices.length));
  const particles = (): Particles => ({
    positions: sharedArray(Float32Array, 3 * count),
    normals: sharedArray(Float32Array, 3 * count),
    triangles: sharedArray(Int32Array, count),
  });
  const spacing = Math.sqrt(area / count);
  return {
    mesh: {
      positions: sharedCopy(Float32Array, mesh.positions),
      indices: sharedCopy(Uint32Array, mesh.indices),
      faceNormals,
      twins: sharedCopy(Int32Array, twins),
      pieces: sharedCopy(Int32Array, pieces),
    },
    count,
    spacing,
    now: particles(),
    next: particles(),
    velocities: sharedArray(Float32Array, 3 * count),
    grid: createGrid(count, SEARCH_RADIUS * spacing),
    neighbours: sharedArray(Int32Array, MAX_NEIGHBOURS * count),
    neighbourCounts: sharedArray(Uint8Array, count),
    isFlat: sharedArray(Uint8Array, count),
    areas: sharedArray(Float32Array, count),
    tallies: Array.from({ length: threads }, () => sharedArray(Int32Array, count)),
  };
}
