import { useCallback, useEffect, useMemo } from 'react';
import {
  fitExport,
  type FittedExport,
  type TargetName,
  TARGETS,
  traceOriginal,
} from '../../../../core/exports/exports';
import { mapKey } from '../../../../core/maps/sources';
import { requireMaps } from '../../../store/maps';
import { colorMapRequest, exportedMapOf, exportTracing } from '../../../store/material-export';
import { editedMaterial } from '../../../store/session';
import { useSession, useStore } from '../../../store/state';
import { useLatest } from '../../../widgets/use-latest';

interface Result {
  /** Undefined until the fit for this material and target is done. */
  fitted?: FittedExport;
  error?: string;
  /** Whether the map is a mesh's own, and so must be saved beside the export. */
  isOwnMap: boolean;
  /** Whether the material has a map without an image, such as vertex colours. */
  hasImagelessMap: boolean;
}

/** The edited material, fitted to a target. Its reference is traced once for all targets. */
export function useFittedExport(name: TargetName, usesMap: boolean): Result {
  const material = useSession(editedMaterial);
  const [maps, geometry] = [useSession((session) => session.maps), useSession((session) => session.geometry)];
  const wanted = useMemo(
    () => (usesMap ? colorMapRequest({ maps, geometry }) : undefined),
    [usesMap, maps, geometry],
  );
  const loaded = useStore((state) => wanted && state.maps[mapKey(wanted)]);
  useEffect(() => requireMaps(wanted ? [wanted] : []), [wanted]);
  const colorMap = useMemo(() => wanted && loaded && exportedMapOf(wanted, loaded), [wanted, loaded]);

  const isWaiting = wanted !== undefined && !loaded;
  const traced = useLatest(
    useCallback(
      async (signal: AbortSignal) =>
        isWaiting
          ? undefined
          : { material, original: await traceOriginal(material, colorMap, exportTracing(signal)) },
      [material, colorMap, isWaiting],
    ),
  );
  const isCurrent =
    !isWaiting && traced.value?.material === material && traced.value.original.colorMap === colorMap;
  const original = isCurrent ? traced.value?.original : undefined;
  const { value, error } = useLatest(
    useCallback(
      async (signal: AbortSignal) => original && fitExport(name, original, exportTracing(signal)),
      [name, original],
    ),
  );
  return {
    fitted: value?.target === TARGETS[name] && value.reference === original?.reference ? value : undefined,
    error: traced.error ?? error,
    isOwnMap: wanted !== undefined && 'mesh' in wanted.from,
    hasImagelessMap: Boolean(loaded?.layers.length) && !colorMap,
  };
}
