/** Cleans a scanned cloud of duplicates, outliers, and scan lines so dense that a point's neighbours are collinear. */
import { countOf, formatCount } from '../../numbers';
import type { PointCloud, RawCloud } from '../cloud/cloud';
import { SpatialHash } from '../spatial-hash';
import { cross, length, subtract, vectorAt } from '../vector';
import { nearestNeighbours, type Neighbours, neighboursOf } from './neighbours';

const NEIGHBOURS = 16;
/** Points this close, in units of the cloud's size, are one point. */
const WELD_DISTANCE = 2 ** -20;
/** With fewer points than this there is no surface to find. */
export const MIN_SURFACE_POINTS = 30;
/** A point is an outlier if its k-NN radius is this many times the median of its neighbours' radii. */
const OUTLIER_RATIO = 6;
/** A neighbourhood counts as collinear if its width is below this fraction of its length. */
const LINE_WIDTH = 0.3;
const [MAX_LINES, MAX_THINNINGS] = [0.01, 8];

export interface CleanedPoints {
  cloud: PointCloud;
  neighbours: Neighbours;
}

/** Points this far outside the box from the 1st to the 99th percentile, in sizes of that box, are outliers. */
const OUTLIER_DISTANCE = 20;

/** Drops very distant points before the cloud is scaled, since one of them would cost all others their precision. */
export function withoutOutliers(raw: RawCloud): RawCloud {
  const { positions, normals, areas } = raw;
  const count = positions.length / 3;
  if (count < MIN_SURFACE_POINTS) return raw;
  const ranges = [0, 1, 2].map((axis) => {
    const sorted = new Float64Array(count).map((_, point) => positions[3 * point + axis]).sort();
    return [sorted[Math.ceil(count / 100)], sorted[count - 1 - Math.ceil(count / 100)]];
  });
  const margin = OUTLIER_DISTANCE * Math.max(...ranges.map(([low, high]) => high - low));
  const isNear = new Uint8Array(count).map((_, point) =>
    Number(
      ranges.every(
        ([low, high], axis) =>
          positions[3 * point + axis] >= low - margin && positions[3 * point + axis] <= high + margin,
      ),
    ),
  );
  if (margin === 0 || !isNear.includes(0)) return raw;
  const keepsTriple = (_: number, at: number): boolean => isNear[Math.floor(at / 3)] === 1;
  return {
    positions: positions.filter(keepsTriple),
    normals: normals?.filter(keepsTriple),
    areas: areas?.filter((_, point) => isNear[point]),
  };
}

export function cleanPoints(whole: PointCloud, warn: (warning: string) => void): CleanedPoints {
  let cleaned = withNeighbours(voxelDownsample(whole, WELD_DISTANCE));
  const count = (): number => cleaned.cloud.areas.length;
  if (count() < whole.areas.length)
    warn(`joined ${countOf(whole.areas.length - count(), 'point')} with others at the same place`);
  if (count() < MIN_SURFACE_POINTS) return cleaned;

  const first = cleaned;
  let cell = knnRadii(first).toSorted()[count() >> 1] / 4;
  for (
    let round = 0;
    round < MAX_THINNINGS && count() > 10 * MIN_SURFACE_POINTS && hasLines(cleaned);
    round++, cell *= 2
  )
    cleaned = withNeighbours(voxelDownsample(first.cloud, cell));
  if (hasLines(cleaned)) {
    cleaned = first;
    warn('some of its points lie along lines, where their normals and areas are only guesses');
  } else if (cleaned !== first) {
    warn(`its points lie in dense rows, and were thinned to ${formatCount(count())}`);
  }

  const radii = knnRadii(cleaned);
  const medianRadius = (point: number): number =>
    Float32Array.from(neighboursOf(cleaned.neighbours, point), (other) => radii[other]).sort()[
      NEIGHBOURS / 2
    ];
  const kept = [...radii.keys()].filter((point) => radii[point] < OUTLIER_RATIO * medianRadius(point));
  if (kept.length === count()) return cleaned;
  warn(`left out ${countOf(count() - kept.length, 'point')} far from all others`);
  return withNeighbours(pointsAt(cleaned.cloud, kept));
}

function withNeighbours(cloud: PointCloud): CleanedPoints {
  return { cloud, neighbours: nearestNeighbours(cloud.positions, NEIGHBOURS) };
}

/** Each point's distance to the furthest of its k nearest neighbours. */
function knnRadii({ cloud: { positions, areas }, neighbours }: CleanedPoints): Float32Array {
  return areas.map((_, point) =>
    length(
      subtract(
        vectorAt(positions, neighbours.indices[neighbours.count * (point + 1) - 1]),
        vectorAt(positions, point),
      ),
    ),
  );
}

/** Whether too many neighbourhoods are collinear, judged from a sample of a few thousand points. */
function hasLines({ cloud: { positions, areas }, neighbours }: CleanedPoints): boolean {
  const sample = Array.from({ length: Math.min(areas.length, 4000) }, (_, k) =>
    Math.floor(((k * 0.618034) % 1) * areas.length),
  );
  const lines = sample.filter((point) => {
    const offsets = Array.from(neighboursOf(neighbours, point), (other) =>
      subtract(vectorAt(positions, other), vectorAt(positions, point)),
    );
    const along = offsets[offsets.length - 1];
    const sideways = offsets.map((offset) => length(cross(offset, along)) / length(along) ** 2);
    // An outlier also sees the whole cloud in one direction, but it has no neighbour close by.
    return Math.max(...sideways) < LINE_WIDTH && length(offsets[0]) < length(along) / 2;
  });
  return lines.length > MAX_LINES * sample.length;
}

function pointsAt({ positions, normals, areas }: PointCloud, kept: number[]): PointCloud {
  const triples = (values: Float32Array): Float32Array =>
    new Float32Array(3 * kept.length).map((_, at) => values[3 * kept[Math.floor(at / 3)] + (at % 3)]);
  return {
    positions: triples(positions),
    normals: triples(normals),
    areas: Float32Array.from(kept, (point) => areas[point]),
  };
}

/** Keeps the first point of each grid cell, and gives it the area of all the points in that cell. */
function voxelDownsample(cloud: PointCloud, cell: number): PointCloud {
  const cells = new SpatialHash(cloud.areas.length);
  const [kept, areas]: number[][] = [[], []];
  for (const [point, area] of cloud.areas.entries()) {
    const [x, y, z] = vectorAt(cloud.positions, point);
    const number = cells.insert(Math.round(x / cell), Math.round(y / cell), Math.round(z / cell));
    kept[number] ??= point;
    areas[number] = (areas[number] ?? 0) + area;
  }
  return { ...pointsAt(cloud, kept), areas: Float32Array.from(areas) };
}
