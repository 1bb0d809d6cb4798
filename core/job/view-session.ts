/** What one view takes of a session. */
import { geometryMapRequests, type MapRequest, objectMapRequests } from '../maps/sources';
import { withGeometry } from '../scene/assets';
import { objectAlone } from '../scene/scene';
import { usesEnvironment } from '../session/lighting';
import { type Patch, patched } from '../session/patch';
import type { Session } from '../session/session';
import { SETTINGS } from '../session/settings';
import { isRasterized, isTraced, reads, type View, VIEW_SETTINGS, VIEWS } from '../views';

export interface ViewRequest {
  view: View;
  /** The view that it is compared with. Both then show only what both can. */
  beside?: View;
  /** Changes to the session, such as a command's flags. They win over the view's own overrides. */
  patch?: Patch;
}

const EMPTY_SCENE = { ...objectAlone({ kind: 'geometry' }), objects: [] };

/** The session as a view takes it, with the maps of its geometry and of each of its objects. */
export interface ViewSession extends Session {
  mapRequests: { geometry: MapRequest[]; objects: MapRequest[][] };
}

/** Settings that the view does not read get their defaults, so that changing them never restarts its picture. */
export function viewSession(session: Session, { view, beside, patch = {} }: ViewRequest): ViewSession {
  const own = patched(
    session,
    lightingFor(view, session),
    VIEWS[view].overrides?.(session, beside) ?? {},
    patch,
  );
  const unread = VIEW_SETTINGS.filter((key) => !reads(view, key));
  const shown = patched(
    own,
    beside ? commonGround(view, beside, own) : {},
    Object.fromEntries(unread.map((key) => [key, SETTINGS[key].default])),
  );
  const mapRequests = {
    geometry: isRasterized(view) ? geometryMapRequests(shown) : [],
    objects: isTraced(view) ? shown.world.objects.map((object) => objectMapRequests(object, shown)) : [],
  };
  return isTraced(view)
    ? { ...shown, mapRequests, world: withGeometry(shown.world, shown.geometry), coat: undefined }
    : { ...shown, mapRequests, world: EMPTY_SCENE };
}

/** A session keeps the options of every kind of lighting. Only those of the kind in use count. */
function lightingFor(view: View, { lighting }: Session): Patch {
  if (usesEnvironment(lighting)) return hasOcclusionSwitch(view) ? {} : { 'lighting.mode': 'environment' };
  return {
    ...(!reads(view, 'lighting.filter') && { 'lighting.mode': 'directional' }),
    'lighting.rotation': 0,
    'lighting.background': true,
    'lighting.showsSurface': false,
  };
}

/** Any other view always shadows the object from its environment. */
function hasOcclusionSwitch(view: View): boolean {
  return reads(view, 'cloud.directions');
}

/** A background would be the same in both pictures and only dilute the error, and a denoiser would hide it. */
function commonGround(view: View, other: View, { lighting }: Session): Patch {
  const losesFilter = lighting.mode === 'filtered' && !reads(other, 'lighting.filter');
  const gainsOcclusion = usesEnvironment(lighting) && hasOcclusionSwitch(view) && !hasOcclusionSwitch(other);
  return {
    'lighting.background': false,
    'tracing.denoise': false,
    'tracing.buffer': 'picture',
    ...(losesFilter && { 'lighting.mode': 'directional' }),
    ...(gainsOcclusion && { 'lighting.mode': 'occluded' }),
    ...(isTraced(other) ? { coat: undefined } : { 'world.sharedLightAngle': 0 }),
  };
}
