import { availableParallelism } from 'node:os';
import { proxy } from 'comlink';
import type { Geometry, Progress } from '../../core/bridge';
import { type Outcome, unwrap } from '../../core/errors';
import type { CloudSettings } from '../../core/geometry/cloud/generate';
import type { GeometrySource } from '../../core/session/session';
import type { GeometryNews, GeometryWorker, PlacedGeometry } from './geometry-worker';
import { Thread } from './thread';

export interface LoadOptions extends CloudSettings {
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onDraft?: (geometry: Geometry) => void;
}

/** Reads a mesh and fetches or generates its cloud, all off this thread. Rejects with `Cancelled` on abort. */
export async function loadGeometry(source: GeometrySource, options: LoadOptions): Promise<PlacedGeometry> {
  const { points, seed, threads = availableParallelism(), signal, onProgress, onDraft } = options;
  const thread = new Thread<GeometryWorker>('geometry-worker');
  signal?.addEventListener('abort', () => thread.stop());
  let finished = false;
  // News travels on a port of its own, and may arrive after the result.
  const hear = (news: GeometryNews): void => {
    if (finished) return;
    if ('draft' in news) onDraft?.(news.draft);
    else onProgress?.(news.progress);
  };
  try {
    const request = { source, points, seed, threads, wantsDraft: onDraft !== undefined };
    return unwrap(await thread.call<Outcome<PlacedGeometry>>((remote) => remote.load(request, proxy(hear))));
  } finally {
    finished = true;
    thread.stop();
  }
}
