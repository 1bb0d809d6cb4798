/** Linear blend skinning. */
import { Matrix3, type Matrix4 } from 'three';
import type { Vertices } from './bvh-mesh';

/** Every vertex has equally many joints, with weights that add up to 1. */
export interface Influences {
  joints: Uint32Array;
  weights: Float32Array;
}

export function skinned(rest: Vertices, { joints, weights }: Influences, matrices: Matrix4[]): Vertices {
  const normalMatrices = matrices.map((matrix) => new Matrix3().getNormalMatrix(matrix).elements);
  const positions = new Float32Array(rest.positions.length);
  const normals = new Float32Array(rest.positions.length);
  const perVertex = (3 * joints.length) / positions.length;
  const [p, n] = [rest.positions, rest.normals ?? new Float32Array(positions.length)];
  for (let k = 0; k < joints.length; k++) {
    if (weights[k] === 0) continue;
    const at = 3 * Math.floor(k / perVertex);
    const [m, normalMatrix] = [matrices[joints[k]].elements, normalMatrices[joints[k]]];
    for (let axis = 0; axis < 3; axis++) {
      positions[at + axis] +=
        weights[k] * (m[axis] * p[at] + m[4 + axis] * p[at + 1] + m[8 + axis] * p[at + 2] + m[12 + axis]);
      normals[at + axis] +=
        weights[k] *
        (normalMatrix[axis] * n[at] +
          normalMatrix[3 + axis] * n[at + 1] +
          normalMatrix[6 + axis] * n[at + 2]);
    }
  }
  return { positions, normals, uvs: rest.uvs };
}
