import type { Placement } from '../mesh';

/** Samples of a surface, each standing for the area around it. */
export interface PointCloud {
  positions: Float32Array;
  normals: Float32Array;
  areas: Float32Array;
}

/** A point cloud as it was read from a file. A zero normal marks a point for which the file has none. */
export interface RawCloud {
  positions: Float64Array;
  normals?: Float32Array;
  areas?: Float64Array;
  /** In linear RGB. */
  colors?: Float32Array;
}

export const MIN_POINTS = 1;
export const MAX_POINTS = 4_000_000;

export function totalArea({ areas }: Pick<PointCloud, 'areas'>): number {
  return areas.reduce((sum, area) => sum + area, 0);
}

/** The point spacing: the square root of the mean area per point. */
export function spacingOf(cloud: PointCloud): number {
  return Math.sqrt(totalArea(cloud) / cloud.areas.length);
}

/** A PTC file holds single precision, which far from the origin cannot tell the points apart. */
export function precisionWarnings(cloud: PointCloud, { center, size }: Placement): string[] {
  const step = 2 ** -23 * Math.max(...center.map(Math.abs));
  return step > 0.1 * size * spacingOf(cloud)
    ? [
        'The mesh is so far from the origin that the saved points have lost precision. Move it to the origin first.',
      ]
    : [];
}
