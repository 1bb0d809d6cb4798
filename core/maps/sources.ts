/** Which maps a session names, and which of them each mesh of a picture takes. */
import { hasInterior, type SceneObject } from '../scene/scene';
import type { MapSource, MapSources } from '../session/schemas';
import type { GeometrySource, Session } from '../session/session';
import { type LoadedMap, MAP_ROLES, type MapRole } from './map';

export interface MapRequest {
  role: MapRole;
  /** An image, or a mesh file whose own map is wanted. */
  from: { image: string } | { mesh: string };
}

/** The loaded maps, keyed by `mapKey`. */
export type LoadedMaps = Partial<Record<string, LoadedMap>>;

export function mapKey({ role, from }: MapRequest): string {
  return 'image' in from ? `${role} image ${from.image}` : `${role} mesh ${from.mesh}`;
}

function requestsOf(sources: MapSources | undefined, mesh: string | undefined): MapRequest[] {
  const origin = (source: MapSource): MapRequest['from'] | undefined =>
    source !== 'auto' ? { image: source.path } : mesh === undefined ? undefined : { mesh };
  return MAP_ROLES.flatMap((role) => {
    const from = sources?.[role] && origin(sources[role]);
    return from ? [{ role, from }] : [];
  });
}

function pathOf(geometry: GeometrySource | undefined): string | undefined {
  return geometry && 'path' in geometry ? geometry.path : undefined;
}

/** The maps of the explorer's geometry. */
export function geometryMapRequests({ maps, geometry }: Pick<Session, 'maps' | 'geometry'>): MapRequest[] {
  return requestsOf(maps, pathOf(geometry));
}

/** A translucent object takes its material's maps. In a material without a medium or maps, the explorer's geometry keeps its own. */
export function objectMapRequests(
  { shape, material }: SceneObject,
  session: Pick<Session, 'maps' | 'geometry' | 'world'>,
): MapRequest[] {
  const surface = session.world.materials[material];
  if (!hasInterior(surface)) return [];
  const isGeometry = shape.kind === 'geometry';
  if (isGeometry && !surface.maps && !surface.medium) return geometryMapRequests(session);
  return requestsOf(
    surface.maps,
    isGeometry ? pathOf(session.geometry) : 'path' in shape ? shape.path : undefined,
  );
}

/** The maps of the geometry and of every object, each once. */
export function sessionMapRequests(session: Pick<Session, 'maps' | 'geometry' | 'world'>): MapRequest[] {
  const objects = session.world.objects.flatMap((object) => objectMapRequests(object, session));
  return distinctMapRequests([...geometryMapRequests(session), ...objects]);
}

export function distinctMapRequests(requests: MapRequest[]): MapRequest[] {
  return [...new Map(requests.map((each) => [mapKey(each), each])).values()];
}

export function fileOfMap({ from }: MapRequest): string {
  return 'image' in from ? from.image : from.mesh;
}
