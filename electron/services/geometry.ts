/** Reads geometry and pictures without holding up this process. */
import { availableParallelism } from 'node:os';
import type { FileRef, Progress } from '../../core/bridge';
import { Cancelled, InputError, messageOf } from '../../core/errors';
import type { CloudSettings } from '../../core/geometry/cloud/generate';
import type { Geometry } from '../../core/geometry/sampled-mesh';
import { geometryName, type GeometrySource } from '../../core/session/session';
import type { Asset } from '../../core/world/assets';
import type { ContentOf } from '../formats/content';
import { cachedGeometry, keyOfSource } from './cached-geometry';
import type { GeometryJobs, GeometryNews } from './geometry-process';
import { runJob } from './job';

export interface LoadOptions extends CloudSettings {
  /** Takes the points of the file, or of a cloud beside it, where there are any. */
  usesFileCloud?: boolean;
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onDraft?: (geometry: Geometry) => void;
}

async function inProcess<Name extends keyof GeometryJobs>(
  file: string,
  name: Name,
  request: Parameters<GeometryJobs[Name]>[0],
  listener?: { signal?: AbortSignal; hear: (news: GeometryNews) => void },
): Promise<Awaited<ReturnType<GeometryJobs[Name]>>> {
  try {
    return await runJob<Awaited<ReturnType<GeometryJobs[Name]>>, GeometryNews>(
      'geometry-process',
      { name, request },
      listener,
    );
  } catch (error) {
    if (error instanceof InputError || error instanceof Cancelled) throw error;
    throw new InputError(`it could not be read: ${messageOf(error)}`, file);
  }
}

/** Reads a mesh and fetches or generates its cloud. Rejects with `Cancelled` on abort. */
export async function loadGeometry(source: GeometrySource, options: LoadOptions): Promise<Geometry> {
  const { points, seed, threads = availableParallelism(), usesFileCloud = false } = options;
  const { signal, onProgress, onDraft } = options;
  const name = geometryName(source);
  const key = await keyOfSource(source, options);
  const cached = key && (await cachedGeometry(key, name));
  if (signal?.aborted) throw new Cancelled();
  if (cached) return cached;

  const request = { source, points, seed, threads, usesFileCloud, wantsDraft: onDraft !== undefined };
  const hear = (news: GeometryNews): void =>
    'draft' in news ? onDraft?.(news.draft) : onProgress?.(news.progress);
  return inProcess(name, 'load', request, { signal, hear });
}

export function loadImage(file: FileRef): Promise<ContentOf<'image'>> {
  return inProcess(file.name, 'loadImage', file);
}

/** A file's meshes with their trees, for a scene. */
export function loadAsset(file: FileRef, whole: boolean): Promise<Asset> {
  return inProcess(file.name, 'loadAsset', { file, whole });
}
