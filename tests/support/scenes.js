/** Renders each view with the real pipelines. What is not given is as in a new session. */
import { rayMeshOf } from '../../core/geometry/ray-mesh';
import { jobOf } from '../../core/job/job-of';
import { WHITE_ENVIRONMENT } from '../../core/lighting/image';
import { DEFAULT_SESSION } from '../../core/session/session';
import { traceSphere } from '../../core/sphere/rounds';
import { assetKey, wholeAssetRequest } from '../../core/world/assets';

export const environment = (image, options) => ({
  mode: 'environment',
  image,
  rotation: 0,
  background: false,
  ...options,
});
export const WHITE = environment(WHITE_ENVIRONMENT);

const GROUPS = { cloud: { samples: 1 }, sphere: {}, tracing: { denoise: false } };
const SOURCE = { path: 'geometry', name: 'geometry' };

/** The settings become a patch on a new session, and its resources. Any other key is set on the job itself. */
function sceneOf(view, settings) {
  const {
    model,
    parameters = {},
    bound,
    geometry,
    assets = {},
    lighting = {},
    size = 32,
    ...rest
  } = settings;
  const { image, ...options } = lighting;
  const kind = bound?.table ? 'reference' : 'analytic';
  const entry = {
    kind,
    path: 'model',
    parameters: bound?.parameters ?? parameters,
    material: bound?.material,
  };
  const patch = { geometry: geometry && SOURCE };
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
      library: { model: { model: bound?.model ?? model } },
      referenceTable: bound?.table && { make: () => bound.table, material: bound.material },
      images: { environment: image, filter: image },
      geometry,
      assets:
        geometry && tracesRays
          ? { [assetKey(wholeAssetRequest(SOURCE))]: { meshes: [rayMeshOf(geometry.mesh)] } }
          : assets,
      assetErrors: {},
    },
  );
  if (!job) throw new Error(`The settings lack a model, a geometry or an asset that the view ${view} needs.`);
  return { ...job, ...onJob };
}

const render = (page, scene, traced) => page.run('render', { scene, tone: DEFAULT_SESSION.tone, traced });

export const renderCloud = (page, settings) => render(page, sceneOf('cloud', settings));
export const renderModelSphere = (page, settings) => render(page, sceneOf('sphere-model', settings));

export const worldScene = (settings) => sceneOf('scene', settings);
export const renderWorld = (page, settings) => render(page, worldScene(settings));

/** Each frame is a change to the scene. `denoised` becomes a picture of its own. */
export async function renderFilm(page, settings, frames, kept = frames.length, view = 'scene') {
  const film = await page.run('renderFilm', {
    scene: sceneOf(view, settings),
    frames,
    kept,
    tone: { exposure: 0, gamma: 2.2 },
  });
  return film.map(({ picture, denoised, seconds }) => ({
    picture,
    seconds,
    denoised: { ...picture, linear: denoised },
  }));
}

export async function renderReferenceSphere(page, cpu, settings) {
  const scene = sceneOf('sphere-reference', settings);
  let traced;
  if (scene.sphere.backend === 'cpu') for await (const { result } of traceSphere(scene, cpu)) traced = result;
  return render(page, scene, traced);
}

/** The mean of many frames whose one sample lies in the middle of each pixel: what a denoised frame should be. */
export async function renderCentred(page, settings, count) {
  const { tracing } = worldScene(settings);
  const lone = { ...tracing, denoise: false, progressive: false, frameSamples: 1, jitter: false };
  const film = await renderFilm(
    page,
    settings,
    Array.from({ length: count }, (_, k) => ({ tracing: { ...lone, seed: 1000 + k } })),
  );
  const [{ picture }] = film;
  return {
    ...picture,
    linear: picture.linear.map(
      (_, at) => film.reduce((sum, each) => sum + each.picture.linear[at], 0) / count,
    ),
  };
}
