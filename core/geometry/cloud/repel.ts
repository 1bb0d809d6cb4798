/** Point repulsion: Turk, "Re-Tiling Polygonal Surfaces" (1992). Lengths are in point spacings. */
import { GridSearch } from './grid';
import { type CloudState, MAX_NEIGHBOURS, rangeOf, type Share } from './state';
import { Walker } from './walk';

const REPULSION_RADIUS = 2;
/** Lists reach a little further, so that they last for several steps. */
const LIST_RADIUS = REPULSION_RADIUS + 0.3;
const STIFFNESS = 0.7;
/** Carrying speed over lets pressure travel, which evens out large patches in far fewer steps. */
const MOMENTUM = 0.7;
const MAX_STEP = 0.4;
/** Faces that turn further than this from each other are the two sides of a thin part, and do not interact. */
const SAME_SHEET_COSINE = -0.5;

export function listNeighbours(state: CloudState, share: Share): void {
  const { positions, normals, triangles } = state.now;
  const { neighbours, neighbourCounts, mesh } = state;
  const search = new GridSearch(state.grid);
  const [start, end] = rangeOf(share, state.count);
  for (let point = start; point < end; point++) {
    const p = 3 * point;
    const piece = mesh.pieces[triangles[point]];
    // In a crowd, the search narrows until the list has room: the nearest push hardest.
    let listed = Infinity;
    for (let radius = LIST_RADIUS; listed > MAX_NEIGHBOURS && radius > 0.2; radius *= 0.8) {
      const found = search.near(positions[p], positions[p + 1], positions[p + 2], radius * state.spacing);
      listed = 0;
      for (let k = 0; k < found; k++) {
        const other = search.found[k];
        const q = 3 * other;
        const cosine =
          normals[p] * normals[q] + normals[p + 1] * normals[q + 1] + normals[p + 2] * normals[q + 2];
        if (other === point || cosine < SAME_SHEET_COSINE || mesh.pieces[triangles[other]] !== piece)
          continue;
        if (listed < MAX_NEIGHBOURS) neighbours[MAX_NEIGHBOURS * point + listed] = other;
        listed++;
      }
    }
    neighbourCounts[point] = Math.min(listed, MAX_NEIGHBOURS);
  }
}

export function repel(state: CloudState, share: Share): void {
  const { now, next, velocities, spacing, mesh } = state;
  const walker = new Walker(mesh);
  const { position, step } = walker;
  const [start, end] = rangeOf(share, state.count);
  for (let point = start; point < end; point++) {
    const p = 3 * point;
    sumForces(state, point, step);
    for (let axis = 0; axis < 3; axis++) {
      step[axis] = STIFFNESS * spacing * step[axis] + MOMENTUM * velocities[p + axis];
      position[axis] = now.positions[p + axis];
    }
    const lift = step[0] * now.normals[p] + step[1] * now.normals[p + 1] + step[2] * now.normals[p + 2];
    const distance = Math.sqrt(step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
    const limit = Math.min(1, (MAX_STEP * spacing) / distance);
    for (let axis = 0; axis < 3; axis++) step[axis] = (step[axis] - lift * now.normals[p + axis]) * limit;

    walker.triangle = now.triangles[point];
    walker.walk();
    next.triangles[point] = walker.triangle;
    for (let axis = 0; axis < 3; axis++) {
      next.positions[p + axis] = position[axis];
      next.normals[p + axis] = mesh.faceNormals[3 * walker.triangle + axis];
      velocities[p + axis] = step[axis];
    }
  }
}

function sumForces(state: CloudState, point: number, force: Float64Array): void {
  const { positions, normals } = state.now;
  const p = 3 * point;
  const nx = normals[p];
  const ny = normals[p + 1];
  const nz = normals[p + 2];
  const reach = REPULSION_RADIUS * state.spacing;
  const first = MAX_NEIGHBOURS * point;
  let fx = 0;
  let fy = 0;
  let fz = 0;
  for (let slot = first; slot < first + state.neighbourCounts[point]; slot++) {
    const q = 3 * state.neighbours[slot];
    const dx = positions[q] - positions[p];
    const dy = positions[q + 1] - positions[p + 1];
    const dz = positions[q + 2] - positions[p + 2];
    const cosine = nx * normals[q] + ny * normals[q + 1] + nz * normals[q + 2];
    if (cosine < SAME_SHEET_COSINE) continue;

    // Turns the neighbour into this point's plane, about the line where their two planes meet.
    const fold = (dx * nx + dy * ny + dz * nz) / (1 + cosine);
    const ux = dx - fold * (nx + normals[q]);
    const uy = dy - fold * (ny + normals[q + 1]);
    const uz = dz - fold * (nz + normals[q + 2]);
    const distance = Math.sqrt(Math.max(ux * ux + uy * uy + uz * uz, dx * dx + dy * dy + dz * dz));
    if (distance >= reach || distance === 0) continue;
    const closeness = 1 - distance / reach;
    const push = (closeness * closeness) / distance;
    fx -= push * ux;
    fy -= push * uy;
    fz -= push * uz;
  }
  force[0] = fx;
  force[1] = fy;
  force[2] = fz;
}
