import { cornersOf } from '../mesh';
import type { Surface } from '../surface';
import { add, cross, dot, normalize, subtract, times, type Vec3, vectorAt } from '../vector';
import { collectAreas, tallyAreas } from './areas';
import type { PointCloud } from './cloud';
import { fillGrid } from './grid';
import { listNeighbours, repel } from './repel';
import { scatter } from './scatter';
import { type CloudState, createState, type Share } from './state';

/** Part of the cache's key: raise it when the same settings start to give different points. */
export const GENERATOR_VERSION = 1;

const STEPS = 25;
const STEPS_PER_LIST = 5;
const AREA_ROUNDS = 2;

const PASSES = { listNeighbours, repel, tallyAreas };
export type Pass = keyof typeof PASSES;

export function runPass(pass: Pass, state: CloudState, share: Share): void {
  PASSES[pass](state, share);
}

/** Threads that each call `runPass` for their share. */
export interface Crew {
  size: number;
  run(pass: Pass, state: CloudState): Promise<void>;
}

export interface CloudSettings {
  points: number;
  seed: number;
}

export interface CloudObserver {
  progress?(fraction: number): void;
  /** Receives a usable cloud long before the last one. */
  draft?(cloud: PointCloud): void;
}

export async function generateCloud(
  surface: Surface,
  { points, seed }: CloudSettings,
  crew: Crew,
  observer: CloudObserver = {},
): Promise<PointCloud> {
  const state = createState(surface, points, crew.size);
  scatter(state, seed);
  state.areas.fill(1);

  // A round of areas takes about as long as this many steps.
  const roundCost = 6;
  const report = (steps: number, rounds: number): void =>
    observer.progress?.((steps + roundCost * rounds) / (STEPS + roundCost * AREA_ROUNDS));

  for (let step = 0; step < STEPS; step++) {
    if (step === STEPS_PER_LIST) observer.draft?.(snapshot(surface, state));
    if (step % STEPS_PER_LIST === 0) {
      fillGrid(state.grid, state.now.positions);
      await crew.run('listNeighbours', state);
    }
    await crew.run('repel', state);
    [state.now, state.next] = [state.next, state.now];
    report(step + 1, 0);
  }

  fillGrid(state.grid, state.now.positions);
  for (let round = 0; round < AREA_ROUNDS; round++) {
    await crew.run('tallyAreas', state);
    collectAreas(state);
    report(STEPS, round + 1);
  }
  return snapshot(surface, state);
}

/** Puts each point exactly on its triangle and gives it the shading normal there. */
function snapshot({ mesh, area }: Surface, { now, areas, count }: CloudState): PointCloud {
  const positions = new Float32Array(3 * count);
  const normals = new Float32Array(3 * count);
  for (let point = 0; point < count; point++) {
    const triangle = now.triangles[point];
    const corners = cornersOf(mesh, triangle);
    const spokes = corners.map((corner) => subtract(corner, vectorAt(now.positions, point)));
    const face = vectorAt(now.normals, point);
    const weights = spokes.map((_, k) =>
      Math.max(dot(cross(spokes[(k + 1) % 3], spokes[(k + 2) % 3]), face), 1e-30),
    );
    const blend = (values: Float32Array): Vec3 =>
      weights.map((weight, k) => times(vectorAt(values, mesh.indices[3 * triangle + k]), weight)).reduce(add);
    positions.set(times(blend(mesh.positions), 1 / (weights[0] + weights[1] + weights[2])), 3 * point);
    normals.set(normalize(blend(mesh.normals)), 3 * point);
  }
  // Specks of the mesh too far from any point hand their area to the rest.
  const scale = area / areas.reduce((sum, each) => sum + each, 0);
  return { positions, normals, areas: Float32Array.from(areas, (each) => each * scale) };
}
