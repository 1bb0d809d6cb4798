import { areaVector, type Placement, type RawMesh, type Triangles } from './mesh';
import { TripleIndex } from './triple-index';
import { length } from './vector';

/** Vertices this close, in units of the model's size, are one vertex. Single precision ends here too. */
const WELD_DISTANCE = 2 ** -22;

export interface WeldedMesh extends Triangles {
  positions: Float32Array;
  normals?: RawMesh['normals'];
}

/** Scales a mesh to unit size, joins coincident vertices, and drops faces that have no area or repeat another. */
export function weld(raw: RawMesh, { center, size }: Placement): { mesh: WeldedMesh; dropped: number } {
  const vertexCount = raw.positions.length / 3;
  const vertices = new TripleIndex(vertexCount);
  const renumbered = new Int32Array(vertexCount).fill(-1);
  const positions = new Float32Array(3 * vertexCount);
  const indices = raw.indices.map((vertex) => {
    if (renumbered[vertex] >= 0) return renumbered[vertex];
    const x = (raw.positions[3 * vertex] - center[0]) / size;
    const y = (raw.positions[3 * vertex + 1] - center[1]) / size;
    const z = (raw.positions[3 * vertex + 2] - center[2]) / size;
    const id = vertices.numberOf(
      Math.round(x / WELD_DISTANCE),
      Math.round(y / WELD_DISTANCE),
      Math.round(z / WELD_DISTANCE),
    );
    positions[3 * id] = x;
    positions[3 * id + 1] = y;
    positions[3 * id + 2] = z;
    return (renumbered[vertex] = id);
  });

  const joined = { positions, indices };
  const faces = new TripleIndex(indices.length / 3);
  const normalIndices = raw.normals?.indices.slice();
  for (let corner = 0; corner < indices.length; corner += 3) {
    if (length(areaVector(joined, corner / 3)) === 0) continue;
    const a = indices[corner];
    const b = indices[corner + 1];
    const c = indices[corner + 2];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const kept = faces.size;
    if (faces.numberOf(low, a + b + c - low - high, high) < kept) continue;
    if (3 * kept === corner) continue;
    indices.copyWithin(3 * kept, corner, corner + 3);
    normalIndices?.copyWithin(3 * kept, corner, corner + 3);
  }

  const corners = 3 * faces.size;
  return {
    mesh: {
      positions: positions.subarray(0, 3 * vertices.size),
      indices: indices.subarray(0, corners),
      normals: raw.normals &&
        normalIndices && { values: raw.normals.values, indices: normalIndices.subarray(0, corners) },
    },
    dropped: indices.length / 3 - faces.size,
  };
}
