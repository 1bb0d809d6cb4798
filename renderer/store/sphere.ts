import type { RenderJob } from '../../core/job/job';
import { traceSphere } from '../../core/sphere/rounds';
import { request } from '../host/host';
import { getState } from './state';

/** Traces the reference sphere on the host's worker threads. */
export function traceSphereOnHost(job: RenderJob): ReturnType<typeof traceSphere> {
  return traceSphere(job, {
    slots: getState().traceSlots,
    traceSphere: (batch) => request('traceSphere', batch),
  });
}
