import { request } from '../host/host';
import { attempt } from './notices';

let lastLoadId = 0;

/** A new id, under which the host reports the progress of one load. */
export function newLoadId(): number {
  return ++lastLoadId;
}

export function cancelLoad(loadId: number): void {
  attempt(request('cancel', { loadId }));
}
