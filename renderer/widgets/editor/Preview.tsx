import type { ReactElement } from 'react';
import type { ModelEntry } from '../../../core/session/session';
import { navigationHandlers } from '../picture/navigation';
import { ScaleBar } from '../picture/ScaleBar';
import { useFraming } from '../picture/use-framing';
import { useView } from '../picture/use-view';
import { useSize } from '../widget-context';

/** The editor's preview: the model sphere with this model, or with the selected model under this BRDF. */
export function Preview({ entry }: { entry: ModelEntry }): ReactElement {
  const isBrdf = entry.kind === 'brdf';
  const { viewport, status, emptyMessage, job } = useView({
    view: 'sphere-model',
    entry: isBrdf ? undefined : entry,
    patch: { coat: isBrdf ? entry.path : undefined },
  });
  const size = useSize(viewport);
  useFraming(viewport, job);
  const message = emptyMessage ?? status.error;
  return (
    <div
      ref={viewport}
      className="viewport preview"
      role="application"
      aria-label="Preview. Arrow keys move the light."
      aria-busy={status.working}
      data-tool="light"
      tabIndex={0}
      {...navigationHandlers('light')}
    >
      {message ? <p className="viewport-message">{message}</p> : size && <ScaleBar height={size.height} />}
    </div>
  );
}
