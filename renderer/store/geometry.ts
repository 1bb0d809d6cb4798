import type { HostEvent } from '../../core/bridge';
import { Cancelled } from '../../core/errors';
import type { SampledMesh } from '../../core/geometry/sampled-mesh';
import { geometryName, type GeometrySource } from '../../core/session/session';
import { request } from '../host/host';
import { Latest } from '../latest';
import { dropStaleAsset } from './assets';
import { cancelJob, newJob } from './jobs';
import { attempt, dismiss, notify, notifyFailure } from './notices';
import { editGroup, editSession } from './session';
import { getState, setState } from './state';

const [WARNINGS, UNREADABLE] = ['geometry', 'unreadable geometry'];
/** A slider passes through many counts of points on its way to the wanted one. */
const POINTS_DELAY_MS = 300;

const loads = new Latest();
const pointCounts = new Latest({ delayMs: POINTS_DELAY_MS });
let current: { job: number; source: GeometrySource; usesFileCloud: boolean } | undefined;

/**
 * What is on show stays until the new geometry has a picture, and for good if it cannot be read.
 * A fallback stands in for a file that could not, and leaves the message about that on show.
 */
export function loadGeometry(
  source: GeometrySource,
  { isFallback = false, usesFileCloud = true } = {},
): Promise<void> {
  const displaced = isFallback ? undefined : current?.source;
  if (!isFallback) dismiss(UNREADABLE);
  return loads.run(async (signal) => {
    const job = newJob();
    const load = (current = { job, source, usesFileCloud });
    signal.addEventListener('abort', () => cancelJob(job));
    setState({ loading: { stage: `Reading ${geometryName(source)}` } });
    const { points, seed } = getState().session.cloud;
    try {
      const geometry = await request('loadGeometry', { job, source, points, seed, usesFileCloud });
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

/** Loads what the session names. Nothing else stays on show, or the picture would not be the session's. */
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

/** A draft that has arrived stays on show. */
export function cancelLoading(): void {
  if (current) cancelJob(current.job);
}

export function onLoadEvent(event: Extract<HostEvent, { job: number }>): void {
  if (event.job !== current?.job) return;
  if (event.type === 'progress') setState({ loading: event.progress });
  else show(current, event.geometry);
}

export function setPointCount(points: number): void {
  editGroup('cloud', { points });
  void pointCounts.run(() => {
    const source = current?.source ?? getState().session.geometry;
    if (source) attempt(loadGeometry(source, { usesFileCloud: false }));
  });
}

function show({ source, usesFileCloud }: NonNullable<typeof current>, geometry: SampledMesh): void {
  editSession(({ cloud }) => ({ geometry: source, cloud: { ...cloud, fromFile: usesFileCloud } }));
  dropStaleAsset(source, geometry.meshDigest);
  setState({ geometry });
}

function endLoading(): void {
  current = undefined;
  setState({ loading: undefined });
  // After a failure or a cancellation, the control goes back to what is on show.
  const { geometry } = getState();
  const points = geometry?.origin === 'file' ? undefined : geometry?.cloud.areas.length;
  if (points !== undefined && !pointCounts.isPending && points !== getState().session.cloud.points)
    editGroup('cloud', { points });
}
