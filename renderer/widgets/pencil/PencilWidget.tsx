import { type ReactElement, useContext } from 'react';
import type { PlotMode } from '../../../core/session/pencil';
import { stillOfSvg } from '../../pipelines/still';
import { saveFile } from '../../store/files';
import { attempt } from '../../store/notices';
import { useSession } from '../../store/state';
import { ReferenceProgress } from '../ReferenceProgress';
import { useReferenceRun } from '../use-reference';
import { WidgetContext } from '../widget-context';
import type { PencilView } from './pencil-view';
import { PencilSettings } from './PencilSettings';
import { PencilToolbar } from './PencilToolbar';
import { useAnglesView } from './use-angles-view';
import { useFluenceView } from './use-fluence-view';
import { useProfileView } from './use-profile-view';

export function PencilWidget(): ReactElement {
  const { showsSettings } = useContext(WidgetContext);
  const mode = useSession((session) => session.plot.mode);
  // All three stay mounted, so that the toolbar keeps the keyboard's focus. Only the one that is shown does any work.
  const views: Record<PlotMode, PencilView> = {
    profile: useProfileView(mode === 'profile'),
    fluence: useFluenceView(mode === 'fluence'),
    angles: useAnglesView(mode === 'angles'),
  };
  const { content, hint, resetView, figure } = views[mode];
  const { error } = useReferenceRun(mode);

  return (
    <div className="widget">
      <PencilToolbar
        onResetView={resetView}
        onExport={figure && ((format) => attempt(saveFile(`${figure.fileName}.${format}`, figure[format]())))}
        view={() => figure && { name: 'Pencil plot', size: figure.size, still: stillOfSvg(figure.svg()) }}
      />
      <div className="widget-body">
        <div className="pencil" key={mode}>
          <div className={`pencil-content ${mode}-mode`}>{content}</div>
        </div>
        {showsSettings && <PencilSettings />}
      </div>
      <div className="status-bar">
        <span className="status-text">
          {error ? (
            <span className="field-error" role="alert">
              {error}
            </span>
          ) : (
            hint
          )}
        </span>
        <ReferenceProgress mode={mode} />
      </div>
    </div>
  );
}
