import type { Surface } from '../surface';
import { length, vectorAt } from '../vector';
import { collectAreas, tallyAreas } from './areas';
import type { PointCloud } from './cloud';
import { fillGrid } from './grid';
import { listNeighbours, repel } from './repel';
import { scatter } from './scatter';
import { type CloudState, createState, type Partition } from './state';

/** Part of the cache's key: raise it when the same settings start to give different points. */
export const GENERATOR_VERSION = 2;

const STEPS = 15;
const STEPS_PER_LIST = 5;
const AREA_ROUNDS = 2;

const PASSES = { listNeighbours, repel, tallyAreas };
export type Pass = keyof typeof PASSES;

export function runPass(pass: Pass, state: CloudState, partition: Partition): void {
  PASSES[pass](state, partition);
}

/** Worker threads, each of which calls `runPass` for its partition. */
export interface WorkerPool {
  size: number;
  run(pass: Pass, state: CloudState): Promise<void>;
}

export interface CloudSettings {
  points: number;
  seed: number;
}

export interface CloudObserver {
  progress?(fraction: number): void;
  /** Receives a usable, partly relaxed cloud long before the final one is ready. */
  draft?(cloud: PointCloud): Promise<unknown>;
}

export async function generateCloud(
  surface: Surface,
  { points, seed }: CloudSettings,
  pool: WorkerPool,
  observer: CloudObserver = {},
): Promise<PointCloud> {
  const state = createState(surface, points, pool.size);
  scatter(state, seed);
  state.areas.fill(1);

  // A round of area fitting takes about as long as this many repulsion steps.
  const roundCost = 6;
  const report = (steps: number, rounds: number): void =>
    observer.progress?.((steps + roundCost * rounds) / (STEPS + roundCost * AREA_ROUNDS));

  for (let step = 0; step < STEPS; step++) {
    if (step === STEPS_PER_LIST) await observer.draft?.(snapshot(surface, state));
    if (step % STEPS_PER_LIST === 0) {
      fillGrid(state.grid, state.now.positions);
      await pool.run('listNeighbours', state);
    }
    await pool.run('repel', state);
    [state.now, state.next] = [state.next, state.now];
    report(step + 1, 0);
  }

  fillGrid(state.grid, state.now.positions);
  for (let round = 0; round < AREA_ROUNDS; round++) {
    await pool.run('tallyAreas', state);
    collectAreas(state);
    report(STEPS, round + 1);
  }
  return snapshot(surface, state);
}

/** Puts each point exactly on its triangle and gives it the shading normal there. */
function snapshot({ mesh, area }: Surface, { now, areas, count }: CloudState): PointCloud {
  const positions = new Float32Array(3 * count);
  const normals = new Float32Array(3 * count);
  const { positions: vertices, indices } = mesh;
  const barycentrics = new Float64Array(3);
  for (let point = 0; point < count; point++) {
    const p = 3 * point;
    const first = 3 * now.triangles[point];
    for (let k = 0; k < 3; k++) {
      // Twice the area between the point and the opposite edge.
      const from = 3 * indices[first + ((k + 1) % 3)];
      const to = 3 * indices[first + ((k + 2) % 3)];
      let area = 0;
      for (let axis = 0; axis < 3; axis++) {
        const u = (axis + 1) % 3;
        const v = (axis + 2) % 3;
        area +=
          now.normals[p + axis] *
          ((vertices[from + u] - now.positions[p + u]) * (vertices[to + v] - now.positions[p + v]) -
            (vertices[from + v] - now.positions[p + v]) * (vertices[to + u] - now.positions[p + u]));
      }
      barycentrics[k] = Math.max(area, 1e-30);
    }
    const total = barycentrics[0] + barycentrics[1] + barycentrics[2];
    for (let axis = 0; axis < 3; axis++) {
      let position = 0;
      let normal = 0;
      for (let k = 0; k < 3; k++) {
        position += barycentrics[k] * vertices[3 * indices[first + k] + axis];
        normal += barycentrics[k] * mesh.normals[3 * indices[first + k] + axis];
      }
      positions[p + axis] = position / total;
      normals[p + axis] = normal / total;
    }
    const size = length(vectorAt(normals, point)) || 1;
    for (let axis = 0; axis < 3; axis++) normals[p + axis] /= size;
  }
  // Rescaling restores the area of any parts of the mesh that were too far from every point to be counted.
  const scale = area / areas.reduce((sum, each) => sum + each, 0);
  return { positions, normals, areas: Float32Array.from(areas, (each) => each * scale) };
}
