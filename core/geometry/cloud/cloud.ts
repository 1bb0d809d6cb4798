/** Samples of a surface, each standing for the area around it. */
export interface PointCloud {
  positions: Float32Array;
  normals: Float32Array;
  areas: Float32Array;
}

export const MIN_POINTS = 1;
export const MAX_POINTS = 4_000_000;

export function totalArea({ areas }: PointCloud): number {
  return areas.reduce((sum, area) => sum + area, 0);
}

/** The side of the square that has a point's mean area. */
export function spacingOf(cloud: PointCloud): number {
  return Math.sqrt(totalArea(cloud) / cloud.areas.length);
}
