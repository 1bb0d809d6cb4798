import { type ReactElement, useMemo, useRef } from 'react';
import { useShallow } from 'zustand/shallow';
import { type ModelEntry, shownEntry } from '../../../core/session/session';
import { boundBrdf } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { navigationHandlers } from '../picture/navigation';
import { useLiveView } from '../picture/use-live-view';
import { useScene } from '../picture/use-scene';
import { ONE_PICTURE } from '../picture/view-kinds';
import { useSize } from '../widget-context';

/** The model sphere: of this model, or of the selected one under this BRDF. */
export function Preview({ entry }: { entry: ModelEntry }): ReactElement {
  const viewport = useRef<HTMLDivElement>(null);
  const isBrdf = entry.kind === 'brdf';
  const model = useSession((session) => (isBrdf ? shownEntry(session) : entry));
  const coat = useStore(useShallow((state) => (isBrdf ? boundBrdf(state, entry) : undefined)));
  const { scene, absence } = useScene('sphere-model', model, useSize(viewport, 'device'));
  const status = useLiveView(
    viewport,
    ONE_PICTURE,
    useMemo(() => scene && { ...scene, coat }, [scene, coat]),
    useSession((session) => session.tone),
  );
  const message = absence ?? status.error;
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
      {message && <p className="viewport-message">{message}</p>}
    </div>
  );
}
