import type { RawMesh } from './mesh';
import { normalize, times, type Vec3 } from './vector';

export const SHAPE_NAMES = ['sphere', 'box'] as const;
export type ShapeName = (typeof SHAPE_NAMES)[number];

/** The sphere's 49,152 triangles fall short of its area by 0.013%. */
const SPHERE_DIVISIONS = 64;

/** A sphere of diameter 1, or a cube of side 1. */
export function shapeMesh(name: ShapeName): RawMesh {
  if (name === 'box') return mapCube(1, (point) => times(point, 0.5));
  // The tangent evens out the sizes of the cells.
  const even = (value: number): number => Math.tan((value * Math.PI) / 4);
  return mapCube(SPHERE_DIVISIONS, ([x, y, z]) => times(normalize([even(x), even(y), even(z)]), 0.5));
}

/** Cuts each face of the cube [−1, 1]³ into a grid and moves its vertices. */
export function mapCube(divisions: number, move: (point: Vec3) => Vec3): RawMesh {
  const positions: number[] = [];
  const indices: number[] = [];
  const stride = divisions + 1;
  for (let face = 0; face < 6; face++) {
    const [axis, side] = [face % 3, face < 3 ? 1 : -1];
    for (let row = 0; row <= divisions; row++) {
      for (let column = 0; column <= divisions; column++) {
        const point: Vec3 = [0, 0, 0];
        point[axis] = side;
        point[(axis + 1) % 3] = side * ((2 * column) / divisions - 1);
        point[(axis + 2) % 3] = (2 * row) / divisions - 1;
        const vertex = positions.length / 3;
        positions.push(...move(point));
        if (row === divisions || column === divisions) continue;
        indices.push(vertex, vertex + 1, vertex + stride + 1, vertex, vertex + stride + 1, vertex + stride);
      }
    }
  }
  return { positions: Float64Array.from(positions), indices: Uint32Array.from(indices) };
}
