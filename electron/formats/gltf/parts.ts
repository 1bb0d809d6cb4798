/** A glTF scene as parts, with their materials, textures and animations. */
import type { Document, JSONDocument, Primitive } from '@gltf-transform/core';
import { Box3, Matrix4, Vector2, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import { buildRayMesh, type Layout, type RayMesh, type Vertices } from '../../../core/geometry/ray-mesh';
import { skinned } from '../../../core/geometry/skin';
import { nodeMatrices } from '../../../core/world/animation';
import type { Asset, Part } from '../../../core/world/assets';
import { jointMatrices, thickened } from '../../../core/world/pose';
import { withGltf } from './document';
import { convertMaterial, type Coordinates, coordinatesOf, departuresOf } from './materials';
import { placedPrimitives, trianglesOf, valuesOf } from './instances';
import { GltfRig, influencesOf } from './rig';
import { meshOf, solidsOf, unitSized } from './solids';
import { GltfTextures } from './textures';

interface UnitMesh {
  mesh: RayMesh;
  layout: Layout;
  vertices: Vertices;
  toOwn: Matrix4;
}

/** Parts are measured by their vertices until this many have been, and then by their boxes. */
const MOST_MEASURED = 1e7;

const materialOf = (primitive: Primitive): number | undefined =>
  primitive.getExtras().material as number | undefined;

export function readGltfScene(bytes: Uint8Array, path: string): Promise<Asset> {
  return withGltf(bytes, path, async (document, source) => {
    const { materials: described = [] } = source.json;
    const { primitives, used, size, ...geometry } = partsOf(document, source);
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
    const omissions: [boolean, string][] = [
      [primitives.some((primitive) => primitive.getAttribute('COLOR_0')), 'its vertex colours are left out'],
      [primitives.some((primitive) => primitive.listTargets().length > 0), 'its morph targets are left out'],
      [source.json.extensionsUsed?.includes('KHR_lights_punctual') ?? false, 'its lights are left out'],
    ];
    const warnings = [
      ...textures.warnings,
      ...new Set(used.flatMap((index) => departuresOf(described[index ?? -1] ?? {}))),
      ...omissions.flatMap(([applies, text]) => (applies ? [text] : [])),
    ];
    return { ...geometry, materials, pictures: textures.pictures, warnings };
  });
}

/** `used` are the file's numbers of the materials, and `size` is the length that becomes one unit. */
function partsOf(
  document: Document,
  { json: { materials = [] } }: JSONDocument,
): Pick<Asset, 'meshes' | 'parts' | 'rig' | 'skins'> & {
  primitives: Primitive[];
  used: (number | undefined)[];
  size: number;
} {
  const rigging = new GltfRig(document);
  const isAnimated = rigging.rig.clips.some(({ channels }) => channels.length > 0);
  // An animation may give a size to a part that has none at rest.
  const placed = placedPrimitives(document).filter(
    ({ primitive, matrix, skin }) =>
      !trianglesOf(primitive).next().done && (thickened(matrix).determinant() !== 0 || (isAnimated && !skin)),
  );
  if (placed.length === 0) throw new InputError('it has no triangles');
  const hasRig = isAnimated || placed.some(({ skin }) => skin);
  const primitives = [...new Set(placed.map(({ primitive }) => primitive))];
  const used = [...new Set(primitives.map(materialOf))];
  const solids = solidsOf(document, primitives);
  const built = primitives.map((primitive) =>
    unitMesh(
      primitive,
      coordinatesOf(materials[materialOf(primitive) ?? -1] ?? {}),
      solids.get(primitive)?.isInsideOut,
    ),
  );
  const skins = primitives.map((primitive, k) => {
    const own = placed.flatMap((each) => (each.primitive === primitive && each.skin) || []);
    return own.length > 0
      ? { vertices: built[k].vertices, layout: built[k].layout, ...influencesOf(primitive, own) }
      : null;
  });

  const [extent, nodes] = [new Box3(), nodeMatrices(rigging.rig)];
  let measured = 0;
  const parts = placed.map((each, k): Part => {
    const mesh = primitives.indexOf(each.primitive);
    const {
      toOwn,
      vertices,
      layout,
      mesh: { bounds },
    } = built[mesh];
    const toScene = each.matrix.clone().multiply(toOwn);
    const part: Part = {
      name: each.name.slice(0, 200) || `Part ${k + 1}`,
      mesh,
      material: used.indexOf(materialOf(each.primitive)),
      position: [0, 0, 0],
      matrix: toScene.toArray(),
      solid: solids.get(each.primitive)?.isShared ? k - (solids.get(each.primitive)?.place ?? 0) : undefined,
      ...(hasRig && { joints: rigging.jointsOf(each, toOwn), isSkinned: each.skin !== undefined }),
    };
    const skin = each.skin && skins[mesh];
    const point = new Vector3();
    if (skin) {
      const { positions } = skinned(vertices, skin, jointMatrices(part, nodes));
      for (const vertex of layout.indices) extent.expandByPoint(point.fromArray(positions, 3 * vertex));
    } else if ((measured += layout.indices.length) < MOST_MEASURED) {
      for (const vertex of layout.indices)
        extent.expandByPoint(point.fromArray(vertices.positions, 3 * vertex).applyMatrix4(toScene));
    } else
      extent.union(new Box3(new Vector3(...bounds.min), new Vector3(...bounds.max)).applyMatrix4(toScene));
    return part;
  });
  const size = Math.max(...extent.getSize(new Vector3()));
  if (!(size > 0 && size < Infinity)) throw new InputError('its parts have no finite size');
  const toUnit = new Matrix4()
    .makeScale(1 / size, 1 / size, 1 / size)
    .multiply(new Matrix4().makeTranslation(extent.getCenter(new Vector3()).negate()));
  for (const part of parts) {
    const matrix = new Matrix4().fromArray(part.matrix).premultiply(toUnit);
    part.position = new Vector3().setFromMatrixPosition(matrix).toArray();
    part.matrix = matrix.setPosition(0, 0, 0).toArray();
  }
  const rigged = hasRig ? { rig: { ...rigging.rig, toUnit: toUnit.toArray() }, skins } : {};
  return { meshes: built.map(({ mesh }) => mesh), parts, ...rigged, primitives, used, size };
}

function unitMesh(primitive: Primitive, { set, transform }: Coordinates, isInsideOut = false): UnitMesh {
  const { positions, indices, center, size } = unitSized(meshOf(primitive));
  if (isInsideOut) indices.reverse();
  const uvs = valuesOf(primitive.getAttribute(`TEXCOORD_${set}`));
  for (let at = 0, uv = new Vector2(); uvs && at < uvs.length; at += 2)
    uv.fromArray(uvs, at).applyMatrix3(transform).toArray(uvs, at);
  const vertices = {
    positions,
    normals: valuesOf(primitive.getAttribute('NORMAL')),
    uvs,
  };
  const toOwn = new Matrix4().makeScale(size, size, size).setPosition(...center);
  return { ...buildRayMesh({ ...vertices, indices }), vertices, toOwn };
}
