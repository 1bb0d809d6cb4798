/** A glTF scene as one mesh, with the maps of its materials. A scene with no triangles becomes a point cloud. */
import { Matrix3, Matrix4, Vector3 } from 'three';
import type { Vertices } from '../../../core/geometry/bvh-mesh';
import type { CornerAttribute } from '../../../core/geometry/mesh';
import { skinned } from '../../../core/geometry/skin';
import { GrowingArray } from '../../../core/growing-array';
import { MAX_TRIANGLES, MAX_VERTICES, requireAtMost } from '../../../core/limits';
import { LENGTH_UNITS } from '../../../core/profiles/measured';
import type { GeometryContent } from '../content';
import { checkedMesh } from '../meshes/polygons';
import { PointAttributes } from '../points/attributes';
import { GltfFileMaterials } from './file-materials';
import { jointsAtRest, materialsOf, partsAmong, type PlacedPrimitive } from './instances';
import type { MeshPrimitive } from './primitive';
import type { GltfModel } from './reader';

export function wholeMeshOf({ placed, document, source }: GltfModel): GeometryContent {
  checkSize(placed);
  const { positions, normals, indices } = flattened(placed);

  /** Concatenates an attribute over all primitives. A primitive that lacks it gets `blank` in each component. */
  const joined = (
    size: number,
    blank: number,
    valuesIn: (primitive: MeshPrimitive) => Float32Array | undefined,
  ): CornerAttribute | undefined => {
    let values: Float32Array | undefined;
    let at = 0;
    for (const { primitive } of placed) {
      const [own, length] = [valuesIn(primitive), size * primitive.vertexCount];
      if (own?.length === length)
        (values ??= new Float32Array((size * positions.length) / 3).fill(blank)).set(own, at);
      at += length;
    }
    return values && { values, indices };
  };
  if (indices.length === 0 && positions.length > 0) {
    const points = new PointAttributes(positions.length / 3);
    points.slotFor('position', 3)?.set(positions);
    if (normals.some(Boolean)) points.slotFor('normal', 3)?.set(normals);
    const colors = joined(3, 1, (each) => each.colors());
    if (colors) points.slotFor('color', 3)?.set(colors.values);
    return points.content();
  }

  const mesh = checkedMesh({ positions, indices, normals: { values: normals, indices } });
  // The parts' materials come first, so that a part's material also indexes `fileMaterials`.
  const used = materialsOf([
    ...partsAmong(placed, document),
    ...placed.filter(({ primitive }) => primitive.indices.length > 0),
  ]);
  const materialIndices = ({ material, vertexCount }: MeshPrimitive): Float32Array =>
    new Float32Array(vertexCount).fill(used.indexOf(material));
  const attributes = {
    uvs: joined(2, 0, uvsIfReadable),
    colors: joined(3, 1, (each) => each.colors()),
    materials: used.length > 1 ? joined(1, 0, materialIndices) : undefined,
  };
  const primitives = [...new Set(placed.map(({ primitive }) => primitive))];
  const colored = new Set(primitives.filter(({ hasColors }) => hasColors).map(({ material }) => material));
  const described = new GltfFileMaterials(source);
  const fileMaterials = used.map((index, place) => described.describe(index, place, colored.has(index)));
  return {
    kind: 'mesh',
    mesh: { ...mesh, ...attributes, fileMaterials, mmPerUnit: LENGTH_UNITS.m },
    warnings: described.warnings,
  };
}

/** Checks the size after instancing, since a small file may instance one large mesh many times. */
function checkSize(placed: PlacedPrimitive[]): void {
  let [vertices, triangles] = [0, 0];
  for (const { primitive } of placed) {
    vertices += primitive.vertexCount;
    triangles += primitive.indexCount / 3;
  }
  requireAtMost(triangles, MAX_TRIANGLES, 'triangles');
  requireAtMost(vertices, MAX_VERTICES, 'vertices');
}

/** Merges all primitives in the scene's coordinates. Missing normals are left zero, and computed later. */
function flattened(placed: PlacedPrimitive[]): {
  positions: Float64Array;
  normals: Float32Array;
  indices: Uint32Array;
} {
  const positions = new GrowingArray(Float64Array);
  const normals = new GrowingArray(Float32Array);
  const indices = new GrowingArray(Uint32Array);
  const vector = new Vector3();
  for (const each of placed) {
    const { vertices, toWorld } = posedVertices(each);
    const first = positions.length / 3;
    const normalMatrix = new Matrix3().getNormalMatrix(toWorld);
    for (let at = 0; at < vertices.positions.length; at += 3) {
      for (const value of vector.fromArray(vertices.positions, at).applyMatrix4(toWorld))
        positions.push(value);
      if (vertices.normals) vector.fromArray(vertices.normals, at).applyMatrix3(normalMatrix);
      for (const value of vertices.normals ? vector : [0, 0, 0]) normals.push(value);
    }
    const own = each.primitive.indices;
    const winding = each.matrix.determinant() < 0 ? [2, 1, 0] : [0, 1, 2];
    for (let at = 0; at < own.length; at += 3)
      for (const corner of winding) indices.push(first + own[at + corner]);
  }
  return { positions: positions.view(), normals: normals.view(), indices: indices.view() };
}

function posedVertices({ primitive, matrix, skin }: PlacedPrimitive): {
  vertices: Vertices;
  toWorld: Matrix4;
} {
  const vertices = { positions: primitive.positions, normals: primitive.normals };
  if (!skin) return { vertices, toWorld: matrix };
  return {
    vertices: skinned(vertices, primitive.influences([skin]), jointsAtRest(skin)),
    toWorld: new Matrix4(),
  };
}

/** A malformed texture transform must not keep the mesh from opening. */
function uvsIfReadable(primitive: MeshPrimitive): Float32Array | undefined {
  try {
    return primitive.uvs();
  } catch {
    return undefined;
  }
}
