import { shapeMesh } from '../../core/geometry/shapes';
import { loadGeometry } from '../../electron/services/geometry';
import { scratchFile } from './files';

/** A box as OBJ text. Its indices are relative, so several can be joined into one file. */
export function boxObj(size, center = [0, 0, 0]) {
  const { positions, indices } = shapeMesh('box');
  const triples = (values) =>
    Array.from({ length: values.length / 3 }, (_, i) => Array.from(values.subarray(3 * i, 3 * i + 3)));
  const vertices = triples(positions).map(
    (point) => `v ${point.map((value, axis) => center[axis] + size[axis] * value).join(' ')}\n`,
  );
  const faces = triples(indices).map(
    (face) => `f ${face.map((index) => index - vertices.length).join(' ')}\n`,
  );
  return [...vertices, ...faces].join('');
}

export const geometryAt = (path, points) => loadGeometry({ path, name: path }, { points, seed: 1 });
export const geometryOfObj = (text, points) => geometryAt(scratchFile('mesh.obj', text), points);
export const geometryOfShape = (shape, points) => loadGeometry({ shape }, { points, seed: 1 });
