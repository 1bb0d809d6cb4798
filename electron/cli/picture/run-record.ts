/** The record by which `merge` knows that two files show the same picture. */
import { hasCloud } from '../../../core/geometry/sampled-mesh';
import type { ModelInstance, ProfileTable, RenderJob } from '../../../core/job/job';
import { MAP_ROLES } from '../../../core/maps/map';
import { seedOf } from '../../../core/monte-carlo/samples';
import { sameValue } from '../../../core/same-value';
import { assetKey, assetUsesOf } from '../../../core/scene/assets';
import { settingValue } from '../../../core/session/patch';
import { mediumOf } from '../../../core/session/pencil';
import { DEFAULT_SESSION, type Session, shownEntry } from '../../../core/session/session';
import { SETTINGS } from '../../../core/session/settings';
import { isTraced, type View, VIEWS } from '../../../core/views';
import type { RunRecord } from '../../formats/images/runs';
import { digest, digestOfValue } from '../../services/files';
import { recordedWorld } from './recorded-world';
import RELEASED_BRDFS from './released-brdfs.json';

/** What may differ between runs of one picture: the effort, the noise, and where files lie. */
// prettier-ignore
const FREE_KEYS = [
  'seed', 'samples', 'frameSamples', 'modelSamples', 'referenceSamples', 'sampling', 'backend', 'denoise',
  'path', 'file', 'warnings',
];

// prettier-ignore
const CLOUD_KEYS = [
  'points', 'fromFile', 'epsilon', 'shadows', 'display', 'directions', 'singleScattering', 'reducedRadiance',
] as const;
// prettier-ignore
const TRACING_KEYS = [
  'renderer', 'progressive', 'stratified', 'jitter', 'strategy', 'allLights', 'roulette', 'rouletteDepth', 'maxDepth',
  'shadowDepth', 'effects', 'rasterize', 'buffer', 'resolution',
] as const;
const MESH_KEYS = ['positions', 'normals', 'indices', 'solid', 'closed', 'sheet', 'facetDepth'] as const;

function picked<Whole>(whole: Whole, keys: readonly (keyof Whole)[]): object {
  return Object.fromEntries(keys.map((key) => [key, whole[key]]));
}

export function runOf(job: RenderJob, session: Session, samples: number): RunRecord {
  const assets = assetUsesOf(job.world).map((use) => job.assets[assetKey(use)]?.digest);
  return {
    samples,
    seeds: [seedOf(job)],
    setup: digestOfValue(setupOf(job, session), FREE_KEYS),
    inputs: digestOfValue([assets, changedSettings(job.view, session), ...mapDigests(job)]),
  };
}

/** Maps count by their content, with the texture coordinates and colours that place them. A job without any adds nothing. */
function mapDigests({ maps, objectMaps, geometry }: RenderJob): unknown[] {
  const digests = [maps, ...objectMaps].map((each) => MAP_ROLES.map((role) => each[role]?.digest));
  return digests.flat().some(Boolean) ? [digests, geometry?.meshDigest] : [];
}

/** A setting counts only where it differs from its default, so that adding one to the app changes no digest. */
function changedSettings(view: View, session: Session): unknown[] {
  return VIEWS[view].settings.toSorted().flatMap((key) => {
    const [name, value] = [key.replace(/^.*\./, ''), settingValue(session, key)];
    const isFree = FREE_KEYS.includes(name) || name === 'resolution' || SETTINGS[key].kind === 'data';
    return isFree || sameValue(value, SETTINGS[key].default) ? [] : [[key, value]];
  });
}

/** This is a stored format, down to the order of its keys: runs of every release must go on merging with new ones. */
function setupOf(job: RenderJob, session: Session): unknown {
  const { view, scale, light, lighting, camera, showsSurface, width, height, material, geometry } = job;
  const coat = job.coat && asReleased(job.coat);
  const common = {
    view: view === 'random-walk' ? 'scene' : view,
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
    const { time, assets } = job;
    const world = recordedWorld(job);
    const tracing = picked(job.tracing, TRACING_KEYS);
    const bounds = Object.values(assets).map((asset) => asset?.meshes.map((mesh) => mesh.bounds));
    return [{ ...common, world, time, tracing, material, bound: bssrdf }, bounds];
  }
  if (VIEWS[view].subject === 'sphere')
    return [
      { ...common, material, coat, bound: bssrdf, sphere: { resolution: DEFAULT_SESSION.sphere.resolution } },
      false,
    ];

  const cloud = picked(job.cloud, CLOUD_KEYS);
  const mesh = geometry && picked(geometry.mesh, MESH_KEYS);
  return [
    { ...common, material, coat, bound: bssrdf, cloud },
    [mesh, hasCloud(geometry) && geometry.origin === 'file' && geometry.cloud],
  ];
}

/**
 * The bundled BRDFs give the values that they were released with, but their code is worded differently. The record
 * takes the released GLSL, which released-brdfs.json holds under the digest of today's.
 */
function asReleased(coat: ModelInstance): ModelInstance {
  const released: Partial<Record<string, string>> = RELEASED_BRDFS;
  const glsl = released[digest(coat.model.glsl)] ?? coat.model.glsl;
  return { ...coat, model: { ...coat.model, glsl } };
}

/** The reference's table differs from seed to seed, so what was traced stands for it. */
function withoutNoise(bssrdf: ModelInstance | ProfileTable, session: Session): object {
  if (shownEntry(session)?.kind !== 'reference') return bssrdf;
  const { reference, material } = session;
  const madeFrom = JSON.stringify([mediumOf(reference, material), reference.theta, reference.multipleOnly]);
  return { madeFrom, material: bssrdf.material };
}
