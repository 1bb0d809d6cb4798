/** The maps that a mesh file brings with it. */
import type { MeshAttributes } from '../geometry/mesh';
import { fileNameOf } from '../session/paths';
import type { FileMaterial } from './file-material';
import { MAP_ROLES, type MapRole } from './map';

export const MAP_LABELS: Record<MapRole, string> = {
  color: 'colour map',
  meanFreePath: 'mean free path map',
  normal: 'normal map',
  roughness: 'roughness map',
};

/** Exporters write white for a mesh that was never painted. */
export function hasVertexColors({ colors }: MeshAttributes): boolean {
  return colors?.values.some((value) => value < 1) ?? false;
}

/** The roles for which a mesh has an image or vertex colours. Flat colours alone make no map. */
export function ownMapRoles(attributes: MeshAttributes, materials: FileMaterial[] = []): MapRole[] {
  return MAP_ROLES.filter(
    (role) =>
      materials.some(({ maps }) => maps[role]?.image) || (role === 'color' && hasVertexColors(attributes)),
  );
}

export interface OwnMaps {
  roles: MapRole[];
  /** The roles of each of the file's materials. */
  materials: MapRole[][];
  /** The names of the image files that the mesh refers to. */
  imageNames: string[];
}

export function ownMapsOf(attributes: MeshAttributes, materials: FileMaterial[] = []): OwnMaps {
  const images = materials.flatMap(({ maps }) => Object.values(maps).flatMap(({ image }) => image ?? []));
  const painted = ownMapRoles(attributes);
  return {
    roles: ownMapRoles(attributes, materials),
    materials: materials.map((material) => [...new Set([...painted, ...ownMapRoles({}, [material])])]),
    imageNames: images.flatMap((image) => ('path' in image ? fileNameOf(image.path) : [])),
  };
}
