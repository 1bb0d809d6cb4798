import type { ReactElement } from 'react';
import { countOf } from '../../core/numbers';
import type { PlotMode } from '../../core/session/pencil';
import { pauseReference } from '../store/reference';
import { useSession } from '../store/state';
import { useReferenceRun } from './use-reference';

/** The part of a status bar that shows the reference's photon count, with a pause button. */
export function ReferenceProgress({ mode = 'profile' }: { mode?: PlotMode }): ReactElement | null {
  const reference = useReferenceRun(mode).status;
  const budget = useSession((session) => session.reference.photons);
  if (!reference) return null;
  const { photons, running, isReweighted } = reference;
  return (
    <>
      <span role="status" aria-label="Reference">
        {isReweighted && 'Reweighted from earlier paths · '}
        {countOf(photons, 'photon')} in each channel
      </span>
      {running && <progress aria-label="Tracing photons" value={photons / budget} />}
      {photons < budget && (
        <button type="button" className="text-button" onClick={() => pauseReference(running, mode)}>
          {running ? 'Pause' : 'Resume'}
        </button>
      )}
    </>
  );
}
