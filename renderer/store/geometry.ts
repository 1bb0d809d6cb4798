import type { HostEvent } from '../../core/bridge';
import { Cancelled } from '../../core/errors';
import type { SampledMesh } from '../../core/geometry/sampled-mesh';
import { assetKey, wholeAssetRequest } from '../../core/scene/assets';
import { geometryName, type GeometrySource, type Session } from '../../core/session/session';
import { request } from '../host/host';
import { Latest } from '../latest';
import { dropStaleAsset } from './assets';
import { cancelLoad, newLoadId } from './load-ids';
import { ownSources } from './map-edits';
import { attempt, dismiss, notify, notifyFailure } from './notices';
import { editGroup, editSession } from './session';
import { getState, setState } from './state';

const [WARNINGS, UNREADABLE] = ['geometry', 'unreadable geometry'];
/** The debounce delay of the point count, whose slider passes through many values on its way. */
const POINTS_DELAY_MS = 300;

const loads = new Latest();
const pointCounts = new Latest({ delayMs: POINTS_DELAY_MS });
let current: GeometryLoad | undefined;

interface GeometryLoad {
  loadId: number;
  source: GeometrySource;
  usesFileCloud: boolean;
  /** Given for a file that the user opens. It is called once, when that file is first on show. */
  onOpened?: () => void;
}

/**
 * Loads a mesh and its cloud. The old geometry stays until the new one has a draft, or for good if that fails.
 * A fallback load replaces a file that could not be read, and leaves that file's error notice on show.
 */
export function loadGeometry(
  source: GeometrySource,
  {
    isFallback = false,
    usesFileCloud = true,
    onOpened,
  }: Partial<GeometryLoad> & { isFallback?: boolean } = {},
): Promise<void> {
  const displaced = isFallback ? undefined : current?.source;
  if (!isFallback) dismiss(UNREADABLE);
  return loads.run(async (signal) => {
    const loadId = newLoadId();
    const load = (current = { loadId, source, usesFileCloud, onOpened });
    signal.addEventListener('abort', () => cancelLoad(loadId));
    setState({ loading: { stage: `Reading ${geometryName(source)}` } });
    const { points, seed } = getState().session.cloud;
    try {
      const geometry = await request('loadGeometry', { loadId, source, points, seed, usesFileCloud });
      if (signal.aborted) return;
      show(load, geometry);
      notify(WARNINGS, 'warning', geometry.warnings);
    } catch (error) {
      if (signal.aborted || error instanceof Cancelled) return;
      notifyFailure(error, UNREADABLE);
      if (displaced && displaced !== source) await loadGeometry(displaced, { isFallback: true });
    } finally {
      if (!signal.aborted) endLoading();
    }
  });
}

/** Loads the session's geometry. The old geometry is cleared first, so that the picture matches the session. */
export async function restoreGeometry(): Promise<void> {
  const { session, missing } = getState();
  const { geometry: source, cloud } = session;
  pointCounts.cancel();
  loads.cancel();
  current = undefined;
  setState({ geometry: undefined, loading: undefined });
  if (source && !('path' in source && missing.includes(source.path)))
    await loadGeometry(source, { isFallback: true, usesFileCloud: cloud.fromFile });
}

/** Cancels the geometry load. A draft cloud that has already arrived stays on show. */
export function cancelLoading(): void {
  if (current) cancelLoad(current.loadId);
}

export function onLoadEvent(event: Extract<HostEvent, { loadId: number }>): void {
  if (event.loadId !== current?.loadId) return;
  if (event.type === 'progress') setState({ loading: event.progress });
  else show(current, event.geometry);
}

export function setPointCount(points: number): void {
  editGroup('cloud', { points });
  void pointCounts.run(() => {
    const source = current?.source ?? getState().session.geometry;
    if (source) attempt(loadGeometry(source, { usesFileCloud: false, onOpened: current?.onOpened }));
  });
}

function show(load: GeometryLoad, geometry: SampledMesh): void {
  const { source, usesFileCloud, onOpened } = load;
  editSession((session) => ({
    geometry: source,
    maps: mapsWith(load, geometry, session),
    cloud: { ...session.cloud, fromFile: usesFileCloud },
  }));
  dropStaleAsset(source, geometry.meshDigest);
  setState({ geometry });
  load.onOpened = undefined;
  onOpened?.();
}

/** Another mesh brings its own maps in place of the last one's. A file that is opened again keeps the user's images. */
function mapsWith(
  { source, onOpened }: GeometryLoad,
  { ownMaps }: SampledMesh,
  session: Session,
): Session['maps'] {
  const isSame =
    session.geometry && assetKey(wholeAssetRequest(source)) === assetKey(wholeAssetRequest(session.geometry));
  if (isSame && !onOpened) return session.maps;
  const images = Object.entries((isSame && session.maps) || {}).filter(([, each]) => each !== 'auto');
  const maps = { ...ownSources(ownMaps), ...Object.fromEntries(images) };
  return Object.keys(maps).length > 0 ? maps : undefined;
}

function endLoading(): void {
  current = undefined;
  setState({ loading: undefined });
  // After a failure or a cancellation, the point count goes back to that of the cloud on show.
  const { geometry } = getState();
  const points = geometry?.origin === 'file' ? undefined : geometry?.cloud.areas.length;
  if (points !== undefined && !pointCounts.isPending && points !== getState().session.cloud.points)
    editGroup('cloud', { points });
}
