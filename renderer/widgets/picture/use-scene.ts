import { useMemo } from 'react';
import { useShallow } from 'zustand/shallow';
import { WHITE_ENVIRONMENT } from '../../../core/lighting/image';
import type { Lighting, Scene } from '../../../core/scene';
import { DEFAULT_SPHERE, type SphereOptions, usesEnvironment } from '../../../core/session/lighting';
import { entryAt, materialOf, type ModelEntry, type Session } from '../../../core/session/session';
import { isSphere, isTraced, isTruth, type View } from '../../../core/views';
import { needsModel } from '../../../core/world/world';
import type { Size } from '../../pipelines/pipeline';
import { boundEntry } from '../../store/bindings';
import { boundModel } from '../../store/session';
import { type State, useSession, useStore } from '../../store/state';
import { useReference } from '../use-reference';
import { useWorld } from './use-world';

/**
 * Each view takes only the settings that it shows, so that no other starts its picture again.
 * Beside another view, the cloud has that one's light: with no filter, and with the shadows of an environment.
 */
function lightingFor(
  view: View,
  other: View | undefined,
  { session: { lighting }, images }: State,
): Lighting {
  const { mode, rotation } = lighting;
  const isFree = view === 'cloud' && (other ?? view) === 'cloud';
  if (usesEnvironment(lighting))
    return {
      mode: isFree ? mode : view === 'cloud' ? 'occluded' : 'environment',
      rotation,
      background: lighting.background && !other,
      image: images.environment ?? WHITE_ENVIRONMENT,
    };
  const filter = isFree && mode === 'filtered' ? images.filter : undefined;
  return {
    mode: filter ? mode : 'directional',
    rotation: 0,
    background: !other,
    image: filter ?? WHITE_ENVIRONMENT,
  };
}

function sphereFor(view: View, { sphere }: Session): SphereOptions {
  const { modelSamples, sampling, referenceSamples, backend, resolution, seed } = sphere;
  if (!isSphere(view)) return DEFAULT_SPHERE;
  const own = view === 'sphere-model' ? { modelSamples, sampling } : { referenceSamples, backend };
  return { ...DEFAULT_SPHERE, ...own, resolution, seed };
}

/** Why there is no picture, if there is none. */
function absence(view: View, entry: ModelEntry | undefined, state: State): string | undefined {
  const { library, geometry, loading, referenceError } = state;
  if (view === 'cloud' && !geometry)
    return loading ? `${loading.stage}…` : 'Drop a mesh or a point cloud here.';
  if (!entry) return 'Enable a model, or drop a .bssrdf file here.';
  if (boundEntry(state, entry)) return undefined;
  return entry.kind === 'reference'
    ? (referenceError ?? 'Tracing photons…')
    : (library[entry.path]?.error ?? `Loading ${entry.name}…`);
}

/**
 * One view of a model, or of its material for the reference sphere. The scene keeps its identity until it changes.
 * One that is compared with an `other` view has no background and no denoising, and only what both can show.
 */
export function useScene(
  view: View,
  entry: ModelEntry | undefined,
  size: Size | undefined,
  other?: View,
): { scene?: Scene; absence?: string } {
  const { traced, waitsFor } = useWorld(view, other);
  const usesModel = useSession(({ world, tracing }) =>
    view === 'scene' ? needsModel(world, tracing) : !isTruth(view),
  );
  const showsSurface = useSession(
    ({ lighting }) =>
      (view === 'scene' && (other ?? view) === 'scene') ||
      (lighting.showsSurface && usesEnvironment(lighting)),
  );
  const bound = useStore(useShallow((state) => (usesModel ? boundEntry(state, entry) : undefined)));
  const material = useSession((session) => bound?.material ?? materialOf(session, entry));
  const takesCoat = !isTraced(view) && !isTraced(other ?? view);
  const coat = useStore(
    useShallow((state) => {
      const brdf = takesCoat ? boundModel(state, entryAt(state.session, state.session.coat)) : undefined;
      return brdf && { ...brdf, material };
    }),
  );
  const lighting = useStore(useShallow((state) => lightingFor(view, other, state)));
  const sphere = useSession(useShallow((session) => sphereFor(view, session)));
  const cloud = useSession((session) => (view === 'cloud' ? session.cloud : undefined));
  const geometry = useStore((state) => (view === 'cloud' ? state.geometry : undefined));
  const pose = useSession(useShallow(({ scale, light, camera }) => ({ scale, light, camera })));
  useReference(usesModel && entry?.kind === 'reference');

  const scene = useMemo((): Scene | undefined => {
    if (!size) return undefined;
    const stage = { ...pose, ...size, lighting, material, showsSurface, coat };
    if (isTraced(view))
      return traced && (bound || !usesModel) ? { view: 'scene', ...stage, ...traced, bound } : undefined;
    if (view === 'sphere-reference') return { view, ...stage, sphere };
    if (view === 'sphere-model') return bound && { view, ...stage, bound, sphere };
    return bound && geometry && cloud && { view, ...stage, bound, geometry, cloud, showsProgress: true };
  }, [
    view,
    pose,
    size,
    lighting,
    material,
    sphere,
    bound,
    geometry,
    cloud,
    traced,
    usesModel,
    showsSurface,
    coat,
  ]);
  return {
    scene,
    absence: useStore((state) => waitsFor ?? (usesModel ? absence(view, entry, state) : undefined)),
  };
}
