/** `--color-map`, and the loading of a picture's maps. */
import { messageOf } from '../../../core/errors';
import { missingUvWarnings } from '../../../core/job/job-maps';
import { type JobInputs, missingMaps } from '../../../core/job/job-of';
import { type LoadedMap, unreadMap } from '../../../core/maps/map';
import { MAP_LABELS } from '../../../core/maps/own-maps';
import { fileOfMap, mapKey, type MapRequest } from '../../../core/maps/sources';
import { hasInterior, type Scene } from '../../../core/scene/scene';
import type { Patch } from '../../../core/session/patch';
import { fileNameOf } from '../../../core/session/paths';
import type { MapSource } from '../../../core/session/schemas';
import { loadImageMap, loadOwnMap } from '../../services/maps/load-map';
import { fileArgument } from '../flags';
import { addWarnings, withProgress } from '../output';
import type { Context } from './context';
import type { PictureFlags } from './flags';

function colorMapOf({ colorMap }: PictureFlags): MapSource | undefined {
  return colorMap === undefined || colorMap === 'auto' ? colorMap : fileArgument(colorMap);
}

/** The flag gives the colour map of the geometry, and of every translucent material in `world`. */
export function colorMapPatch({ flags, session }: Context, world: Scene | undefined): Patch {
  const color = colorMapOf(flags);
  if (!color) return {};
  const maps = { ...session.maps, color };
  if (!world) return { maps };
  const materials = world.materials.map((material, k) => {
    if (!hasInterior(material)) return material;
    const isOnGeometry = world.objects.some((each) => each.material === k && each.shape.kind === 'geometry');
    const inherited = isOnGeometry && !material.medium ? maps : {};
    return { ...material, maps: { ...(material.maps ?? inherited), color } };
  });
  return { maps, world: { ...world, materials } };
}

/** Call it once the meshes are loaded. Only the image that the flag names must be readable. */
export async function loadMaps(inputs: JobInputs, context: Context): Promise<void> {
  const { resources, warnings } = context;
  for (const request of missingMaps(inputs, resources)) {
    const map = await loadMap(request, context);
    resources.maps[mapKey(request)] = map;
    addWarnings(warnings, map.warnings);
  }
  addWarnings(warnings, missingUvWarnings(inputs.session, resources));
}

function loadMap(request: MapRequest, { flags }: Context): Promise<LoadedMap> {
  const { role, from } = request;
  const typed = role === 'color' ? colorMapOf(flags) : undefined;
  const path = fileOfMap(request);
  return withProgress((onProgress) => {
    if (typeof typed === 'object' && typed.path === path) return loadImageMap(role, typed, { onProgress });
    const load = 'image' in from ? loadImageMap : loadOwnMap;
    return load(role, { path, name: 'image' in from ? path : fileNameOf(path) }, { onProgress }).catch(
      (error: unknown) => unreadMap(`${messageOf(error)}; the ${MAP_LABELS[role]} is left out`),
    );
  });
}
