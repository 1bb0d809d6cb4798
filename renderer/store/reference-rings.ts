/** The reference's rings for the page, from the host's disk cache or traced on its threads. */
import { mapConcurrently } from '../../core/concurrently';
import { Cancelled } from '../../core/errors';
import type { Material } from '../../core/optics/material';
import type { ReferenceRings } from '../../core/sweep/rings';
import { DEFAULT_NOISE } from '../../core/sweep/trace-rings';
import { request } from '../host/host';
import { cancelLoad, newLoadId } from './load-ids';
import { getState } from './state';

interface Options {
  signal: AbortSignal;
  noise?: number;
  onLoaded?: (rings: ReferenceRings, index: number) => void;
}

/** Traces the materials in order, and rejects with `Cancelled` once the signal is aborted. */
export function loadReferenceRings(
  materials: Material[],
  { signal, noise = DEFAULT_NOISE, onLoaded }: Options,
): Promise<ReferenceRings[]> {
  const { session, traceSlots } = getState();
  const precision = { seed: session.reference.seed, noise };
  return mapConcurrently(materials, traceSlots, async (material, index) => {
    if (signal.aborted) throw new Cancelled();
    const loadId = newLoadId();
    const cancel = (): void => cancelLoad(loadId);
    signal.addEventListener('abort', cancel);
    const rings = await request('traceRings', { loadId, material, precision }).finally(() =>
      signal.removeEventListener('abort', cancel),
    );
    if (signal.aborted) throw new Cancelled();
    onLoaded?.(rings, index);
    return rings;
  });
}

/** The rings that are on the disk already, with null for the others. */
export function cachedReferenceRings(
  materials: Material[],
  noise: number,
): Promise<(ReferenceRings | null)[]> {
  return request('cachedRings', { materials, precision: { seed: getState().session.reference.seed, noise } });
}
