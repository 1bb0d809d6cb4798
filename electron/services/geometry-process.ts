/** Runs in a process of its own: reads a picture or a scene's file, or a mesh and gives it a cloud. */
import type { FileRef, Progress } from '../../core/bridge';
import { messageOf } from '../../core/errors';
import { type PointCloud, spacingOf } from '../../core/geometry/cloud/cloud';
import { type CloudSettings, generateCloud } from '../../core/geometry/cloud/generate';
import { fineMeshOf } from '../../core/geometry/fine-mesh';
import { buildOctree } from '../../core/geometry/octree';
import type { Geometry } from '../../core/geometry/sampled-mesh';
import { geometryName, type GeometrySource } from '../../core/session/session';
import type { Asset } from '../../core/world/assets';
import type { ContentOf } from '../formats/content';
import { readPtc, writePtc } from '../formats/points/ptc';
import { loadAs } from '../formats/registry';
import { cachedGeometry, cacheGeometry, cacheKey, digestOfMesh } from './cached-geometry';
import { startCrew } from './crew';
import { serveJobs, type Tell } from './job';
import { readGeometry } from './read-geometry';

export interface GeometryRequest extends CloudSettings {
  source: GeometrySource;
  threads: number;
  wantsDraft: boolean;
  usesFileCloud: boolean;
}

export type GeometryNews = { progress: Progress } | { draft: Geometry };

async function load(request: GeometryRequest, tell: Tell<GeometryNews>): Promise<Geometry> {
  const name = geometryName(request.source);
  const announce = (stage: string): void => void tell({ progress: { stage } });
  announce(`Reading ${name}`);
  const read = await readGeometry(request.source, request.usesFileCloud, announce);
  const { surface, given, warnings } = read;
  const { mesh, placement } = surface;
  const assemble = (cloud: PointCloud, origin: Geometry['origin']): Geometry => {
    const fineMesh = origin === 'draft' ? undefined : fineMeshOf(mesh, spacingOf(cloud), cloud.areas.length);
    return { mesh, fineMesh, cloud, octree: buildOctree(cloud), origin, warnings, placement };
  };
  if (given) return { ...assemble(given.cloud, 'file'), cloudFile: given.name };

  const key = cacheKey(read.digest ?? digestOfMesh(mesh), request);
  const cached = await cachedGeometry(key, name);
  if (cached) return { ...cached, warnings, placement };

  announce('Scattering points');
  const cloud = await generateCloud(surface, request, startCrew(request), {
    progress: (fraction) => void tell({ progress: { stage: 'Relaxing points', fraction } }),
    draft: request.wantsDraft ? (draft) => tell({ draft: assemble(draft, 'draft') }) : undefined,
  });
  // PTC rounds the normals. Reading it back makes the first picture the same as every later one.
  const ptc = writePtc(cloud);
  const geometry = assemble(readPtc(ptc), 'generated');
  await cacheGeometry(key, name, geometry, ptc).catch((error: unknown) =>
    warnings.push(`The cloud was not cached: ${messageOf(error)}`),
  );
  return geometry;
}

const JOBS = {
  load,
  loadImage: (file: FileRef): Promise<ContentOf<'image'>> => loadAs(file, 'image'),
  // Its libraries are large, and the other jobs need none of them.
  loadAsset: async ({ file, whole }: { file: FileRef; whole: boolean }): Promise<Asset> =>
    (await import('./read-asset')).readAsset(file, whole),
};

export type GeometryJobs = typeof JOBS;

serveJobs(JOBS);
