import { type RefObject, useRef } from 'react';
import type { RenderJob } from '../../../core/job/job';
import type { JobRequest } from '../../../core/job/job-of';
import { useSession } from '../../store/state';
import { useSize } from '../widget-context';
import { useJob } from './use-job';
import { type LiveStatus, useLiveView } from './use-live-view';
import { ONE_PICTURE } from './view-kinds';

export interface ViewState {
  /** The element that the picture fills. */
  viewport: RefObject<HTMLDivElement | null>;
  status: LiveStatus;
  emptyMessage?: string;
  job?: RenderJob;
}

/** Keeps a viewport showing one view of the session. */
export function useView(request: JobRequest): ViewState {
  const viewport = useRef<HTMLDivElement>(null);
  const { job, emptyMessage } = useJob(request, useSize(viewport, 'device'));
  const tone = useSession((session) => session.tone);
  return { viewport, job, emptyMessage, status: useLiveView(viewport, ONE_PICTURE, job, tone) };
}
