/** A glTF scene as one mesh, without its materials. One with no triangles is a point cloud. */
import { Matrix3, Vector3 } from 'three';
import { GrowingArray } from '../../../core/growing-array';
import type { GeometryContent } from '../content';
import { checkedMesh } from '../meshes/polygons';
import { PointAttributes } from '../points/attributes';
import { withGltf } from './document';
import { placedPrimitives, trianglesOf } from './primitives';

export function readGltf(bytes: Uint8Array, path: string): Promise<GeometryContent> {
  return withGltf(bytes, path, (document, { json }) => {
    const [positions, normals, indices] = [
      new GrowingArray(Float64Array),
      new GrowingArray(Float32Array),
      new GrowingArray(Uint32Array),
    ];
    for (const { primitive, matrix } of placedPrimitives(document)) {
      const [position, normal] = [primitive.getAttribute('POSITION'), primitive.getAttribute('NORMAL')];
      const [first, turn, vector] = [
        positions.length / 3,
        new Matrix3().getNormalMatrix(matrix),
        new Vector3(),
      ];
      for (let vertex = 0; position && vertex < position.getCount(); vertex++) {
        for (const value of vector.fromArray(position.getElement(vertex, [])).applyMatrix4(matrix))
          positions.push(value);
        // A zero normal is computed later.
        for (const value of vector.fromArray(normal?.getElement(vertex, []) ?? [0, 0, 0]).applyMatrix3(turn))
          normals.push(value);
      }
      const isMirrored = matrix.determinant() < 0;
      for (const triangle of trianglesOf(primitive))
        for (const vertex of isMirrored ? triangle.toReversed() : triangle) indices.push(first + vertex);
    }
    if (indices.length === 0 && positions.length > 0) {
      const points = new PointAttributes(positions.length / 3);
      points.slotFor('position', 3)?.set(positions.view());
      if (normals.view().some(Boolean)) points.slotFor('normal', 3)?.set(normals.view());
      return points.content();
    }
    const mesh = {
      positions: positions.view(),
      indices: indices.view(),
      normals: { values: normals.view(), indices: indices.view() },
    };
    const hasParts = json.buffers?.some(({ uri }) => uri !== undefined);
    return { kind: 'mesh', mesh: checkedMesh(mesh), hasParts, warnings: [] };
  });
}
