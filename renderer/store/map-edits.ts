/** Edits of the maps that the session names. */
import type { FileRef } from '../../core/bridge';
import type { MapRole } from '../../core/maps/map';
import type { OwnMaps } from '../../core/maps/own-maps';
import { sameValue } from '../../core/same-value';
import { assetOf } from '../../core/scene/assets';
import { hasInterior, type MeshShape } from '../../core/scene/scene';
import type { MapSource, MapSources } from '../../core/session/schemas';
import type { Session } from '../../core/session/session';
import { request } from '../host/host';
import { pickFiles, receiveFiles } from '../host/local-files';
import { loadMap } from './maps';
import { editGroup, editSession } from './session';
import { getState } from './state';

/** What holds a set of maps: the explorer's geometry, or the Scene material of this index. */
export type MapHolder = 'geometry' | number;

/** A material on nothing but the explorer's geometry shows the geometry's maps, unless it has maps or a medium. */
export function holderOf({ world }: Session, material: number): MapHolder {
  const { maps, medium } = world.materials[material];
  const users = world.objects.filter((object) => object.material === material);
  const inherits = users.length > 0 && users.every(({ shape }) => shape.kind === 'geometry');
  return inherits && !maps && !medium ? 'geometry' : material;
}

export function mapSourcesOf(session: Session, holder: MapHolder): MapSources | undefined {
  return holder === 'geometry' ? session.maps : session.world.materials.at(holder)?.maps;
}

/** A role that `change` gives as undefined is cleared. */
export function editMaps(holder: MapHolder, change: MapSources): void {
  const { session } = getState();
  const named = Object.entries({ ...mapSourcesOf(session, holder), ...change }).filter(
    ([, source]: [string, MapSource | undefined]) => source !== undefined,
  );
  const maps = named.length > 0 ? Object.fromEntries(named) : undefined;
  if (holder === 'geometry') editSession({ maps });
  else
    editGroup('world', {
      materials: session.world.materials.map((each, k) => (k === holder ? { ...each, maps } : each)),
    });
}

export function ownSources(roles: MapRole[]): MapSources {
  return Object.fromEntries(roles.map((role) => [role, 'auto']));
}

/** An image that cannot be read gives way again to the map that it replaced. */
export async function setImageAsMap(holder: MapHolder, role: MapRole, file: FileRef): Promise<void> {
  const sourceNow = (): MapSource | undefined => mapSourcesOf(getState().session, holder)?.[role];
  const replaced = sourceNow();
  editMaps(holder, { [role]: file });
  const failure = await loadMap({ role, from: { image: file.path } });
  if (failure === undefined || !sameValue(sourceNow(), file) || sameValue(replaced, file)) return;
  editMaps(holder, { [role]: replaced });
  throw new Error(failure);
}

/** Of several files, such as the tiles of a UDIM set, the first by name is the map. */
export async function chooseMap(holder: MapHolder, role: MapRole): Promise<void> {
  const files = await receiveFiles(await pickFiles());
  const first = files.toSorted((a, b) => a.name.localeCompare(b.name)).at(0);
  if (first) await setImageAsMap(holder, role, first);
}

/** Gives these materials the own maps of the meshes that they lie on, if they are translucent and have no maps yet. */
export async function adoptOwnMaps(materials: number[]): Promise<void> {
  const isBare = (index: number): boolean => {
    const material = getState().session.world.materials.at(index);
    return material !== undefined && hasInterior(material) && !material.maps;
  };
  const described = new Map<string, Promise<OwnMaps>>();
  const rolesOn = async (shape: MeshShape): Promise<MapRole[]> => {
    const { path, part } = shape;
    const loading = described.get(path) ?? request('listOwnMaps', { path });
    described.set(path, loading);
    const own = await loading;
    const parts = assetOf(shape, getState().assets)?.parts ?? [];
    return part === undefined || parts.length < 2
      ? own.roles
      : (own.materials.at(parts[part].material) ?? []);
  };
  for (const index of materials.filter(isBare)) {
    const shapes = getState().session.world.objects.flatMap(({ shape, material }) =>
      material === index && shape.kind === 'mesh' && !getState().missing.includes(shape.path) ? [shape] : [],
    );
    const roles = (await Promise.all(shapes.map(rolesOn))).flat();
    if (isBare(index)) editMaps(index, ownSources(roles));
  }
}
