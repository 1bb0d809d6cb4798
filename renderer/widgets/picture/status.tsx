/** Parts of a picture's status bar. */
import type { ReactElement } from 'react';
import { formatNumber } from '../../../core/numbers';
import type { ModelEntry } from '../../../core/session/session';
import type { ViewStatus } from '../../pipelines/live-view';

export function ModelName({ entry }: { entry: ModelEntry | undefined }): ReactElement | undefined {
  return (
    entry && (
      <span className="status-model">
        <span className="dot" style={{ background: entry.color }} />
        {entry.name}
      </span>
    )
  );
}

export function RenderProgress({ status }: { status: ViewStatus }): ReactElement | undefined {
  if (status.working) return <progress aria-label="Rendering" value={status.progress} />;
  return status.seconds === undefined ? undefined : <span>{formatNumber(status.seconds, 2)} s</span>;
}
