/** The one way from a session to a picture's description. */
import { WHITE_ENVIRONMENT } from '../lighting/image';
import { distinctMapRequests, mapKey, type MapRequest } from '../maps/sources';
import { assetKey, type AssetRequest, assetsOf, wholeAssetRequest } from '../scene/assets';
import { usesEnvironment } from '../session/lighting';
import { patched } from '../session/patch';
import { entryAt, materialOf, type ModelEntry, type Session, shownEntry } from '../session/session';
import { isRasterized, type View, VIEWS } from '../views';
import { bssrdfOf, modelInstanceOf } from './instances';
import type { ModelInstance, ProfileTable, RenderJob } from './job';
import { jobMaps } from './job-maps';
import type { ImageUse, Resources } from './resources';
import { type ViewRequest, type ViewSession, viewSession } from './view-session';

export interface JobRequest extends ViewRequest {
  /** The model to show, or whose material a ground truth takes. By default it is the session's selected one. */
  entry?: ModelEntry;
}

/** What must be loaded before a view can be drawn. */
export interface JobInputs {
  view: View;
  /** The session as the view takes it. */
  session: ViewSession;
  entry?: ModelEntry;
  needsModel: boolean;
  needsGeometry: boolean;
  needsCloud: boolean;
  image?: ImageUse;
  assets: AssetRequest[];
  /** Each map once. */
  maps: MapRequest[];
}

export function inputsOf(whole: Session, request: JobRequest): JobInputs {
  const session = viewSession(whole, request);
  const { view, entry = shownEntry(session) } = request;
  const { lighting, world, mapRequests } = session;
  const maps = [mapRequests.geometry, ...mapRequests.objects].flat();
  const bvh = bvhRequest(session);
  return {
    view,
    session,
    entry,
    needsModel: VIEWS[view].needsModel(session),
    needsGeometry: isRasterized(view),
    needsCloud: VIEWS[view].subject === 'cloud',
    image: usesEnvironment(lighting) ? 'environment' : lighting.mode === 'filtered' ? 'filter' : undefined,
    assets: bvh ? [bvh] : assetsOf(world),
    maps: distinctMapRequests(maps),
  };
}

/** The cloud traces rays through its mesh only for light that scatters once or not at all. */
function bvhRequest({ cloud, lighting, geometry }: Session): AssetRequest | undefined {
  const tracesRays = cloud.singleScattering || (cloud.reducedRadiance && usesEnvironment(lighting));
  return geometry && tracesRays && cloud.display === 'radiance' ? wholeAssetRequest(geometry) : undefined;
}

export function missingAssets({ assets }: JobInputs, resources: Resources): AssetRequest[] {
  return assets.filter((each) => !resources.assets[assetKey(each)] && !resources.assetErrors[assetKey(each)]);
}

export function missingMaps({ maps }: JobInputs, resources: Resources): MapRequest[] {
  return maps.filter((each) => !resources.maps[mapKey(each)]);
}

/** Returns nothing while a resource that the view needs is missing. */
export function jobOf(
  whole: Session,
  request: JobRequest & { width: number; height: number },
  resources: Resources,
): RenderJob | undefined {
  const inputs = inputsOf(whole, request);
  const { view, session, entry, needsModel, needsGeometry } = inputs;
  const sources = { ...resources, session };
  const bssrdf = needsModel ? bssrdfOf(sources, entry) : undefined;
  const geometry = needsGeometry ? resources.geometry : undefined;
  const bvh = bvhRequest(session);
  const bvhMesh = bvh && resources.assets[assetKey(bvh)]?.meshes[0];
  if ((needsModel && !bssrdf) || (needsGeometry && !geometry) || (bvh && !bvhMesh)) return undefined;
  if (missingAssets(inputs, resources).length + missingMaps(inputs, resources).length > 0) return undefined;

  const { scale, light, camera, cloud, technique, sphere, tracing, world, time } = session;
  const { mode, rotation, background, showsSurface } = session.lighting;
  const image = (inputs.image && resources.images[inputs.image]) ?? WHITE_ENVIRONMENT;
  const job: RenderJob = {
    view,
    width: request.width,
    height: request.height,
    maxHeight: VIEWS[view].maxHeight(whole),
    scale,
    light,
    camera,
    cloud,
    technique,
    sphere,
    tracing,
    world,
    time,
    showsSurface,
    geometry,
    bvhMesh,
    ...jobMaps(session, resources),
    lighting: { mode, image, rotation, background },
    material: materialOf(session, entry),
    coat: modelInstanceOf(sources, entryAt(session, session.coat)),
    assets: Object.fromEntries(
      assetsOf(world).map((each) => [assetKey(each), resources.assets[assetKey(each)]]),
    ),
  };
  return withModel(job, bssrdf);
}

/** The same picture of another model. The coat lies on that model's material. */
export function withModel(job: RenderJob, bssrdf: ModelInstance | ProfileTable | undefined): RenderJob {
  const { material } = bssrdf ?? job;
  return { ...job, bssrdf, material, coat: job.coat && { ...job.coat, material } };
}

/** The job's preview: the same picture with the view's cheapest settings. */
export function previewOf(job: RenderJob): RenderJob {
  return { ...patched(job, VIEWS[job.view].preview(job)), isPreview: true };
}
