import type { ReactElement } from 'react';
import { countOf } from '../../core/numbers';
import { pauseReference } from '../store/reference';
import { useSession, useStore } from '../store/state';

/** The part of a status bar that shows the reference's photon count, with a pause button. */
export function ReferenceProgress(): ReactElement | null {
  const reference = useStore((state) => state.reference);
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
        <button type="button" className="text-button" onClick={() => pauseReference(running)}>
          {running ? 'Pause' : 'Resume'}
        </button>
      )}
    </>
  );
}
