/** The record by which `merge` knows that two files show the same picture. */
import type { ModelInstance, ProfileTable, RenderJob } from '../../../core/job/job';
import { seedOf } from '../../../core/monte-carlo/samples';
import { mediumOf } from '../../../core/session/pencil';
import { DEFAULT_SESSION, type Session, shownEntry } from '../../../core/session/session';
import { isTraced, VIEWS } from '../../../core/views';
import type { RunRecord } from '../../formats/images/runs';
import { digest } from '../../services/files';

/** What may differ between runs of one picture: the effort, the noise, and where files lie. */
// prettier-ignore
const FREE_KEYS = new Set([
  'seed', 'samples', 'frameSamples', 'modelSamples', 'referenceSamples', 'sampling', 'backend', 'denoise',
  'path', 'file', 'warnings',
]);

// prettier-ignore
const CLOUD_KEYS = [
  'points', 'fromFile', 'epsilon', 'shadows', 'display', 'directions', 'singleScattering', 'reducedRadiance',
] as const;
const MESH_KEYS = ['positions', 'normals', 'indices', 'solid', 'closed', 'sheet', 'facetDepth'] as const;

function picked<Whole>(whole: Whole, keys: readonly (keyof Whole)[]): object {
  return Object.fromEntries(keys.map((key) => [key, whole[key]]));
}

export function runOf(job: RenderJob, session: Session, samples: number): RunRecord {
  const setup = JSON.stringify(setupOf(job, session), (key, value: unknown) => {
    if (FREE_KEYS.has(key)) return undefined;
    return ArrayBuffer.isView(value)
      ? digest(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
      : value;
  });
  const inputs = Object.values(job.assets).map((asset) => asset?.digest);
  return { samples, seeds: [seedOf(job)], setup: digest(setup), inputs: digest(inputs.join(' ')) };
}

/** This is a stored format, down to the order of its keys: runs of every release must go on merging with new ones. */
function setupOf(job: RenderJob, session: Session): unknown {
  const { view, scale, light, lighting, camera, showsSurface, width, height, material, coat, geometry } = job;
  const stage = {
    view: isTraced(view) ? 'scene' : view,
    scale,
    light,
    lighting,
    camera,
    showsSurface,
    width,
    height,
  };
  const bssrdf = job.bssrdf && withoutNoise(job.bssrdf, session);
  if (isTraced(view)) {
    const { world, time, tracing, assets } = job;
    const bounds = Object.values(assets).map((asset) => asset?.meshes.map((mesh) => mesh.bounds));
    return [{ ...stage, world, time, tracing, material, bound: bssrdf }, bounds];
  }
  if (VIEWS[view].subject === 'sphere')
    return [
      { ...stage, material, coat, bound: bssrdf, sphere: { resolution: DEFAULT_SESSION.sphere.resolution } },
      false,
    ];

  const cloud = picked(job.cloud, CLOUD_KEYS);
  const mesh = geometry && picked(geometry.mesh, MESH_KEYS);
  return [
    { ...stage, material, coat, bound: bssrdf, cloud },
    [mesh, geometry?.origin === 'file' && geometry.cloud],
  ];
}

/** The reference's table differs from seed to seed, so what was traced stands for it. */
function withoutNoise(bssrdf: ModelInstance | ProfileTable, session: Session): object {
  if (shownEntry(session)?.kind !== 'reference') return bssrdf;
  const { reference, material } = session;
  const madeFrom = JSON.stringify([mediumOf(reference, material), reference.theta, reference.multipleOnly]);
  return { madeFrom, material: bssrdf.material };
}
