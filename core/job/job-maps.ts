/** The maps that each mesh of a picture gets, and why one that it names is left out. */
import { locate } from '../errors';
import type { LoadedMap, Maps } from '../maps/map';
import { MAP_LABELS } from '../maps/own-maps';
import { mapKey, type MapRequest } from '../maps/sources';
import { assetOf } from '../scene/assets';
import type { SceneObject } from '../scene/scene';
import { fileNameOf } from '../session/paths';
import type { RenderJob } from './job';
import type { Resources } from './resources';
import type { ViewSession } from './view-session';

/** A mesh or shape that takes maps. `hasUvs` counts only if it takes any, and is undefined while it is not loaded. */
interface MapUser {
  name: string;
  hasUvs?: boolean;
  requests: MapRequest[];
}

function geometryUser({ geometry: source, mapRequests }: ViewSession, { geometry }: Resources): MapUser {
  return {
    name: !source ? '' : 'shape' in source ? `the ${source.shape}` : fileNameOf(source.path),
    hasUvs: geometry && mapRequests.geometry.length > 0 ? geometry.attributes.uvs !== undefined : undefined,
    requests: mapRequests.geometry,
  };
}

function objectUser({ name, shape }: SceneObject, requests: MapRequest[], { assets }: Resources): MapUser {
  if (shape.kind !== 'mesh' || requests.length === 0)
    return {
      name: shape.kind === 'field' ? name : `the ${shape.kind.replace('-', ' ')}`,
      hasUvs: false,
      requests,
    };
  const asset = assetOf(shape, assets);
  const [file, part] = [fileNameOf(shape.path), asset?.parts.at(shape.part ?? 0)];
  return {
    name: asset && asset.parts.length > 1 ? `${name} in ${file}` : file,
    hasUvs: part && asset?.hasUvs[part.mesh],
    requests,
  };
}

function usersOf(session: ViewSession, resources: Resources): MapUser[] {
  const { world, mapRequests } = session;
  return [
    geometryUser(session, resources),
    ...mapRequests.objects.map((requests, k) => objectUser(world.objects[k], requests, resources)),
  ];
}

function needsUvs({ layers }: LoadedMap): boolean {
  return layers.some((layer) => layer !== null && layer.tiles.length > 0);
}

/** The maps that have something to show. The GPU never gets an image for a mesh without texture coordinates. */
export function jobMaps(session: ViewSession, resources: Resources): Pick<RenderJob, 'maps' | 'objectMaps'> {
  const [maps, ...objectMaps] = usersOf(session, resources).map(({ hasUvs, requests }): Maps =>
    Object.fromEntries(
      requests.flatMap((request) => {
        const map = resources.maps[mapKey(request)];
        return map?.layers.some(Boolean) && (hasUvs || !needsUvs(map)) ? [[request.role, map]] : [];
      }),
    ),
  );
  return { maps, objectMaps };
}

/** A warning for each image that is left out for lack of texture coordinates. */
export function missingUvWarnings(session: ViewSession, resources: Resources): string[] {
  const warnings = usersOf(session, resources).flatMap(({ name, hasUvs, requests }) =>
    requests.flatMap((request) => {
      const { role, from } = request;
      const map = resources.maps[mapKey(request)];
      if (hasUvs !== false || !map || !needsUvs(map)) return [];
      const which =
        'image' in from ? `the ${MAP_LABELS[role]} ${fileNameOf(from.image)}` : `its own ${MAP_LABELS[role]}`;
      return [locate(`it has no texture coordinates, so ${which} is left out`, name)];
    }),
  );
  return [...new Set(warnings)];
}
