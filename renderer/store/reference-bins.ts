/** The reference's bins for the page, from the host's disk cache or traced on its threads. */
import { mapConcurrently } from '../../core/concurrently';
import { Cancelled } from '../../core/errors';
import type { Material } from '../../core/optics/material';
import type { ReferenceBins } from '../../core/sweep/bins';
import { DEFAULT_NOISE } from '../../core/sweep/trace-bins';
import { request } from '../host/host';
import { cancelLoad, newLoadId } from './load-ids';
import { getState } from './state';

interface Options {
  signal: AbortSignal;
  noise?: number;
  onLoaded?: (bins: ReferenceBins, index: number) => void;
}

/** Traces the materials in order, and rejects with `Cancelled` once the signal is aborted. */
export function loadReferenceBins(
  materials: Material[],
  { signal, noise = DEFAULT_NOISE, onLoaded }: Options,
): Promise<ReferenceBins[]> {
  const { session, traceSlots } = getState();
  const precision = { seed: session.reference.seed, noise };
  return mapConcurrently(materials, traceSlots, async (material, index) => {
    if (signal.aborted) throw new Cancelled();
    const loadId = newLoadId();
    const cancel = (): void => cancelLoad(loadId);
    signal.addEventListener('abort', cancel);
    const bins = await request('traceBins', { loadId, material, precision }).finally(() =>
      signal.removeEventListener('abort', cancel),
    );
    if (signal.aborted) throw new Cancelled();
    onLoaded?.(bins, index);
    return bins;
  });
}

/** The bins that are on the disk already, with null for the others. */
export function cachedReferenceBins(materials: Material[], noise: number): Promise<(ReferenceBins | null)[]> {
  return request('cachedBins', { materials, precision: { seed: getState().session.reference.seed, noise } });
}
