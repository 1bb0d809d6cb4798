/** Surface nets (Gibson 1998): a vertex in each cell that an SDF's zero set crosses, and a quad for each such edge. */
import { GrowingArray } from '../../growing-array';
import type { RawMesh } from '../mesh';
import { SpatialHash } from '../spatial-hash';
import { add, dot, normalize, times, type Vec3, vectorAt } from '../vector';
import type { SdfGrid } from './sdf';

/** The four cells around an edge, anticlockwise, by their steps back along the two other axes. */
const AROUND = [
  [1, 1],
  [0, 1],
  [0, 0],
  [1, 0],
];

export function surfaceNets({ nodes, distances, normals: gradients }: SdfGrid, cell: number): RawMesh {
  const cells = new SpatialHash(1024);
  const [sums, normals, counts] = [
    new GrowingArray(Float64Array),
    new GrowingArray(Float32Array),
    new GrowingArray(Uint32Array),
  ];
  const indices = new GrowingArray(Uint32Array);

  const vertexIn = (corner: Vec3, crossing: Vec3, normal: Vec3): number => {
    const vertex = cells.insert(...corner);
    if (vertex === counts.length) {
      counts.push(0);
      for (let axis = 0; axis < 3; axis++) for (const list of [sums, normals]) list.push(0);
    }
    counts.increase(vertex, 1);
    for (let axis = 0; axis < 3; axis++) {
      sums.increase(3 * vertex + axis, crossing[axis]);
      normals.increase(3 * vertex + axis, normal[axis]);
    }
    return vertex;
  };

  for (let node = 0; node < distances.length; node++) {
    const from = nodes.keyOf(node);
    for (let axis = 0; axis < 3; axis++) {
      const step: Vec3 = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
      const other = nodes.find(...add(from, step));
      const [a, b] = [distances[node], distances[other]];
      if (!((a < 0 && b >= 0) || (a >= 0 && b < 0))) continue;
      const t = a / (a - b);
      const normal = normalize(
        add(times(vectorAt(gradients, node), 1 - t), times(vectorAt(gradients, other), t)),
      );
      // A jump in the distance, or a slope against the normal, marks a seam between two surfaces, not a surface.
      if (Math.abs(a - b) > 2 || dot(normal, step) * (b - a) < -0.1) continue;

      const quad = AROUND.map(([u, v]) => {
        const corner: Vec3 = [...from];
        corner[(axis + 1) % 3] -= u;
        corner[(axis + 2) % 3] -= v;
        return vertexIn(corner, add(from, times(step, t)), normal);
      });
      for (const k of a < 0 ? [0, 1, 2, 0, 2, 3] : [0, 2, 1, 0, 3, 2]) indices.push(quad[k]);
    }
  }
  const crossings = counts.view();
  const positions = sums.view().map((sum, index) => (cell * sum) / crossings[Math.floor(index / 3)]);
  return { positions, indices: indices.view(), normals: { values: normals.view(), indices: indices.view() } };
}
