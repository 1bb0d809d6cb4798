/** Runs in a worker thread: reads a picture or a scene's file, or a mesh and gives it a cloud. The same script serves as its helpers. */
import type { FileRef, Progress } from '../../core/bridge';
import type { Geometry } from '../../core/scene';
import { messageOf, type Outcome, settle } from '../../core/errors';
import type { PointCloud } from '../../core/geometry/cloud/cloud';
import {
  type CloudObserver,
  type CloudSettings,
  type Crew,
  generateCloud,
  runPass,
} from '../../core/geometry/cloud/generate';
import { buildOctree } from '../../core/geometry/octree';
import type { Surface } from '../../core/geometry/surface';
import { geometryName, type GeometrySource } from '../../core/session/session';
import type { Asset } from '../../core/world/assets';
import { readPtc, writePtc } from '../formats/points/ptc';
import type { ContentOf } from '../formats/content';
import { loadAs } from '../formats/registry';
import { CloudCache, cloudKey } from './cloud-cache';
import { readGeometry } from './read-geometry';
import { serveThread, Thread } from './thread';

export interface GeometryRequest extends CloudSettings {
  source: GeometrySource;
  threads: number;
  wantsDraft: boolean;
  usesFileCloud: boolean;
}

export type GeometryNews = { progress: Progress } | { draft: Geometry };

/** Starting a thread costs about as much as relaxing this many points. */
const POINTS_PER_THREAD = 5000;

async function load(request: GeometryRequest, tell: (news: GeometryNews) => void): Promise<Geometry> {
  const { source } = request;
  const announce = (stage: string): void => tell({ progress: { stage } });
  announce(`Reading ${geometryName(source)}`);
  const { surface, given, warnings } = await readGeometry(source, request.usesFileCloud, announce);
  const assemble = (cloud: PointCloud, origin: Geometry['origin']): Geometry => {
    return {
      mesh: surface.mesh,
      cloud,
      octree: buildOctree(cloud),
      origin,
      warnings,
      placement: surface.placement,
    };
  };
  if (given) return { ...assemble(given.cloud, 'file'), cloudFile: given.name };

  const cache = new CloudCache();
  const key = cloudKey(surface.mesh, request);
  const cached = await cache.get(key);
  if (cached) return assemble(readPtc(cached), 'cache');

  announce('Scattering points');
  const cloud = await generateOnThreads(surface, request, {
    progress: (fraction) => tell({ progress: { stage: 'Relaxing points', fraction } }),
    draft: request.wantsDraft ? (draft) => tell({ draft: assemble(draft, 'draft') }) : undefined,
  });
  const ptc = writePtc(cloud);
  await cache
    .put(key, ptc)
    .catch((error: unknown) => warnings.push(`The cloud was not cached: ${messageOf(error)}`));
  // PTC rounds the normals. Reading it back makes the first picture the same as every later one.
  return assemble(readPtc(ptc), 'generated');
}

async function generateOnThreads(
  surface: Surface,
  request: GeometryRequest,
  observer: CloudObserver,
): Promise<PointCloud> {
  const size = Math.min(request.threads, Math.ceil(request.points / POINTS_PER_THREAD));
  const helpers = Array.from({ length: size - 1 }, () => new Thread<GeometryWorker>('geometry-worker'));
  const run: Crew['run'] = async (pass, state) => {
    const shares = helpers.map((helper, k) =>
      helper.call((remote) => remote.runPass(pass, state, { index: k + 1, of: size })),
    );
    runPass(pass, state, { index: 0, of: size });
    await Promise.all(shares);
  };
  try {
    return await generateCloud(surface, request, { size, run }, observer);
  } finally {
    for (const helper of helpers) helper.stop();
  }
}

const api = {
  runPass,
  loadImage: (file: FileRef): Promise<Outcome<ContentOf<'image'>>> => settle(() => loadAs(file, 'image')),
  // Its libraries are large, and every helper thread would load them.
  loadAsset: (file: FileRef, whole: boolean): Promise<Outcome<Asset>> =>
    settle(async () => (await import('./read-asset')).readAsset(file, whole)),
  load: (request: GeometryRequest, tell: (news: GeometryNews) => void): Promise<Outcome<Geometry>> =>
    settle(() => load(request, tell)),
};

export type GeometryWorker = typeof api;

serveThread(api);
