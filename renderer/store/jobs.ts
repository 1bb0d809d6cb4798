import { request } from '../host/host';
import { attempt } from './notices';

let lastJob = 0;

/** A new id, under which the host reports the progress of one load. */
export function newJob(): number {
  return ++lastJob;
}

export function cancelJob(job: number): void {
  attempt(request('cancel', { job }));
}
