/**
 * Fits each point's area to the surface around it. Repulsion alone leaves points crowded along
 * boundaries and sharp edges, and equal areas would show that as bright lines. In each round, every small
 * cell of the surface shares its area among the points near it, in proportion to their nearness and
 * present areas. This is Richardson-Lucy deconvolution, and it keeps the area of every region.
 */
import { areaVector, cornersOf } from '../mesh';
import { add, cross, dot, length, subtract, times, type Vec3 } from '../vector';
import { GridSearch } from './grid';
import { type CloudState, type Partition, rangeOf, SEARCH_RADIUS } from './state';

/** These three lengths are in point spacings. */
const SMOOTHING_RADIUS = 1.8;
const CELL_SIZE = 0.8;
const SEARCH_SLACK = SEARCH_RADIUS - SMOOTHING_RADIUS;

/** Integer sums are exact in any order, so the result does not depend on the number of threads. */
const FIXED_POINT = 2 ** 20;

export function tallyAreas(state: CloudState, partition: Partition): void {
  const tally = new AreaTally(state, state.tallies[partition.index].fill(0));
  const [start, end] = rangeOf(partition, state.mesh.pieces.length);
  for (let triangle = start; triangle < end; triangle++) tally.addTriangle(triangle);
}

export function collectAreas({ areas, tallies }: CloudState): void {
  for (let point = 0; point < areas.length; point++) {
    let sum = 0;
    for (const tally of tallies) sum += tally[point];
    areas[point] = Math.max(sum, 1) / FIXED_POINT;
  }
}

function oppositeSides(corners: Vec3[]): number[] {
  return corners.map((_, k) => length(subtract(corners[(k + 1) % 3], corners[(k + 2) % 3])));
}

class AreaTally {
  private readonly search: GridSearch;
  private readonly searchedAt = new Float64Array(3).fill(Infinity);
  private candidates = 0;
  private weights = new Float64Array(256);
  private receivers = new Int32Array(256);

  constructor(
    private readonly state: CloudState,
    private readonly sums: Int32Array,
  ) {
    this.search = new GridSearch(state.grid);
  }

  addTriangle(triangle: number): void {
    if (this.addSmallTriangle(triangle)) return;
    const corners = cornersOf(this.state.mesh, triangle);
    const opposite = oppositeSides(corners);
    const widest = opposite.indexOf(Math.max(...opposite));
    const [top, from, to] = [0, 1, 2].map((k) => corners[(widest + k) % 3]);
    const fraction = dot(subtract(top, from), subtract(to, from)) / opposite[widest] ** 2;
    const foot = add(from, times(subtract(to, from), fraction));
    // A flat, obtuse triangle has no short edge for rows to follow, but its two right-angled halves have.
    if (length(subtract(top, foot)) > Math.min(...opposite) / 2) return this.addRows(corners, triangle);
    this.addRows([top, from, foot], triangle);
    this.addRows([top, foot, to], triangle);
  }

  /** Adds a triangle as a single cell if it is small enough, and returns whether it did. */
  private addSmallTriangle(triangle: number): boolean {
    const { mesh, spacing } = this.state;
    const { positions, indices } = mesh;
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    let squaredSides = 0;
    for (let k = 0; k < 3; k++) {
      squaredSides +=
        (positions[a + k] - positions[b + k]) ** 2 +
        (positions[b + k] - positions[c + k]) ** 2 +
        (positions[c + k] - positions[a + k]) ** 2;
    }
    if (squaredSides > 3 * (CELL_SIZE * spacing) ** 2) return false;
    this.addCell(
      (positions[a] + positions[b] + positions[c]) / 3,
      (positions[a + 1] + positions[b + 1] + positions[c + 1]) / 3,
      (positions[a + 2] + positions[b + 2] + positions[c + 2]) / 3,
      length(areaVector(mesh, triangle)) / spacing ** 2,
      3 * triangle,
    );
    return true;
  }

  /** Cuts a triangle into small trapezoids, in rows that run parallel to its shortest edge. */
  private addRows(corners: Vec3[], triangle: number): void {
    const { spacing } = this.state;
    const opposite = oppositeSides(corners);
    const apex = opposite.indexOf(Math.min(...opposite));
    const a = corners[apex];
    const down = subtract(corners[(apex + 1) % 3], a);
    const base = subtract(corners[(apex + 2) % 3], corners[(apex + 1) % 3]);
    const area = length(cross(down, base)) / (2 * spacing ** 2);

    const rows = Math.ceil(Math.max(...opposite) / (CELL_SIZE * spacing));
    for (let row = 0; row < rows; row++) {
      const along = (3 * row * row + 3 * row + 1) / (1.5 * (2 * row + 1) * rows);
      const columns = Math.ceil((along * opposite[apex]) / (CELL_SIZE * spacing));
      const cellArea = (area * (2 * row + 1)) / (rows * rows * columns);
      for (let column = 0; column < columns; column++) {
        const across = (column + 0.5) / columns;
        const x = a[0] + along * (down[0] + across * base[0]);
        const y = a[1] + along * (down[1] + across * base[1]);
        const z = a[2] + along * (down[2] + across * base[2]);
        this.addCell(x, y, z, cellArea, 3 * triangle);
      }
    }
  }

  private addCell(x: number, y: number, z: number, area: number, face: number): void {
    this.searchNear(x, y, z);
    const { weights, receivers, sums, candidates } = this;
    const { found } = this.search;
    const { areas, spacing, now, mesh } = this.state;
    const { positions, normals } = now;
    const falloff = 1 / (SMOOTHING_RADIUS * spacing * SMOOTHING_RADIUS * spacing);
    const nx = mesh.faceNormals[face];
    const ny = mesh.faceNormals[face + 1];
    const nz = mesh.faceNormals[face + 2];

    let count = 0;
    for (let k = 0; k < candidates; k++) {
      const p = 3 * found[k];
      const dx = positions[p] - x;
      const dy = positions[p + 1] - y;
      const dz = positions[p + 2] - z;
      const closeness = 1 - (dx * dx + dy * dy + dz * dz) * falloff;
      weights[count] = closeness;
      receivers[count] = found[k];
      count += +(closeness > 0);
    }
    let totalWeight = 0;
    for (let k = 0; k < count; k++) {
      const p = 3 * receivers[k];
      const facing = 1 + nx * normals[p] + ny * normals[p + 1] + nz * normals[p + 2];
      // The far side of a thin part hardly counts.
      weights[k] *= weights[k] * weights[k] * (facing > 0.01 ? facing : 0.01) * areas[receivers[k]];
      totalWeight += weights[k];
    }
    const scale = (FIXED_POINT * area) / totalWeight;
    for (let k = 0; k < count; k++) sums[receivers[k]] += (scale * weights[k] + 0.5) | 0;
  }

  /** Searches for neighbours with some slack, so that nearby cells can reuse the result. */
  private searchNear(x: number, y: number, z: number): void {
    const { searchedAt, state } = this;
    const moved = (x - searchedAt[0]) ** 2 + (y - searchedAt[1]) ** 2 + (z - searchedAt[2]) ** 2;
    if (moved < (SEARCH_SLACK * state.spacing) ** 2) return;
    searchedAt[0] = x;
    searchedAt[1] = y;
    searchedAt[2] = z;
    this.candidates = this.search.near(x, y, z, SEARCH_RADIUS * state.spacing);
    if (this.candidates <= this.weights.length) return;
    this.weights = new Float64Array(2 * this.candidates);
    this.receivers = new Int32Array(2 * this.candidates);
  }
}
