/** Loads the maps that the session names, and releases those that it no longer does. */
import type { Progress } from '../../core/bridge';
import { Cancelled, messageOf } from '../../core/errors';
import { missingUvWarnings } from '../../core/job/job-maps';
import { viewSession } from '../../core/job/view-session';
import { type LoadedMap, unreadMap } from '../../core/maps/map';
import { MAP_LABELS } from '../../core/maps/own-maps';
import { fileOfMap, mapKey, type MapRequest, sessionMapRequests } from '../../core/maps/sources';
import { sameValue } from '../../core/same-value';
import { fileNameOf } from '../../core/session/paths';
import type { View } from '../../core/views';
import { request } from '../host/host';
import { watchFiles } from '../host/local-files';
import { cancelLoad, newLoadId } from './load-ids';
import { attempt, dismiss, notify } from './notices';
import { getState, type MapLoad, setState, type State, useStore } from './state';

const subjectOf = (key: string): string => `map ${key}`;

export function requireMaps(all: MapRequest[]): void {
  for (const wanted of all) {
    const { maps, mapLoads } = getState();
    const key = mapKey(wanted);
    if (!maps[key] && !mapLoads.some((load) => load.key === key)) attempt(loadMap(wanted));
  }
}

/**
 * A map that cannot be read is left out of the picture, unless an earlier version of it is on show. Resolves to the
 * reason for that, which is also shown as a notice.
 */
export async function loadMap(wanted: MapRequest): Promise<string | undefined> {
  const [key, path, loadId] = [mapKey(wanted), fileOfMap(wanted), newLoadId()];
  // A missing file has a notice of its own, from which it can be located.
  if (getState().missing.includes(path)) {
    keep(key, unreadMap(`${fileNameOf(path)} is missing.`));
    return undefined;
  }
  stopLoads(getState().mapLoads.filter((load) => load.key === key));
  const load = { loadId, key, wanted, progress: { stage: `Reading ${fileNameOf(path)}` } };
  setState(({ mapLoads }) => ({ mapLoads: [...mapLoads, load] }));
  let failure: string | undefined;
  const map = await request('loadMap', { loadId, ...wanted }).catch((error: unknown) =>
    error instanceof Cancelled ? undefined : unreadMap((failure = messageOf(error))),
  );
  if (!getState().mapLoads.some((each) => each.loadId === loadId)) return undefined;
  if (map && (map.layers.length > 0 || !getState().maps[key]?.layers.length)) keep(key, map);
  setState(({ mapLoads }) => ({ mapLoads: mapLoads.filter((each) => each.loadId !== loadId) }));
  notify(subjectOf(key), failure === undefined ? 'warning' : 'error', map?.warnings ?? []);
  return failure;
}

function keep(key: string, map: LoadedMap): void {
  setState(({ maps }) => ({ maps: { ...maps, [key]: map } }));
}

export function onMapProgress(loadId: number, progress: Progress): void {
  const { mapLoads } = getState();
  if (mapLoads.some((load) => load.loadId === loadId))
    setState({ mapLoads: mapLoads.map((load) => (load.loadId === loadId ? { ...load, progress } : load)) });
}

function stopLoads(loads: MapLoad[]): void {
  if (loads.length === 0) return;
  for (const { loadId } of loads) cancelLoad(loadId);
  setState(({ mapLoads }) => ({ mapLoads: mapLoads.filter((load) => !loads.includes(load)) }));
}

/** The pictures are drawn without these maps, until the user asks for them again. */
export function cancelMapLoads(): void {
  const { mapLoads, maps } = getState();
  for (const { key, wanted } of mapLoads.filter((load) => !maps[load.key])) {
    const text = `${fileNameOf(fileOfMap(wanted))}: the ${MAP_LABELS[wanted.role]} is left out, since loading was cancelled`;
    keep(key, unreadMap(text));
    notify(subjectOf(key), 'warning', [text], { Load: () => reloadMaps(fileOfMap(wanted)) });
  }
  stopLoads(mapLoads);
}

/** Reads again the maps that came from this image or mesh, since it has changed or was opened again. */
export async function reloadMaps(path: string): Promise<void> {
  const { session, maps, mapLoads } = getState();
  const isInUse = (key: string): boolean => key in maps || mapLoads.some((load) => load.key === key);
  const stale = sessionMapRequests(session).filter(
    (each) => fileOfMap(each) === path && isInUse(mapKey(each)),
  );
  await Promise.all(stale.map(loadMap));
}

function releaseUnnamed({ session, maps, mapLoads }: State): void {
  const named = new Set(sessionMapRequests(session).map(mapKey));
  const unnamed = Object.keys(maps).filter((key) => !named.has(key));
  stopLoads(mapLoads.filter(({ key }) => !named.has(key)));
  if (unnamed.length === 0) return;
  setState({ maps: Object.fromEntries(Object.entries(maps).filter(([key]) => named.has(key))) });
  for (const key of unnamed) dismiss(subjectOf(key));
}

function imagePathsOf({ session }: State): string[] {
  return sessionMapRequests(session).flatMap(({ from }) => ('image' in from ? from.image : []));
}

function uvWarningsOf(state: State): string[] {
  if (Object.keys(state.maps).length === 0) return [];
  const views: View[] = state.isSceneVisible ? ['cloud', 'scene'] : ['cloud'];
  return [
    ...new Set(views.flatMap((view) => missingUvWarnings(viewSession(state.session, { view }), state))),
  ];
}

export function followMaps(): void {
  let watched: string[] = [];
  let warned: string[] = [];
  useStore.subscribe((state, before) => {
    const hasOtherNames = (['maps', 'geometry', 'world'] as const).some(
      (key) => state.session[key] !== before.session[key],
    );
    const hasOtherMeshes = (['maps', 'geometry', 'assets', 'isSceneVisible'] as const).some(
      (key) => state[key] !== before[key],
    );
    if (hasOtherNames) releaseUnnamed(getState());
    if (!hasOtherNames && !hasOtherMeshes) return;
    const [paths, warnings] = [imagePathsOf(getState()), uvWarningsOf(getState())];
    if (!sameValue(paths, watched)) attempt(watchFiles('maps', (watched = paths)));
    // The notice is renewed only when its text changes, so that it stays dismissed.
    if (!sameValue(warnings, warned)) notify('texture coordinates', 'warning', (warned = warnings));
  });
}
