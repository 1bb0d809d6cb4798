/**
 * Tallies of the light inside the medium: fluence over radius and depth, and the absorption in each layer.
 *
 * Fluence has a track-length estimator: each straight segment scores its weight times its length, at one uniformly
 * random point along it. Unlike absorption over σa, this also works where σa or σt is 0. A segment is first cut off
 * where it must have passed the grid, since in a clear layer it may have no end. Absorption is the weight that
 * photons lose in collisions and in walk-on-spheres steps.
 *
 * A photon scores many times, so errors come from the scatter between independent groups of whole photons.
 */
import { MAX_LAYERS } from './medium';
import { areaBetween, type EqualBins } from './radial-bins';

/** The most bins along either axis. FLUENCE in kernel/memory.ts has room for its square. */
export const MAX_FLUENCE_BINS = 500;

/** Rings around the point of entry, from the surface down. Cells are numbered by depth, and then by radius. */
export interface FluenceGrid {
  radius: EqualBins;
  depth: EqualBins;
  /** Light that has scattered fewer times is left out of the fluence, though not out of the absorption. */
  minScatterings: number;
}

export interface FluenceTally {
  grid: FluenceGrid;
  groups: number;
  /**
   * Two sums over the groups, of the score and of its square over the group's photon count: for each cell, then
   * for each layer's absorption, then for the total absorption.
   */
  sums: Float64Array;
}

export function extentOf({ width, count }: EqualBins): number {
  return width * count;
}

export function cellCount({ radius, depth }: FluenceGrid): number {
  return radius.count * depth.count;
}

/** A cell's volume, in mm³. */
export function cellVolume({ radius, depth }: FluenceGrid, cell: number): number {
  const ring = cell % radius.count;
  return depth.width * areaBetween(ring * radius.width, (ring + 1) * radius.width);
}

/** The index of a layer's absorption among the sums. Without a layer, it is that of the total. */
export function absorptionIndex(grid: FluenceGrid, layer = MAX_LAYERS): number {
  return cellCount(grid) + layer;
}

export function emptyFluence(grid: FluenceGrid, groups: number): FluenceTally {
  return { grid, groups, sums: new Float64Array(2 * (absorptionIndex(grid) + 1)) };
}

/** Adds all that one group of photons scored at an index. */
export function addScore({ sums }: FluenceTally, index: number, score: number, photons = 1): void {
  sums[2 * index] += score;
  sums[2 * index + 1] += (score * score) / photons;
}
