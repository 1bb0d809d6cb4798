/** A session's settings, as the flags of `render` that would give the same picture. */
import { usesEnvironment } from '../../core/session/lighting';
import { DEFAULT_SESSION, type Session } from '../../core/session/session';
import { type SessionFile, sessionFrom } from '../../core/session/session-file';
import { isSphere, type View } from '../../core/views';
import type { SceneFlags } from './render-scene';
import { TRACING_FLAGS } from './render-world';

function ownFlags(
  view: View,
  file: SessionFile,
  { cloud, sphere, tracing, time, world }: Session,
): Record<string, unknown> {
  const { backend, sampling, seed } = sphere;
  switch (view) {
    case 'cloud':
      return { ...cloud, fromFile: undefined, samples: undefined, spp: cloud.samples };
    case 'sphere-model':
      return { sampling, seed, spp: sphere.modelSamples };
    case 'sphere-reference':
      return { backend, seed, spp: sphere.referenceSamples };
    case 'random-walk':
      return { seed: tracing.seed, spp: tracing.samples, lightAngle: world.sharedLightAngle, maxDepth: 100 };
    case 'scene':
      // Only a saved session says what its widget showed. An example is denoised on request.
      return {
        ...Object.fromEntries(TRACING_FLAGS.map((key) => [key, tracing[key]])),
        time,
        denoise: file.models && tracing.denoise,
      };
  }
}

function lightingFlags(view: View, { lighting }: Session): Record<string, unknown> {
  const { mode, environment, filter, rotation, background, showsSurface } = lighting;
  if (!usesEnvironment(lighting))
    return { filter: view === 'cloud' && mode === 'filtered' ? (filter?.path ?? 'checker') : undefined };
  const surface = showsSurface && view !== 'scene' ? 'smooth' : undefined;
  return {
    environment: environment?.path ?? 'white',
    occlusion: view === 'cloud' && mode === 'occluded',
    rotation,
    background,
    surface,
  };
}

/** They take the place of the flags that were not given. */
export function sessionFlags(
  file: SessionFile,
  given: (key: string) => boolean,
  view: View = file.view ?? (file.world ? 'scene' : 'cloud'),
): Partial<SceneFlags> {
  const session = sessionFrom(file, DEFAULT_SESSION);
  const { camera, light, scale, exposure, gamma, geometry } = file;
  const relit = given('environment') || given('filter');
  const values = {
    view,
    camera: camera?.position,
    fov: camera?.fov,
    ...light,
    scale,
    exposure,
    gamma,
    geometry:
      geometry && !isSphere(view) ? ('shape' in geometry ? geometry.shape : geometry.path) : undefined,
    photons: file.reference?.photons,
    multipleOnly: file.reference?.multipleOnly,
    ...(!relit && lightingFlags(view, session)),
    ...ownFlags(view, file, session),
  };
  return Object.fromEntries(
    Object.entries(values).filter(([key, value]) => value !== undefined && !given(key)),
  );
}
