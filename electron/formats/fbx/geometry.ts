/** An FBX mesh's polygons, with the layers that give their normals, UVs, colours and materials. */
import type { FileMaterial } from '../../../core/maps/file-material';
import { srgbToLinear } from '../../../core/optics/rgb';
import { withoutAlpha } from '../meshes/attributes';
import type { PolygonAttribute, PolygonMesh } from '../meshes/merger';
import { childOf, childrenOf, type FbxNode, numbersOf, textOf } from './nodes';

/** `materials` are the model's, in order. `uvSet` names the UV layer that their maps use. */
export function polygonsOf(geometry: FbxNode, materials: FileMaterial[], uvSet?: string): PolygonMesh {
  const faceSizes: number[] = [];
  const indices = numbersOf(geometry, 'PolygonVertexIndex');
  let first = 0;
  // The last vertex of each face is stored as its bitwise complement.
  const vertices = indices.map((index, corner) => {
    if (index < 0 || corner === indices.length - 1) {
      faceSizes.push(corner + 1 - first);
      first = corner + 1;
    }
    return index < 0 ? ~index : index;
  });

  const attribute = (
    layer: FbxNode | undefined,
    name: string,
    indexName: string,
  ): PolygonAttribute | undefined => {
    const elementAt = mappingOf(layer, vertices);
    const lookup = textOf(layer, 'ReferenceInformationType') === 'Direct' ? [] : numbersOf(layer, indexName);
    return (
      elementAt && {
        values: numbersOf(layer, name),
        indexAt: lookup.length > 0 ? (corner, face) => lookup[elementAt(corner, face)] : elementAt,
      }
    );
  };
  const uvLayers = childrenOf(geometry, 'LayerElementUV');
  const uvLayer = uvLayers.find((layer) => textOf(layer, 'Name') === uvSet) ?? uvLayers.at(0);
  const colors = attribute(childOf(geometry, 'LayerElementColor'), 'Colors', 'ColorIndex');
  const slotAt = faceValues(geometry, 'LayerElementMaterial', 'Materials');
  return {
    positions: numbersOf(geometry, 'Vertices'),
    faceSizes,
    vertices,
    normals: attribute(childOf(geometry, 'LayerElementNormal'), 'Normals', 'NormalsIndex'),
    uvs: attribute(uvLayer, 'UV', 'UVIndex'),
    colors: colors && { ...colors, values: linearRgb(colors.values) },
    materialAt: (face) => materials[slotAt(face)] ?? materials.at(0),
  };
}

/** Looks up a layer that has one value for each face, or one for all. */
export function faceValues(geometry: FbxNode, layerName: string, name: string): (face: number) => number {
  const layer = childOf(geometry, layerName);
  const values = numbersOf(layer, name);
  return textOf(layer, 'MappingInformationType') === 'AllSame' ? () => values[0] : (face) => values[face];
}

function mappingOf(layer: FbxNode | undefined, vertices: number[]): PolygonAttribute['indexAt'] | undefined {
  switch (textOf(layer, 'MappingInformationType')) {
    case 'ByPolygonVertex':
      return (corner) => corner;
    case 'ByVertice':
    case 'ByVertex':
    case 'ByControlPoint':
      return (corner) => vertices[corner];
    case 'ByPolygon':
      return (_, face) => face;
    case 'AllSame':
      return () => 0;
    default:
      return undefined;
  }
}

/** Vertex colours are RGBA, in sRGB as Blender and three.js take them. */
function linearRgb(rgba: ArrayLike<number>): Float32Array {
  return withoutAlpha(rgba).map((value) => srgbToLinear(Math.max(value, 0)));
}
