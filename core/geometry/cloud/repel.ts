/** Point repulsion: Turk, "Re-Tiling Polygonal Surfaces" (1992). Lengths are in point spacings. */
import { GeodesicTracer } from './geodesic';
import { GridSearch } from './grid';
import { type CloudState, MAX_NEIGHBOURS, type Partition, rangeOf } from './state';

const REPULSION_RADIUS = 2;
/** Neighbour lists have a slightly larger radius, so that they stay valid for several steps (Verlet lists). */
const LIST_RADIUS = REPULSION_RADIUS + 0.3;
const STIFFNESS = 0.7;
/** Momentum lets pressure travel, which evens out large patches in far fewer steps. */
const MOMENTUM = 0.7;
const MAX_STEP = 0.4;
/** Points whose normals have a lower cosine than this lie on opposite sides of a thin part, and do not interact. */
const SAME_SHEET_COSINE = -0.5;

/** Where all neighbours' normals have at least this cosine, Euclidean distance stands in for geodesic distance. */
const FLAT_COSINE = 0.85;

export function listNeighbours(state: CloudState, partition: Partition): void {
  const { positions, normals, triangles } = state.now;
  const { neighbours, neighbourCounts, mesh } = state;
  const search = new GridSearch(state.grid);
  const isOnePiece = mesh.pieces.every((piece) => piece === 0);
  const [start, end] = rangeOf(partition, state.count);
  // Visiting points in grid order lets successive searches reuse the same cells.
  for (let slot = start; slot < end; slot++) {
    const point = state.grid.members[slot];
    const p = 3 * point;
    const piece = mesh.pieces[triangles[point]];
    const nx = normals[p];
    const ny = normals[p + 1];
    const nz = normals[p + 2];
    let isFlat = true;
    // In a dense spot the radius shrinks until the list fits, since the nearest neighbours push hardest.
    let listed = Infinity;
    for (let radius = LIST_RADIUS; listed > MAX_NEIGHBOURS && radius > 0.2; radius *= 0.8) {
      const count = search.near(positions[p], positions[p + 1], positions[p + 2], radius * state.spacing);
      const { found } = search;
      listed = 0;
      for (let k = 0; k < count; k++) {
        const other = found[k];
        const cosine = nx * normals[3 * other] + ny * normals[3 * other + 1] + nz * normals[3 * other + 2];
        if (other === point || cosine < SAME_SHEET_COSINE) continue;
        if (!isOnePiece && mesh.pieces[triangles[other]] !== piece) continue;
        if (cosine < FLAT_COSINE) isFlat = false;
        if (listed < MAX_NEIGHBOURS) neighbours[MAX_NEIGHBOURS * point + listed] = other;
        listed++;
      }
    }
    neighbourCounts[point] = Math.min(listed, MAX_NEIGHBOURS);
    state.isFlat[point] = Number(isFlat);
  }
}

export function repel(state: CloudState, partition: Partition): void {
  const { now, next, velocities, spacing, mesh } = state;
  const tracer = new GeodesicTracer(mesh);
  const { position, step } = tracer;
  const { positions, normals } = now;
  const [start, end] = rangeOf(partition, state.count);
  for (let point = start; point < end; point++) {
    const p = 3 * point;
    sumForces(state, point, step);
    const x = STIFFNESS * spacing * step[0] + MOMENTUM * velocities[p];
    const y = STIFFNESS * spacing * step[1] + MOMENTUM * velocities[p + 1];
    const z = STIFFNESS * spacing * step[2] + MOMENTUM * velocities[p + 2];
    const alongNormal = x * normals[p] + y * normals[p + 1] + z * normals[p + 2];
    const limit = Math.min(1, (MAX_STEP * spacing) / Math.sqrt(x * x + y * y + z * z));
    step[0] = (x - alongNormal * normals[p]) * limit;
    step[1] = (y - alongNormal * normals[p + 1]) * limit;
    step[2] = (z - alongNormal * normals[p + 2]) * limit;
    position[0] = positions[p];
    position[1] = positions[p + 1];
    position[2] = positions[p + 2];

    tracer.triangle = now.triangles[point];
    tracer.trace();
    next.triangles[point] = tracer.triangle;
    for (let axis = 0; axis < 3; axis++) {
      next.positions[p + axis] = position[axis];
      next.normals[p + axis] = mesh.faceNormals[3 * tracer.triangle + axis];
      velocities[p + axis] = step[axis];
    }
  }
}

function sumForces(state: CloudState, point: number, force: Float64Array): void {
  const { neighbours } = state;
  const { positions, normals } = state.now;
  const p = 3 * point;
  const x = positions[p];
  const y = positions[p + 1];
  const z = positions[p + 2];
  const nx = normals[p];
  const ny = normals[p + 1];
  const nz = normals[p + 2];
  const invRadius = 1 / (REPULSION_RADIUS * state.spacing);
  const end = MAX_NEIGHBOURS * point + state.neighbourCounts[point];
  const isFlat = state.isFlat[point] === 1;
  let fx = 0;
  let fy = 0;
  let fz = 0;
  for (let slot = MAX_NEIGHBOURS * point; slot < end; slot++) {
    const q = 3 * neighbours[slot];
    let dx = positions[q] - x;
    let dy = positions[q + 1] - y;
    let dz = positions[q + 2] - z;
    let squared = dx * dx + dy * dy + dz * dz;
    if (!isFlat) {
      const cosine = nx * normals[q] + ny * normals[q + 1] + nz * normals[q + 2];
      if (cosine < SAME_SHEET_COSINE) continue;
      // Unfolds the neighbour into this point's tangent plane, about the line where their two planes meet.
      const fold = (dx * nx + dy * ny + dz * nz) / (1 + cosine);
      dx -= fold * (nx + normals[q]);
      dy -= fold * (ny + normals[q + 1]);
      dz -= fold * (nz + normals[q + 2]);
      squared = Math.max(squared, dx * dx + dy * dy + dz * dz);
    }
    // A test against the radius would be an unpredictable branch, so the clamp to 0 is arithmetic.
    const distance = Math.sqrt(squared) + 1e-30;
    const closeness = 1 - distance * invRadius;
    const push = (closeness * (closeness + Math.abs(closeness))) / distance;
    fx -= push * dx;
    fy -= push * dy;
    fz -= push * dz;
  }
  force[0] = fx / 2;
  force[1] = fy / 2;
  force[2] = fz / 2;
}
