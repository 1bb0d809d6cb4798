/** An SDF near a point cloud, on a sparse grid, by moving least squares (after Kolluri 2005). */
import { GrowingArray } from '../../growing-array';
import { clamp } from '../../numbers';
import type { PointCloud } from '../cloud/cloud';
import { SpatialHash } from '../spatial-hash';
import { dot, length, normalize, subtract, times, type Vec3, vectorAt } from '../vector';

/** A point's support radius, in units of its own spacing, and that radius's limits in grid cells. */
const [SUPPORT_RADIUS, MIN_CELLS, MAX_CELLS] = [2.2, 2.2, 6];
/** A node is past the surface's edge if the points' centroid lies this fraction of their radius to one side. */
const MAX_CENTROID_OFFSET = 0.42;
/** The sums at a node: the weight, and weighted position (3), normal (3), normal · position, and support radius. */
const SUMS = 9;

export interface SdfGrid {
  /** Maps a node's integer grid coordinates to its index. */
  nodes: SpatialHash;
  /** The signed distance at each node, or NaN beyond the edge of an open surface. */
  distances: Float32Array;
  normals: Float32Array;
}

/** Samples the cloud's SDF on a grid with cells of side `cell`. Distances are in cells. */
export function buildSdfGrid({ positions, normals, areas }: PointCloud, cell: number): SdfGrid {
  const nodes = new SpatialHash(1024);
  const sums = new GrowingArray(Float32Array);
  const terms = new Float64Array(SUMS);
  for (let point = 0; point < areas.length; point++) {
    const [px, py, pz] = times(vectorAt(positions, point), 1 / cell);
    const [nx, ny, nz] = vectorAt(normals, point);
    const radius = clamp((SUPPORT_RADIUS * Math.sqrt(areas[point])) / cell, MIN_CELLS, MAX_CELLS);
    for (let x = Math.ceil(px - radius); x < px + radius; x++) {
      for (let y = Math.ceil(py - radius); y < py + radius; y++) {
        for (let z = Math.ceil(pz - radius); z < pz + radius; z++) {
          const closeness = 1 - ((px - x) ** 2 + (py - y) ** 2 + (pz - z) ** 2) / (radius * radius);
          if (closeness <= 0) continue;
          const node = nodes.insert(x, y, z);
          while (sums.length < SUMS * nodes.size) sums.push(0);
          // Positions are relative to the node, which preserves their precision.
          terms[0] = 1;
          terms[1] = px - x;
          terms[2] = py - y;
          terms[3] = pz - z;
          terms[4] = nx;
          terms[5] = ny;
          terms[6] = nz;
          terms[7] = nx * terms[1] + ny * terms[2] + nz * terms[3];
          terms[8] = radius;
          const weight = (closeness ** 4 * areas[point]) / (radius * cell) ** 2 + 1e-30;
          for (let k = 0; k < SUMS; k++) sums.increase(SUMS * node + k, weight * terms[k]);
        }
      }
    }
  }

  const all = sums.view();
  const sdf = { nodes, distances: new Float32Array(nodes.size), normals: new Float32Array(3 * nodes.size) };
  for (let node = 0; node < nodes.size; node++) {
    const mean = (k: number): number => all[SUMS * node + k] / all[SUMS * node];
    const center: Vec3 = [mean(1), mean(2), mean(3)];
    const normal = normalize([mean(4), mean(5), mean(6)]);
    const isPastEdge =
      length(subtract(center, times(normal, dot(center, normal)))) > MAX_CENTROID_OFFSET * mean(8);
    // Each point's own plane lies outside a curved surface and the mean plane inside it; halfway is exact for a sphere.
    sdf.distances[node] = isPastEdge ? NaN : -(mean(7) + dot(center, normal)) / 2;
    sdf.normals.set(normal, 3 * node);
  }
  return sdf;
}
