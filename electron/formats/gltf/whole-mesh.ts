/** A glTF scene as one mesh, without its materials. One with no triangles is a point cloud. */
import { Matrix3, Matrix4, Vector3 } from 'three';
import type { Vertices } from '../../../core/geometry/ray-mesh';
import { skinned } from '../../../core/geometry/skin';
import { GrowingArray } from '../../../core/growing-array';
import { MAX_TRIANGLES, MAX_VERTICES, requireAtMost } from '../../../core/limits';
import type { GeometryContent } from '../content';
import { checkedMesh } from '../meshes/polygons';
import { PointAttributes } from '../points/attributes';
import { withGltf } from './document';
import { jointsAtRest, type PlacedPrimitive, placedPrimitives, trianglesOf, valuesOf } from './instances';
import { influencesOf } from './rig';

export function readGltf(bytes: Uint8Array, path: string): Promise<GeometryContent> {
  return withGltf(bytes, path, (document, { json }) => {
    const [positions, normals, indices] = [
      new GrowingArray(Float64Array),
      new GrowingArray(Float32Array),
      new GrowingArray(Uint32Array),
    ];
    const placed = placedPrimitives(document);
    checkSize(placed);
    for (const each of placed) {
      const { primitive, matrix } = each;
      const { vertices, toWorld } = posedVertices(each);
      const [first, turn, vector] = [
        positions.length / 3,
        new Matrix3().getNormalMatrix(toWorld),
        new Vector3(),
      ];
      for (let at = 0; at < vertices.positions.length; at += 3) {
        for (const value of vector.fromArray(vertices.positions, at).applyMatrix4(toWorld))
          positions.push(value);
        // A zero normal is computed later.
        if (vertices.normals) vector.fromArray(vertices.normals, at).applyMatrix3(turn);
        for (const value of vertices.normals ? vector : [0, 0, 0]) normals.push(value);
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

/** A small file may place one large mesh many times. */
function checkSize(placed: PlacedPrimitive[]): void {
  let [vertices, triangles] = [0, 0];
  for (const { primitive } of placed) {
    const count = primitive.getAttribute('POSITION')?.getCount() ?? 0;
    vertices += count;
    triangles += (primitive.getIndices()?.getCount() ?? count) / 3;
  }
  requireAtMost(triangles, MAX_TRIANGLES, 'triangles');
  requireAtMost(vertices, MAX_VERTICES, 'vertices');
}

function posedVertices({ primitive, matrix, skin }: PlacedPrimitive): {
  vertices: Vertices;
  toWorld: Matrix4;
} {
  const vertices = {
    positions: valuesOf(primitive.getAttribute('POSITION')) ?? new Float32Array(0),
    normals: valuesOf(primitive.getAttribute('NORMAL')),
  };
  return skin
    ? {
        vertices: skinned(vertices, influencesOf(primitive, [skin]), jointsAtRest(skin)),
        toWorld: new Matrix4(),
      }
    : { vertices, toWorld: matrix };
}
