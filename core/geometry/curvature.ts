import { type Mesh, nextCorner } from './mesh';

/** The unsigned curvature at each vertex: how far the normal turns along its edges, over their length. */
export function vertexCurvatures({ positions, normals, indices }: Mesh): Float32Array {
  const [turns, lengths] = [0, 1].map(() => new Float32Array(positions.length / 3));
  const distance = (vectors: Float32Array, a: number, b: number): number =>
    Math.sqrt(
      (vectors[3 * a] - vectors[3 * b]) ** 2 +
        (vectors[3 * a + 1] - vectors[3 * b + 1]) ** 2 +
        (vectors[3 * a + 2] - vectors[3 * b + 2]) ** 2,
    );
  for (let corner = 0; corner < indices.length; corner++) {
    const [a, b] = [indices[corner], indices[nextCorner(corner)]];
    const [turn, length] = [distance(normals, a, b), distance(positions, a, b)];
    turns[a] += turn;
    turns[b] += turn;
    lengths[a] += length;
    lengths[b] += length;
  }
  return turns.map((turn, vertex) => (turn === 0 ? 0 : turn / (lengths[vertex] || Infinity)));
}
