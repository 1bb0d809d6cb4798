/** Carries the colours of a scan's points over to the vertices of its surface. */
import type { RawCloud } from '../cloud/cloud';
import type { CornerAttribute } from '../mesh';
import { SpatialHash } from '../spatial-hash';
import type { Surface } from '../surface';

/** A cell's number of points, and the sums of their positions and of their colours. */
const [COUNT, POSITION, COLOR, CELL_FLOATS] = [0, 1, 4, 7];

/**
 * Each vertex takes the mean of the grid cells around it, weighted by inverse distance to the fourth power (Shepard
 * 1968). The cells start as fine as the mesh, and double for the vertices that have no point near them.
 */
export function colorsFromPoints(
  points: RawCloud,
  { mesh, area, placement }: Surface,
): CornerAttribute | undefined {
  const { colors } = points;
  if (!colors) return undefined;
  const positions = points.positions.map((value, at) => (value - placement.center[at % 3]) / placement.size);
  const values = new Float32Array(mesh.positions.length).fill(1);
  let left = Array.from({ length: values.length / 3 }, (_, vertex) => vertex);
  for (let side = Math.sqrt(area / left.length); left.length > 0 && side < 4; side *= 2) {
    const grid = new ColorGrid(positions, colors, side);
    left = left.filter((vertex) => !grid.interpolate(mesh.positions, values, 3 * vertex));
  }
  return { values, indices: mesh.indices };
}

class ColorGrid {
  private readonly cells = new SpatialHash(1024);
  private readonly sums: Float64Array;

  constructor(
    positions: Float64Array,
    colors: Float32Array,
    private readonly side: number,
  ) {
    const cellOf = Uint32Array.from({ length: positions.length / 3 }, (_, point) =>
      this.cells.insert(...this.cellAt(positions, 3 * point)),
    );
    this.sums = new Float64Array(CELL_FLOATS * this.cells.size);
    for (const [point, cell] of cellOf.entries()) {
      this.sums[CELL_FLOATS * cell + COUNT]++;
      for (let k = 0; k < 3; k++) {
        this.sums[CELL_FLOATS * cell + POSITION + k] += positions[3 * point + k];
        this.sums[CELL_FLOATS * cell + COLOR + k] += colors[3 * point + k];
      }
    }
  }

  /** Writes the colour of the vertex at this offset, and returns whether any point is near it. */
  interpolate(positions: Float32Array, colors: Float32Array, at: number): boolean {
    const { sums, side } = this;
    const [x, y, z] = this.cellAt(positions, at);
    const color = [0, 0, 0];
    let total = 0;
    for (let near = 0; near < 27; near++) {
      const cell = this.cells.find(
        x + (near % 3) - 1,
        y + (Math.floor(near / 3) % 3) - 1,
        z + Math.floor(near / 9) - 1,
      );
      if (cell < 0) continue;
      const [first, count] = [CELL_FLOATS * cell, sums[CELL_FLOATS * cell + COUNT]];
      // The small start keeps the weight of a point on the vertex finite.
      let squared = 0.01;
      for (let k = 0; k < 3; k++)
        squared += ((sums[first + POSITION + k] / count - positions[at + k]) / side) ** 2;
      total += count / squared ** 2;
      for (let k = 0; k < 3; k++) color[k] += sums[first + COLOR + k] / squared ** 2;
    }
    if (total > 0)
      colors.set(
        color.map((sum) => sum / total),
        at,
      );
    return total > 0;
  }

  private cellAt(positions: ArrayLike<number>, at: number): [number, number, number] {
    const { side } = this;
    return [
      Math.floor(positions[at] / side) | 0,
      Math.floor(positions[at + 1] / side) | 0,
      Math.floor(positions[at + 2] / side) | 0,
    ];
  }
}
