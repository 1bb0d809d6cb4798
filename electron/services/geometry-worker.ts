/** Runs in a worker thread: reads a mesh and gives it a cloud. The same script serves as its helpers. */
import type { Geometry, Progress } from '../../core/bridge';
import { inFile, locate, messageOf, type Outcome, settle } from '../../core/errors';
import type { PointCloud } from '../../core/geometry/cloud/cloud';
import {
  type CloudObserver,
  type CloudSettings,
  type Crew,
  generateCloud,
  runPass,
} from '../../core/geometry/cloud/generate';
import type { Placement } from '../../core/geometry/mesh';
import { buildOctree } from '../../core/geometry/octree';
import { shapeMesh } from '../../core/geometry/shapes';
import { prepareSurface, type Surface } from '../../core/geometry/surface';
import { geometryName, type GeometrySource } from '../../core/session/session';
import { readPtc, writePtc } from '../formats/ptc';
import { parseAs } from '../formats/registry';
import { CloudCache, cloudKey } from './cloud-cache';
import { readInput } from './files';
import { serveThread, Thread } from './thread';

export interface GeometryRequest extends CloudSettings {
  source: GeometrySource;
  threads: number;
  wantsDraft: boolean;
}

export type GeometryNews = { progress: Progress } | { draft: Geometry };
export type PlacedGeometry = Geometry & { placement: Placement };

/** Starting a thread costs about as much as relaxing this many points. */
const POINTS_PER_THREAD = 5000;

async function load(request: GeometryRequest, tell: (news: GeometryNews) => void): Promise<PlacedGeometry> {
  const { source } = request;
  const name = geometryName(source);
  tell({ progress: { stage: `Reading ${name}` } });
  const content = 'shape' in source ? source.shape : await readInput(source);
  const file =
    typeof content === 'string' ? { mesh: shapeMesh(content), warnings: [] } : parseAs('mesh', content, name);
  const surface = inFile(name, () => prepareSurface(file.mesh));
  const warnings = [...file.warnings, ...surface.warnings.map((warning) => locate(warning, name))];
  const assemble = (cloud: PointCloud, origin: Geometry['origin']): PlacedGeometry => {
    return {
      mesh: surface.mesh,
      cloud,
      octree: buildOctree(cloud),
      origin,
      warnings,
      placement: surface.placement,
    };
  };

  const cache = new CloudCache();
  const key = cloudKey(content, request);
  const cached = await cache.get(key);
  if (cached) return assemble(readPtc(cached), 'cache');

  tell({ progress: { stage: 'Scattering points' } });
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
  load: (request: GeometryRequest, tell: (news: GeometryNews) => void): Promise<Outcome<PlacedGeometry>> =>
    settle(() => load(request, tell)),
};

export type GeometryWorker = typeof api;

serveThread(api);
