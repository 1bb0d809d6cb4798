/** Renders each view with the real pipelines. Settings that are not given have a new session's defaults. */
import { bvhMeshOf } from '../../core/geometry/bvh-mesh';
import { jobOf } from '../../core/job/job-of';
import { WHITE_ENVIRONMENT } from '../../core/lighting/image';
import { assetKey, wholeAssetRequest } from '../../core/scene/assets';
import { DEFAULT_SESSION } from '../../core/session/session';
import { traceSphere } from '../../core/sphere/rounds';

export const environment = (image, options) => ({
  mode: 'environment',
  image,
  rotation: 0,
  background: false,
  ...options,
});
export const WHITE = environment(WHITE_ENVIRONMENT);

const GROUPS = { cloud: { samples: 1 }, technique: {}, sphere: {}, tracing: { denoise: false } };
const SOURCE = { path: 'geometry', name: 'geometry' };

/** Builds a render job. Settings patch a new session or supply resources; any other key is set on the job itself. */
function testJob(view, settings) {
  const {
    model,
    parameters = {},
    bssrdf,
    geometry,
    assets = {},
    lighting = {},
    size = 32,
    ...rest
  } = settings;
  const { image, ...options } = lighting;
  const kind = bssrdf?.table ? 'reference' : 'analytic';
  const entry = {
    kind,
    path: 'model',
    parameters: bssrdf?.parameters ?? parameters,
    material: bssrdf?.material,
  };
  const patch = { geometry: geometry && SOURCE, world: { ...DEFAULT_SESSION.world, objects: [] } };
  const onJob = {};
  for (const [key, value] of Object.entries(rest))
    if (value !== undefined) (key in DEFAULT_SESSION ? patch : onJob)[key] = value;
  for (const [name, quick] of Object.entries(GROUPS))
    patch[name] = { ...DEFAULT_SESSION[name], ...quick, ...rest[name] };
  for (const [key, value] of Object.entries(options)) patch[`lighting.${key}`] = value;

  const tracesRays = patch.cloud.singleScattering || patch.cloud.reducedRadiance;
  const job = jobOf(
    DEFAULT_SESSION,
    { view, patch, entry, width: size, height: size },
    {
      library: { model: { model: bssrdf?.model ?? model } },
      referenceTable: bssrdf?.table && { make: () => bssrdf.table, material: bssrdf.material },
      images: { environment: image, filter: image },
      geometry,
      assets:
        geometry && tracesRays
          ? { [assetKey(wholeAssetRequest(SOURCE))]: { meshes: [bvhMeshOf(geometry.mesh)] } }
          : assets,
      assetErrors: {},
      maps: {},
    },
  );
  if (!job) throw new Error(`The settings lack a model, a geometry or an asset that the view ${view} needs.`);
  return { ...job, ...onJob };
}

const render = (page, job, traced) => page.run('render', { job, tone: DEFAULT_SESSION.tone, traced });

export const renderCloud = (page, settings) => render(page, testJob('cloud', settings));
export const renderView = (page, view, settings, onJob) =>
  render(page, { ...testJob(view, settings), ...onJob });
export const renderModelSphere = (page, settings) => render(page, testJob('sphere-model', settings));

/** Displays a row of linear colours, by passing them off as the reference sphere's sums. */
export function displayOnGpu(page, colors, tone) {
  const job = {
    ...testJob('sphere-reference', { sphere: { backend: 'cpu' } }),
    width: colors.length,
    height: 1,
  };
  const sums = Float32Array.from(colors.flatMap((color) => [...color, -1]));
  return page.run('render', { job, tone, traced: { sums, samples: 1 } });
}

export const sceneJob = (settings) => testJob('scene', settings);
export const renderScene = (page, settings) => render(page, sceneJob(settings));

/** Renders a frame sequence. Each frame is a change to the job, and yields a raw and a denoised picture. */
export async function renderFrames(page, settings, frames, kept = frames.length, view = 'scene') {
  const sequence = await page.run('renderFrames', {
    job: testJob(view, settings),
    frames,
    kept,
    tone: { exposure: 0, gamma: 2.2 },
  });
  return sequence.map(({ picture, denoised, seconds }) => ({
    picture,
    seconds,
    denoised: { ...picture, linear: denoised },
  }));
}

export async function renderReferenceSphere(page, cpu, settings) {
  const job = testJob('sphere-reference', settings);
  let traced;
  if (job.sphere.backend === 'cpu') for await (const { result } of traceSphere(job, cpu)) traced = result;
  return render(page, job, traced);
}

/** The ground truth for a denoised frame: the mean of many one-sample frames with no subpixel jitter. */
export async function renderCentred(page, settings, count) {
  const { tracing } = sceneJob(settings);
  const lone = { ...tracing, denoise: false, progressive: false, frameSamples: 1, jitter: false };
  const sequence = await renderFrames(
    page,
    settings,
    Array.from({ length: count }, (_, k) => ({ tracing: { ...lone, seed: 1000 + k } })),
  );
  const [{ picture }] = sequence;
  return {
    ...picture,
    linear: picture.linear.map(
      (_, at) => sequence.reduce((sum, each) => sum + each.picture.linear[at], 0) / count,
    ),
  };
}
