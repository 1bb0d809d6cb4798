import { type RefObject, useContext, useEffect, useState } from 'react';
import { LiveView, type ViewKind, type ViewStatus } from '../../pipelines/live-view';
import type { Size } from '../../pipelines/pipeline';
import { stillOf } from '../../pipelines/still';
import type { Exportable } from '../../store/state';
import { keepContext } from '../keep-context';
import { WidgetContext } from '../widget-context';

export interface LiveStatus extends ViewStatus {
  /** The size and the renderer with which the view is exported. */
  still?: Omit<Exportable, 'name'>;
}

const IDLE: ViewStatus = { working: false, progress: 0, warnings: [] };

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
    const open = (): { canvas: HTMLCanvasElement; close(): void } => {
      const current = new LiveView(kind, setStatus);
      container.current?.prepend(current.canvas);
      setView(current);
      return { canvas: current.canvas, close: () => current.dispose() };
    };
    return keepContext(open, (error) => setStatus({ ...IDLE, error }));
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
