import { useContext, useEffect, useState } from 'react';
import { bssrdfOf } from '../../../core/job/instances';
import type { RenderJob } from '../../../core/job/job';
import {
  inputsOf,
  type JobInputs,
  jobOf,
  type JobRequest,
  missingAssets,
  missingMaps,
} from '../../../core/job/job-of';
import { MAP_LABELS } from '../../../core/maps/own-maps';
import type { MapRequest } from '../../../core/maps/sources';
import { reusingParts } from '../../../core/same-value';
import { assetKey, type AssetRequest } from '../../../core/scene/assets';
import { fileNameOf } from '../../../core/session/paths';
import type { Size } from '../../pipelines/pipeline';
import { requireAssets } from '../../store/assets';
import { requireMaps } from '../../store/maps';
import { type State, useStore } from '../../store/state';
import { useReference } from '../use-reference';
import { WidgetContext } from '../widget-context';

interface JobState {
  job?: RenderJob;
  /** The message shown in place of the picture, when there is none. */
  emptyMessage?: string;
  missing: AssetRequest[];
  unloadedMaps: MapRequest[];
  needsReference: boolean;
}

function emptyMessageOf(
  { entry, needsModel, needsGeometry, needsCloud, assets }: JobInputs,
  { missing, unloadedMaps }: Pick<JobState, 'missing' | 'unloadedMaps'>,
  state: State,
): string | undefined {
  const { library, geometry, loading, referenceError } = state;
  if (needsGeometry && !geometry) return loading ? `${loading.stage}…` : 'Drop a mesh or a point cloud here.';
  const next = missing.at(0);
  if (next) return `Reading ${'shape' in next ? next.shape : fileNameOf(next.path)}…`;
  const map = unloadedMaps.at(0);
  if (map) return `Reading the ${MAP_LABELS[map.role]}…`;
  // A scene is shown without a mesh that failed, but the cloud cannot do without its BVH.
  const failure = needsCloud && assets.map((each) => state.assetErrors[assetKey(each)]).find(Boolean);
  if (failure) return failure;
  if (!needsModel || bssrdfOf(state, entry)) return undefined;
  if (!entry) return 'Enable a model, or drop a .bssrdf file here.';
  return entry.kind === 'reference'
    ? (referenceError ?? 'Tracing photons…')
    : (library[entry.path]?.error ?? `Loading ${entry.name}…`);
}

/** A memoizing selector. A new job restarts the picture and pipelines cache by identity, so equal parts are reused. */
function jobSelector(): (state: State, request: JobRequest, size?: Size) => JobState {
  let last: JobState | undefined;
  return (state, request, size) => {
    const inputs = inputsOf(state.session, request);
    const missing = missingAssets(inputs, state);
    const unloadedMaps = missingMaps(inputs, state);
    const job = size && jobOf(state.session, { ...request, ...size }, state);
    last = reusingParts<JobState>(last, {
      job: job && reusingParts(last?.job, { ...job, showsProgress: true }),
      emptyMessage: emptyMessageOf(inputs, { missing, unloadedMaps }, state),
      missing,
      unloadedMaps,
      needsReference: inputs.needsModel && inputs.entry?.kind === 'reference',
    });
    return last;
  };
}

/** A view's job for the present session. While the widget is visible, it asks the store for whatever the job lacks. */
export function useJob(request: JobRequest, size: Size | undefined): Pick<JobState, 'job' | 'emptyMessage'> {
  const { visible } = useContext(WidgetContext);
  const [select] = useState(jobSelector);
  const { job, emptyMessage, missing, unloadedMaps, needsReference } = useStore((state) =>
    select(state, request, size),
  );
  // Opening a file again stops its load and resets the errors, and then the same assets must be asked for anew.
  const errors = useStore((state) => state.assetErrors);
  useEffect(
    () => (visible ? requireAssets(missing.filter((each) => !errors[assetKey(each)])) : undefined),
    [visible, missing, errors],
  );
  useEffect(() => (visible ? requireMaps(unloadedMaps) : undefined), [visible, unloadedMaps]);
  useReference(needsReference);
  return { job, emptyMessage };
}
