import { type RefObject, useContext, useEffect, useState } from 'react';
import { messageOf } from '../../../core/errors';
import { LiveView, type ViewKind, type ViewStatus } from '../../pipelines/live-view';
import type { Size } from '../../pipelines/pipeline';
import { stillOf } from '../../pipelines/still';
import type { Exportable } from '../../store/state';
import { WidgetContext } from '../widget-context';

export interface LiveStatus extends ViewStatus {
  /** The size and the renderer with which the view is exported. */
  still?: Omit<Exportable, 'name'>;
}

const IDLE: ViewStatus = { working: false, progress: 0, warnings: [] };
/** The pause after a driver reset. It doubles each time, in case the picture itself causes the resets. */
const RESET_PAUSE_MS = 1000;

/** Fills an element with a pipeline's picture of `settings`, which must keep their identity until they change. */
export function useLiveView<Settings extends Size, Display>(
  container: RefObject<HTMLElement | null>,
  kind: ViewKind<Settings, Display>,
  settings: Settings | undefined,
  display: Display,
): LiveStatus {
  const { visible, isActive, owner } = useContext(WidgetContext);
  const [view, setView] = useState<LiveView<Settings, Display>>();
  const [status, setStatus] = useState(IDLE);
  // A browser allows few WebGL contexts, so a widget creates none until it has been visible.
  const [wasSeen, setWasSeen] = useState(visible);
  if (visible && !wasSeen) setWasSeen(true);

  useEffect(() => {
    if (!wasSeen) return undefined;
    let current: LiveView<Settings, Display> | undefined;
    let timer: number | undefined;
    let resets = 0;
    const close = (): void => {
      current?.canvas.removeEventListener('webglcontextlost', recover);
      current?.canvas.remove();
      current?.dispose();
      current = undefined;
    };
    const open = (): void => {
      try {
        current = new LiveView(kind, setStatus);
        current.canvas.addEventListener('webglcontextlost', recover);
        container.current?.prepend(current.canvas);
        setView(current);
      } catch (error) {
        if (resets > 0) recover();
        else setStatus({ ...IDLE, error: messageOf(error) });
      }
    };
    function recover(): void {
      close();
      setStatus({ ...IDLE, error: 'The graphics driver was reset. Starting again…' });
      timer = setTimeout(open, RESET_PAUSE_MS * 2 ** Math.min(resets++, 5));
    }
    open();
    return () => {
      clearTimeout(timer);
      close();
    };
  }, [container, kind, wasSeen]);

  // The view that was pointed at or made active last comes first on the GPU.
  useEffect(() => {
    const [element, favour] = [container.current, (): void => view?.favour()];
    if (isActive) favour();
    element?.addEventListener('pointerenter', favour);
    return () => element?.removeEventListener('pointerenter', favour);
  }, [container, view, isActive]);
  useEffect(() => view?.setDisplay(display), [view, display, owner]);
  useEffect(() => view?.show(visible ? settings : undefined), [view, visible, settings]);
  return {
    ...status,
    still: settings && {
      size: { width: settings.width, height: settings.height },
      still: stillOf(kind, settings, display),
    },
  };
}
