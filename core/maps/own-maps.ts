/** The maps that a mesh file brings with it. */
import type { MeshAttributes } from '../geometry/mesh';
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
