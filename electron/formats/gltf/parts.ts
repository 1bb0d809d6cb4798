/** A glTF scene as parts, with their materials, textures and animations. */
import { Box3, Matrix4, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import {
  buildBvhMesh,
  type BvhMesh,
  type SourceMesh,
  type VertexLayout,
  type Vertices,
} from '../../../core/geometry/bvh-mesh';
import { skinned } from '../../../core/geometry/skin';
import { nodeMatrices } from '../../../core/scene/animation';
import type { Asset, Part } from '../../../core/scene/assets';
import { jointMatrices } from '../../../core/scene/pose';
import { warningsWhere } from './conversion';
import { hasAnimatedNodes, materialsOf, partsAmong } from './instances';
import { convertMaterial } from './materials';
import type { MeshPrimitive } from './primitive';
import type { GltfModel } from './reader';
import { GltfRig } from './rig';
import { meshOf, solidsOf, unitSized } from './solids';
import { GltfTextures } from './textures';

interface UnitMesh {
  mesh: BvhMesh;
  layout: VertexLayout;
  vertices: Vertices;
  toPrimitive: Matrix4;
}

/** Bounds come from the parts' vertices up to this many in total, and from their boxes after that. */
const MAX_MEASURED = 1e7;

export interface PartsObserver {
  /** Reports the fraction of all triangles that are in a finished BVH. */
  building(fraction: number): void;
  /** Reports the fraction of the materials that have been converted. */
  texturing(fraction: number): void;
}

/** The materials refer to `path` for their textures. `sources` are the indexed triangles of `asset.meshes`. */
export async function partsOf(
  model: GltfModel,
  path: string,
  observer?: PartsObserver,
): Promise<{ asset: Omit<Asset, 'hasUvs' | 'digest'>; sources: SourceMesh[] }> {
  const { materials: described = [], extensionsUsed = [], animations = [] } = model.source.json;
  const { primitives, used, size, sources, ...geometry } = geometryOf(model, observer);
  const textures = new GltfTextures(model);
  const materials = [];
  const lost = new Set<string>();
  const colored = new Set(primitives.filter(({ hasColors }) => hasColors).map(({ material }) => material));
  for (const [k, index] of used.entries()) {
    observer?.texturing(k / used.length);
    const material = described[index ?? -1] ?? { pbrMetallicRoughness: { metallicFactor: 0 } };
    const use = { own: { path, material: k }, size, hasVertexColors: colored.has(index) };
    const { warnings, ...converted } = await convertMaterial(material, use, textures);
    materials.push(converted);
    for (const warning of warnings) lost.add(warning);
  }
  const animatesMorphs = animations.some(({ channels }) =>
    channels.some(({ target }) => target.path === 'weights'),
  );
  const warnings = [
    ...textures.warnings,
    ...lost,
    ...warningsWhere(
      [animatesMorphs, 'its morph targets are not animated'],
      [extensionsUsed.includes('KHR_lights_punctual'), 'its lights are left out'],
    ),
  ];
  return { asset: { ...geometry, materials, textures: textures.decoded, warnings }, sources };
}

/** `used` lists the file's indices of the materials in use, and `size` is the length that becomes one unit. */
function geometryOf(
  model: GltfModel,
  observer?: PartsObserver,
): Pick<Asset, 'meshes' | 'parts' | 'rig' | 'skins'> & {
  primitives: MeshPrimitive[];
  sources: SourceMesh[];
  used: (number | undefined)[];
  size: number;
} {
  const rigging = new GltfRig(model.document);
  const placed = partsAmong(model.placed, model.document);
  if (placed.length === 0) throw new InputError('it has no triangles');
  const hasRig = hasAnimatedNodes(model.document) || placed.some(({ skin }) => skin);
  const primitives = [...new Set(placed.map(({ primitive }) => primitive))];
  const used = materialsOf(placed);
  const solids = solidsOf(model.meshes, primitives);
  const total = primitives.reduce((sum, { indices }) => sum + indices.length, 0);
  let done = 0;
  const built = primitives.map((primitive) => {
    const [before, { length }] = [done, primitive.indices];
    done += length;
    return unitMesh(primitive, solids.get(primitive)?.isInsideOut ?? false, (fraction) =>
      observer?.building((before + fraction * length) / total),
    );
  });
  const skins = primitives.map((primitive, k) => {
    const own = placed.flatMap((each) => (each.primitive === primitive && each.skin) || []);
    return own.length > 0
      ? { vertices: built[k].vertices, layout: built[k].layout, ...primitive.influences(own) }
      : null;
  });

  const [extent, nodes] = [new Box3(), nodeMatrices(rigging.rig)];
  let measured = 0;
  const parts = placed.map((each, k): Part => {
    const mesh = primitives.indexOf(each.primitive);
    const {
      toPrimitive,
      vertices,
      layout,
      mesh: { bounds },
    } = built[mesh];
    const toScene = each.matrix.clone().multiply(toPrimitive);
    const part: Part = {
      name: each.name.slice(0, 200) || `Part ${k + 1}`,
      mesh,
      material: used.indexOf(each.primitive.material),
      position: [0, 0, 0],
      matrix: toScene.toArray(),
      solid: solids.get(each.primitive)?.isShared ? k - (solids.get(each.primitive)?.place ?? 0) : undefined,
      ...(hasRig && { joints: rigging.jointsOf(each, toPrimitive), isSkinned: each.skin !== undefined }),
    };
    const skin = each.skin && skins[mesh];
    const point = new Vector3();
    if (skin) {
      const { positions } = skinned(vertices, skin, jointMatrices(part, nodes));
      for (const vertex of layout.indices) extent.expandByPoint(point.fromArray(positions, 3 * vertex));
    } else if ((measured += layout.indices.length) < MAX_MEASURED) {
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
  const sources = built.map(({ vertices, layout }) => ({ ...vertices, indices: layout.indices }));
  return { meshes: built.map(({ mesh }) => mesh), parts, ...rigged, primitives, sources, used, size };
}

function unitMesh(
  primitive: MeshPrimitive,
  isInsideOut: boolean,
  onProgress: (fraction: number) => void,
): UnitMesh {
  const { positions, indices, center, size } = unitSized(meshOf(primitive));
  if (isInsideOut) indices.reverse();
  // The shader turns normals to the outside, so a solid that was inside out needs its bitangents turned back.
  const tangents = primitive.tangents()?.map((value, at) => (isInsideOut && at % 4 === 3 ? -value : value));
  const vertices = {
    positions,
    normals: primitive.normals,
    uvs: primitive.uvs(),
    colors: primitive.hasColors ? primitive.colors() : undefined,
    tangents,
  };
  const toPrimitive = new Matrix4().makeScale(size, size, size).setPosition(...center);
  return { ...buildBvhMesh({ ...vertices, indices }, onProgress), vertices, toPrimitive };
}
