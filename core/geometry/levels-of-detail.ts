/**
 * Simplified copies of a dense mesh, by meshoptimizer's quadric edge collapse (Garland and Heckbert 1997). A rasterizer
 * draws the coarsest one whose error is a small fraction of its pixel.
 */
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { GrowingArray } from '../growing-array';
import type { Mesh } from './mesh';
import { mortonCode, sortedByKey } from './morton';
import type { LevelOfDetail } from './sampled-mesh';

/** The levels' errors, in units of the mesh's size. The last is under half the bias of the light's shadow map. */
const ERRORS = [2e-5, 8e-5, 3.2e-4];
/** A level that keeps more of the triangles than this is not worth its memory. */
const MAX_KEPT = 0.7;
/** A normal that turns by δ across a triangle of side s counts as an error of this weight times δ·s. */
const NORMAL_WEIGHTS = [0.5, 0.5, 0.5];
/** Simplifying a patch at a time keeps the simplifier's tables small, so that a huge mesh costs no more for each triangle. */
const PATCH_TRIANGLES = 2 ** 17;

/** Returns the levels from fine to coarse. Each is made from the one before, so their errors add up. */
export async function levelsOfDetail(
  mesh: Mesh,
  onProgress?: (fraction: number) => void,
): Promise<LevelOfDetail[]> {
  await MeshoptSimplifier.ready;
  const levels: LevelOfDetail[] = [];
  for (const [step, error] of ERRORS.entries()) {
    const finer = levels.at(-1) ?? { indices: mesh.indices, error: 0 };
    const sorted = inSpatialOrder(mesh.positions, finer.indices);
    const kept = new GrowingArray(Uint32Array);
    for (let start = 0; start < sorted.length; start += 3 * PATCH_TRIANGLES) {
      onProgress?.((step + start / sorted.length) / ERRORS.length);
      const patch = sorted.subarray(start, start + 3 * PATCH_TRIANGLES);
      for (const vertex of simplify(mesh, patch, error - finer.error)) kept.push(vertex);
    }
    if (kept.length < MAX_KEPT * finer.indices.length) levels.push({ indices: kept.view(), error });
  }
  return levels;
}

/** The patch's border stays as it is, so that no crack opens between it and its neighbours. */
function simplify({ positions, normals }: Mesh, patch: Uint32Array, error: number): Uint32Array {
  return MeshoptSimplifier.simplifyWithAttributes(
    patch,
    positions,
    3,
    normals,
    3,
    NORMAL_WEIGHTS,
    null,
    0,
    error,
    ['LockBorder', 'Sparse', 'ErrorAbsolute'],
  )[0];
}

/** The triangles in Morton order, in which a run is a compact patch and a GPU shades each vertex about once. */
function inSpatialOrder(positions: Float32Array, indices: Uint32Array): Uint32Array {
  const codes = new Uint32Array(indices.length / 3);
  for (let triangle = 0; triangle < codes.length; triangle++) {
    const at = 3 * indices[3 * triangle];
    codes[triangle] = mortonCode(positions[at], positions[at + 1], positions[at + 2]);
  }
  const [order, sorted] = [sortedByKey(codes), new Uint32Array(indices.length)];
  for (let rank = 0; rank < order.length; rank++)
    for (let k = 0; k < 3; k++) sorted[3 * rank + k] = indices[3 * order[rank] + k];
  return sorted;
}
