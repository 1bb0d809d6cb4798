/** Equirectangular environment maps, laid out as in three.js: +Y is the top row, and +X the middle column. */
import { normalize, type Vec3, vectorAt } from '../geometry/vector';
import { radians, upperBound } from '../numbers';
import { luminance, rgb, type Rgb } from '../optics/rgb';
import { seededRandom } from '../random';
import type { Pixels } from './image';

/** Directional lights, four floats each: the direction to the light, and its irradiance. */
export interface LightList {
  directions: Float32Array;
  powers: Float32Array;
}

export const [CLUSTER_COLUMNS, CLUSTER_ROWS] = [64, 32];
export const SAMPLED_DIRECTIONS = 4096;

/** The solid angle of one pixel in row `y`. */
export function solidAngleOf({ width, height }: Omit<Pixels, 'rgba'>, y: number): number {
  return (2 * Math.PI * (Math.cos((Math.PI * y) / height) - Math.cos((Math.PI * (y + 1)) / height))) / width;
}

/** An environment map on a grid with at least 4 × 4 cells per light cluster. A smaller map is upsampled. */
class EnvironmentGrid {
  readonly width: number;
  readonly height: number;

  constructor(private readonly map: Pixels) {
    this.width = Math.max(map.width, 4 * CLUSTER_COLUMNS);
    this.height = Math.max(map.height, 4 * CLUSTER_ROWS);
  }

  radiance(x: number, y: number): Rgb {
    const { width, height, rgba } = this.map;
    const at = 4 * (width * Math.floor((y * height) / this.height) + Math.floor((x * width) / this.width));
    return [rgba[at], rgba[at + 1], rgba[at + 2]];
  }

  direction(x: number, y: number): Vec3 {
    const [azimuth, polar] = [2 * Math.PI * (x / this.width - 0.5), (Math.PI * y) / this.height];
    return [Math.sin(polar) * Math.cos(azimuth), -Math.cos(polar), Math.sin(polar) * Math.sin(azimuth)];
  }
}

/**
 * Clusters the map into one directional light per block, at its luminance centroid, so a small sun keeps its
 * direction.
 */
export function clusterLights(map: Pixels): LightList {
  const grid = new EnvironmentGrid(map);
  const [moments, powers] = [0, 1].map(() => new Float64Array(3 * CLUSTER_COLUMNS * CLUSTER_ROWS));
  const horizon = Array.from({ length: grid.width }, (_, x) => grid.direction(x + 0.5, grid.height / 2));
  for (let y = 0; y < grid.height; y++) {
    const [solidAngle, up] = [solidAngleOf(grid, y), grid.direction(0, y + 0.5)[1]];
    const across = Math.sqrt(1 - up * up);
    for (let x = 0; x < grid.width; x++) {
      const at =
        3 *
        (CLUSTER_COLUMNS * Math.floor((y * CLUSTER_ROWS) / grid.height) +
          Math.floor((x * CLUSTER_COLUMNS) / grid.width));
      const radiance = grid.radiance(x, y);
      const weight = solidAngle * luminance(radiance);
      for (let k = 0; k < 3; k++) {
        powers[at + k] += solidAngle * radiance[k];
        moments[at + k] += weight * (k === 1 ? up : across * horizon[x][k]);
      }
    }
  }
  const list = emptyList(CLUSTER_COLUMNS * CLUSTER_ROWS);
  for (let block = 0; block < CLUSTER_COLUMNS * CLUSTER_ROWS; block++) {
    list.directions.set(normalize(vectorAt(moments, block)), 4 * block);
    list.powers.set(vectorAt(powers, block), 4 * block);
  }
  return list;
}

/**
 * Importance-samples the map as directional lights. Each alone is an estimate of the whole map, and any
 * prefix of the list is well stratified. The pdf is an equal mixture of luminance and uniform sampling.
 */
export function sampleLights(map: Pixels, seed: number): LightList {
  const grid = new EnvironmentGrid(map);
  const cumulative = (count: number, valueAt: (index: number) => number): Float64Array => {
    const sums = new Float64Array(count);
    for (let index = 0, sum = 0; index < count; index++) sums[index] = sum += valueAt(index);
    return sums;
  };
  const conditionalCdfs = Array.from({ length: grid.height }, (_, y) =>
    cumulative(grid.width, (x) => luminance(grid.radiance(x, y))),
  );
  const mean =
    conditionalCdfs.reduce((sum, row, y) => sum + solidAngleOf(grid, y) * row[grid.width - 1], 0) /
      (4 * Math.PI) || 1;
  for (const row of conditionalCdfs) for (let x = 0; x < grid.width; x++) row[x] += mean * (x + 1);
  const marginalCdf = cumulative(
    grid.height,
    (y) => solidAngleOf(grid, y) * conditionalCdfs[y][grid.width - 1],
  );
  /** Inverts an unnormalized CDF. Returns the cell's index plus the fractional position within it. */
  const sampleCdf = (sums: Float64Array, u: number): number => {
    const target = u * sums[sums.length - 1];
    const cell = Math.min(upperBound(sums, target), sums.length - 1);
    const before = cell > 0 ? sums[cell - 1] : 0;
    return cell + Math.min((target - before) / (sums[cell] - before), 0.999_999);
  };

  const random = seededRandom(seed);
  const start = [random(), random()];
  const list = emptyList(SAMPLED_DIRECTIONS);
  for (let index = 0; index < SAMPLED_DIRECTIONS; index++) {
    const [u, v] = r2Sequence(index, start);
    const y = sampleCdf(marginalCdf, v);
    const x = sampleCdf(conditionalCdfs[Math.floor(y)], u);
    const radiance = grid.radiance(Math.floor(x), Math.floor(y));
    list.directions.set(grid.direction(x, y), 4 * index);
    list.powers.set(
      rgb((c) => (radiance[c] * marginalCdf[grid.height - 1]) / (luminance(radiance) + mean)),
      4 * index,
    );
  }
  return list;
}

/** Roberts' R2 low-discrepancy sequence in the unit square. */
export function r2Sequence(index: number, start: number[]): [number, number] {
  const plastic = 1.324717957244746;
  return [(start[0] + index / plastic) % 1, (start[1] + index / plastic ** 2) % 1];
}

/** Takes a direction from map space to world space, for a map rotated by `rotation` degrees about Y. */
export function rotateAboutY([x, y, z]: Vec3, rotation: number): Vec3 {
  const [sine, cosine] = [Math.sin(radians(rotation)), Math.cos(radians(rotation))];
  return [cosine * x + sine * z, y, cosine * z - sine * x];
}

export function lightAt(
  { directions, powers }: LightList,
  index: number,
  rotation: number,
): { toLight: Vec3; power: Rgb } {
  return {
    toLight: rotateAboutY(vectorAt(directions.subarray(4 * index), 0), rotation),
    power: vectorAt(powers.subarray(4 * index), 0),
  };
}

function emptyList(count: number): LightList {
  return { directions: new Float32Array(4 * count), powers: new Float32Array(4 * count) };
}
