/** A glTF scene as parts, with their materials and textures. */
import type { Accessor, Primitive } from '@gltf-transform/core';
import { Box3, Matrix4, Vector2, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import { boundsOf, placementOf } from '../../../core/geometry/mesh';
import { type RayMesh, rayMeshOf } from '../../../core/geometry/ray-mesh';
import { GrowingArray } from '../../../core/growing-array';
import type { Asset } from '../../../core/world/assets';
import { checkedMesh } from '../meshes/polygons';
import { withGltf } from './document';
import { convertMaterial, type Coordinates, coordinatesOf } from './materials';
import { placedPrimitives, trianglesOf } from './primitives';
import { GltfTextures } from './textures';

export function readGltfScene(bytes: Uint8Array, path: string): Promise<Asset> {
  return withGltf(bytes, path, async (document, source) => {
    const { materials: described = [], extensionsUsed = [] } = source.json;
    const materialOf = (primitive: Primitive): number | undefined =>
      primitive.getExtras().material as number | undefined;
    const placed = placedPrimitives(document).filter(
      ({ primitive, matrix }) => !trianglesOf(primitive).next().done && matrix.determinant() !== 0,
    );
    if (placed.length === 0) throw new InputError('it has no triangles');
    const primitives = [...new Set(placed.map(({ primitive }) => primitive))];
    const used = [...new Set(primitives.map(materialOf))];
    const built = primitives.map((primitive) =>
      unitMesh(primitive, coordinatesOf(described[materialOf(primitive) ?? -1] ?? {})),
    );

    const extent = new Box3();
    const parts = placed.map(({ name, primitive, matrix }, k) => {
      const mesh = primitives.indexOf(primitive);
      const toScene = matrix.clone().multiply(built[mesh].toOwn);
      const { min, max } = built[mesh].mesh.bounds;
      extent.union(new Box3(new Vector3(...min), new Vector3(...max)).applyMatrix4(toScene));
      return {
        name: name.slice(0, 200) || `Part ${k + 1}`,
        mesh,
        material: used.indexOf(materialOf(primitive)),
        toScene,
      };
    });
    const size = Math.max(...extent.getSize(new Vector3()));
    if (!(size > 0 && size < Infinity)) throw new InputError('its parts have no finite size');
    const toUnit = new Matrix4()
      .makeScale(1 / size, 1 / size, 1 / size)
      .multiply(new Matrix4().makeTranslation(extent.getCenter(new Vector3()).negate()));

    const textures = new GltfTextures(source, path);
    const materials = [];
    for (const [k, index] of used.entries())
      materials.push(
        await convertMaterial(
          described[index ?? -1] ?? { pbrMetallicRoughness: { metallicFactor: 0 } },
          { path, material: k },
          size,
          textures,
        ),
      );
    const warnings = [
      ...textures.warnings,
      ...(used.some((index) => (described[index ?? -1]?.alphaMode ?? 'OPAQUE') !== 'OPAQUE')
        ? ['its transparent materials are drawn opaque']
        : []),
      ...(primitives.some((primitive) => primitive.getAttribute('COLOR_0'))
        ? ['its vertex colours are left out']
        : []),
      ...(extensionsUsed.includes('KHR_lights_punctual') ? ['its lights are left out'] : []),
    ];
    return {
      meshes: built.map(({ mesh }) => mesh),
      parts: parts.map(({ toScene, ...part }) => {
        const matrix = toScene.premultiply(toUnit);
        return {
          ...part,
          position: new Vector3().setFromMatrixPosition(matrix).toArray(),
          matrix: matrix.setPosition(0, 0, 0).toArray(),
        };
      }),
      materials,
      pictures: textures.pictures,
      warnings,
    };
  });
}

function valuesOf(accessor: Accessor | null): Float32Array | undefined {
  if (!accessor) return undefined;
  const values = new Float32Array(accessor.getCount() * accessor.getElementSize());
  for (let k = 0, element: number[] = []; k < accessor.getCount(); k++)
    values.set(accessor.getElement(k, element), k * accessor.getElementSize());
  return values;
}

function unitMesh(primitive: Primitive, { set, transform }: Coordinates): { mesh: RayMesh; toOwn: Matrix4 } {
  const corners = new GrowingArray(Uint32Array);
  for (const triangle of trianglesOf(primitive)) for (const vertex of triangle) corners.push(vertex);
  const { positions, indices } = checkedMesh({
    positions: Float64Array.from(valuesOf(primitive.getAttribute('POSITION')) ?? []),
    indices: corners.view(),
  });
  const { center, size: longest } = placementOf(boundsOf(positions, indices));
  const size = longest || 1;
  const uvs = valuesOf(primitive.getAttribute(`TEXCOORD_${set}`));
  for (let at = 0, uv = new Vector2(); uvs && at < uvs.length; at += 2)
    uv.fromArray(uvs, at).applyMatrix3(transform).toArray(uvs, at);
  const mesh = rayMeshOf({
    positions: Float32Array.from(positions, (value, k) => (value - center[k % 3]) / size),
    normals: valuesOf(primitive.getAttribute('NORMAL')),
    uvs,
    indices,
  });
  return { mesh, toOwn: new Matrix4().makeScale(size, size, size).setPosition(...center) };
}
