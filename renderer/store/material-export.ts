/** What the export dialog needs of the host and the store: tracing, the colour map and its files. */
import { encodeTile, type ExportedMap, exportedLayerOf, namedMap } from '../../core/exports/color-map';
import type { Tracing } from '../../core/exports/reference-edges';
import type { LoadedMap } from '../../core/maps/map';
import { geometryMapRequests, type MapRequest } from '../../core/maps/sources';
import { UDIM_TOKEN } from '../../core/maps/udim';
import { fileNameOf } from '../../core/session/paths';
import type { Session } from '../../core/session/session';
import { isUploadedCopy, saveFile } from '../host/local-files';
import { tracerFor } from './reference';

export const EXPORT_NAME = 'translucent';

export function exportTracing(signal?: AbortSignal): Tracing {
  return {
    tracer: tracerFor('cpu'),
    seed: 1,
    signal,
    pause: () => new Promise((resolve) => setTimeout(resolve)),
  };
}

export function colorMapRequest(session: Pick<Session, 'maps' | 'geometry'>): MapRequest | undefined {
  return geometryMapRequests(session).find(({ role }) => role === 'color');
}

/**
 * An image file goes by its path, or by its name where a browser hid the path. A mesh's own map may have no file, so
 * it gets a name under which `saveMap` saves it.
 */
export function exportedMapOf({ from }: MapRequest, map: LoadedMap): ExportedMap | undefined {
  const layer = exportedLayerOf(map);
  if (!layer) return undefined;
  if ('image' in from)
    return namedMap(layer, isUploadedCopy(from.image) ? fileNameOf(from.image) : from.image);
  return namedMap(layer, `${EXPORT_NAME}-color${layer.tiles[0].udim ? '.<UDIM>' : ''}.png`);
}

export async function saveMap({ tiles, factor, file }: ExportedMap): Promise<void> {
  for (const tile of tiles)
    await saveFile(file.replace(UDIM_TOKEN, String(tile.udim)), encodeTile(tile, factor));
}
