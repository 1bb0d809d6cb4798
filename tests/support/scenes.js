/** Renders each view with the real pipelines. What is not given is as in a new session. */
import { WHITE_ENVIRONMENT } from '../../core/lighting/image';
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

function sceneOf(
  view,
  { model, material = DEFAULT_SESSION.material, parameters = {}, size = 32, cloud, sphere, tracing, ...rest },
) {
  const { scale, light, camera } = DEFAULT_SESSION;
  return {
    view,
    scale,
    light,
    camera,
    material,
    showsSurface: view === 'scene',
    lighting: { ...WHITE, mode: 'directional', background: true },
    width: size,
    height: size,
    bound: model && { model, material, parameters },
    cloud: { ...DEFAULT_SESSION.cloud, samples: 1, ...cloud },
    sphere: { ...DEFAULT_SESSION.sphere, ...sphere },
    tracing: { ...DEFAULT_SESSION.tracing, denoise: false, ...tracing },
    time: 0,
    assets: {},
    ...rest,
  };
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
