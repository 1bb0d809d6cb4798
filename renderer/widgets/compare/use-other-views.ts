/** Beside a real-time technique, its model is also ranked in the other views that rasterize the mesh. */
import { useState } from 'react';
import type { RenderJob } from '../../../core/job/job';
import { jobOf, type JobRequest } from '../../../core/job/job-of';
import { reusingParts } from '../../../core/same-value';
import { isRasterized, isTechnique, type View, VIEW_NAMES } from '../../../core/views';
import type { Size } from '../../pipelines/pipeline';
import { type State, useStore } from '../../store/state';

type Jobs = Record<string, RenderJob>;

export function otherViewsOf(view: View): View[] {
  return isTechnique(view) ? VIEW_NAMES.filter((each) => each !== view && isRasterized(each)) : [];
}

/** Another view's key in the ranking, where a model's own row has its path. */
export function viewKey(view: View): string {
  return `view:${view}`;
}

/** A memoizing selector, since a new job restarts its picture. */
function jobSelector(): (state: State, request: JobRequest, size?: Size) => Jobs {
  let last: Jobs = {};
  return (state, request, size) => {
    const jobs = otherViewsOf(request.view).flatMap((view): [string, RenderJob][] => {
      const job = size && jobOf(state.session, { ...request, ...size, view }, state);
      return job ? [[viewKey(view), reusingParts(last[viewKey(view)], { ...job, showsProgress: true })]] : [];
    });
    return (last = reusingParts(last, Object.fromEntries(jobs)));
  };
}

/** The jobs of `request` in those other views. Without a size there are none. */
export function useOtherViews(request: JobRequest, size: Size | undefined): Jobs {
  const [select] = useState(jobSelector);
  return useStore((state) => select(state, request, size));
}
