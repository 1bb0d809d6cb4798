import type { ReactElement } from 'react';
import { countOf, formatNumber } from '../../../core/numbers';
import { geometryName, shownEntry } from '../../../core/session/session';
import type { ViewStatus } from '../../pipelines/live-view';
import { cancelLoading } from '../../store/geometry';
import { useSession, useStore } from '../../store/state';
import { ReferenceProgress } from '../ReferenceProgress';

const ORIGINS = { draft: 'draft', generated: 'generated', cache: 'from the cache' };

export function CloudStatus({ status }: { status: ViewStatus }): ReactElement {
  const source = useSession((session) => session.geometry);
  const entry = useSession(shownEntry);
  const geometry = useStore((state) => state.geometry);
  const loading = useStore((state) => state.loading);
  return (
    <div className="status-bar">
      {entry && (
        <span className="status-model">
          <span className="dot" style={{ background: entry.color }} />
          {entry.name}
        </span>
      )}
      <span className="status-text" role="status" aria-label="Geometry">
        {source && geometry && (
          <>
            {geometryName(source)} · {countOf(geometry.mesh.indices.length / 3, 'triangle')} ·{' '}
            {countOf(geometry.cloud.areas.length, 'point')}, {ORIGINS[geometry.origin]}
          </>
        )}
      </span>
      {entry?.kind === 'reference' && <ReferenceProgress />}
      {loading ? (
        <>
          <span>{loading.stage}</span>
          <progress aria-label={loading.stage} value={loading.fraction} />
          <button type="button" className="text-button" onClick={cancelLoading}>
            Cancel
          </button>
        </>
      ) : status.working ? (
        <progress aria-label="Rendering" value={status.progress} />
      ) : (
        status.seconds !== undefined && <span>{formatNumber(status.seconds, 2)} s</span>
      )}
    </div>
  );
}
