import { sharedArray, sharedCopy } from '../../shared-memory';
import { faceNormalsOf } from '../mesh';
import type { Surface } from '../surface';
import { createGrid, type Grid } from './grid';

/** Slots in each point's list of neighbours. A relaxed point has about 17. */
export const MAX_NEIGHBOURS = 32;

/** The furthest that any pass looks for points, in spacings. */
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
  /** 1 where the surface hardly bends among a point's neighbours. */
  isFlat: Uint8Array;
  /** In units of spacing². */
  areas: Float32Array;
  /** For each thread, the area that it has handed to each point. */
  tallies: Int32Array[];
}

export interface Particles {
  positions: Float32Array;
  /** The normal of the face that each lies on. */
  normals: Float32Array;
  triangles: Int32Array;
}

/** One thread's share of a pass. */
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
