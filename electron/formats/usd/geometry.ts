/** A UsdGeomMesh or a simple shape, with its primvars and the materials of its GeomSubsets. */
import type { FileMaterial } from '../../../core/maps/file-material';
import { withoutAlpha } from '../meshes/attributes';
import type { PolygonAttribute, PolygonMesh } from '../meshes/merger';
import type { Materials, UsdMaterial } from './materials';
import type { Prim } from './prim';
import { shapeOf } from './shapes';

/** Undefined for a prim that has no surface. */
export function polygonsOf(prim: Prim, materials: Materials): PolygonMesh | undefined {
  const mesh = prim.type === 'Mesh' ? meshOf(prim) : shapeOf(prim);
  if (!mesh) return undefined;
  const primvar = (name: string, size: number): PolygonAttribute | undefined =>
    attributeOf(prim, `primvars:${name}`, size, mesh);

  const own = materials.boundTo(prim);
  const ofFaces = subsetMaterials(prim, materials, own);
  const used = [...new Set([...ofFaces.values(), ...(own ? [own] : [])])];
  const uvSets = [...used.flatMap(({ uvSet }) => uvSet ?? []), 'st', ...uvSetsOf(prim)];
  const uvSet = uvSets.find((name) => prim.numbers(`primvars:${name}`));

  // A display colour that varies, as in a scan, gives vertex colours. A constant one stands in for a material.
  const colorSet = used.find((material) => material.colorSet)?.colorSet;
  const display = prim.lineage.map((each) => each.numbers('primvars:displayColor')).find(Boolean);
  const usesDisplay = display && display.length > 3;
  const colors = colorSet ? primvar(colorSet, 3) : usesDisplay ? primvar('displayColor', 3) : undefined;
  const fallback =
    own ?? (display?.length === 3 ? materials.plain([display[0], display[1], display[2]]) : undefined);
  return {
    ...mesh,
    uvs: uvSet === undefined ? undefined : primvar(uvSet, 2),
    colors,
    materialAt: (face): FileMaterial | undefined => ofFaces.get(face) ?? fallback,
  };
}

function meshOf(prim: Prim): Omit<PolygonMesh, 'materialAt'> | undefined {
  const [positions, faceSizes, vertices] = ['points', 'faceVertexCounts', 'faceVertexIndices'].map((name) =>
    prim.numbers(name),
  );
  if (!positions?.length || !faceSizes || !vertices) return undefined;
  const mesh = { positions, faceSizes, vertices };
  return {
    ...mesh,
    holes: new Set(Array.from(prim.numbers('holeIndices') ?? [])),
    isLeftHanded: prim.text('orientation') === 'leftHanded',
    normals: attributeOf(prim, 'primvars:normals', 3, mesh) ?? attributeOf(prim, 'normals', 3, mesh),
  };
}

function subsetMaterials(mesh: Prim, materials: Materials, own?: UsdMaterial): Map<number, UsdMaterial> {
  const ofFaces = new Map<number, UsdMaterial>();
  for (const subset of mesh.children.values()) {
    if (subset.type !== 'GeomSubset' || (subset.text('elementType') ?? 'face') !== 'face') continue;
    const material = materials.boundTo(subset);
    if (!material || material === own) continue;
    for (const face of Array.from(subset.numbers('indices') ?? [])) ofFaces.set(face, material);
  }
  return ofFaces;
}

function uvSetsOf(prim: Prim): string[] {
  return prim.properties
    .filter(
      (name) =>
        name.startsWith('primvars:') && /^(texCoord2|float2)/.test(prim.field('typeName', name) ?? ''),
    )
    .map((name) => name.slice('primvars:'.length));
}

/** Where a file states no interpolation, the number of values tells it. */
function attributeOf(
  prim: Prim,
  name: string,
  size: number,
  { positions, vertices }: Pick<PolygonMesh, 'positions' | 'vertices'>,
): PolygonAttribute | undefined {
  const stored = prim.numbers(name);
  if (!stored?.length) return undefined;
  const values = /^(color|float)4/.test(prim.field('typeName', name) ?? '') ? withoutAlpha(stored) : stored;
  const lookup = prim.numbers(`${name}:indices`);
  const count = lookup?.length || values.length / size;
  const interpolation =
    prim.field('interpolation', name) ??
    (count === positions.length / 3 ? 'vertex' : count === vertices.length ? 'faceVarying' : 'constant');
  const elementAt = (corner: number, face: number): number => {
    if (interpolation === 'faceVarying') return corner;
    if (interpolation === 'uniform') return face;
    return interpolation === 'constant' ? 0 : vertices[corner];
  };
  return { values, indexAt: lookup?.length ? (corner, face) => lookup[elementAt(corner, face)] : elementAt };
}
