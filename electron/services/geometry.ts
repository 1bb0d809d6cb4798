import { availableParallelism } from 'node:os';
import { proxy, type Remote } from 'comlink';
import type { FileRef, Progress } from '../../core/bridge';
import type { Geometry } from '../../core/scene';
import { type Outcome, unwrap } from '../../core/errors';
import type { CloudSettings } from '../../core/geometry/cloud/generate';
import type { GeometrySource } from '../../core/session/session';
import type { Asset } from '../../core/world/assets';
import type { ContentOf } from '../formats/content';
import type { GeometryNews, GeometryWorker } from './geometry-worker';
import { Thread } from './thread';

export interface LoadOptions extends CloudSettings {
  /** Takes the points of the file, or of a cloud beside it, where there are any. */
  usesFileCloud?: boolean;
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onDraft?: (geometry: Geometry) => void;
}

/** Reads a mesh and fetches or generates its cloud, all off this thread. Rejects with `Cancelled` on abort. */
export async function loadGeometry(source: GeometrySource, options: LoadOptions): Promise<Geometry> {
  const {
    points,
    seed,
    threads = availableParallelism(),
    usesFileCloud = false,
    signal,
    onProgress,
    onDraft,
  } = options;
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
    const request = { source, points, seed, threads, usesFileCloud, wantsDraft: onDraft !== undefined };
    return unwrap(await thread.call<Outcome<Geometry>>((remote) => remote.load(request, proxy(hear))));
  } finally {
    finished = true;
    thread.stop();
  }
}

async function onWorker<T>(work: (remote: Remote<GeometryWorker>) => Promise<Outcome<T>>): Promise<T> {
  const thread = new Thread<GeometryWorker>('geometry-worker');
  try {
    return unwrap(await thread.call(work));
  } finally {
    thread.stop();
  }
}

/** Decoding a large picture takes seconds, so it too is done on the worker. */
export function loadImage(file: FileRef): Promise<ContentOf<'image'>> {
  return onWorker<ContentOf<'image'>>((remote) => remote.loadImage(file));
}

/** A file's meshes with their trees, for a scene. */
export function loadAsset(file: FileRef, whole: boolean): Promise<Asset> {
  return onWorker<Asset>((remote) => remote.loadAsset(file, whole));
}
