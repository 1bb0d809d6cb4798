import { type KeyboardEvent, type MouseEvent, type ReactElement, useRef, useState } from 'react';
import type { PencilInput } from '../../../core/plot/pencil-plot';
import type { Axis, Plot, Range } from '../../../core/plot/plot';
import { rangeBetween } from '../../../core/plot/ranges';
import { Chart, chartMargins } from '../../controls/Chart';
import { followDrag } from '../../controls/drag';
import { ARROWS, wheelZoom, ZOOM_KEYS } from '../../controls/navigation-keys';
import { useSize } from '../widget-context';
import { ReadOut } from './ReadOut';

interface Props {
  label: string;
  plot: Plot;
  hidesX?: boolean;
  /** Whether the y axis can be panned and zoomed, as well as the x axis. */
  movesY?: boolean;
  /** Where the x axis ends, if it does. */
  maxX?: number;
  /** Receives the new axis ranges, or undefined to reset the view. */
  onMove: (change: PencilInput['view'] | undefined) => void;
}

const KEY_STEP = 0.1;
const MAX_RADIUS = 1e5;
/** A drag moves the y axis only beyond this distance, so that a sideways drag leaves it scaling automatically. */
const VERTICAL_SLACK_PIXELS = 12;

function limitsOf({ scale, signed }: Axis, largest: number): Range {
  return [scale === 'log' ? 1e-30 : signed ? -largest : 0, largest];
}

export function PlotArea({ label, plot, hidesX, movesY, maxX = MAX_RADIUS, onMove }: Props): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const [cursor, setCursor] = useState<number>();
  const { left, right, top, bottom } = chartMargins(size?.width, hidesX);
  const [across, up] = size ? [size.width - left - right, size.height - top - bottom] : [1, 1];

  const part = (key: 'x' | 'y', from: number, to: number): PencilInput['view'] =>
    key === 'y' && !movesY
      ? {}
      : { [key]: rangeBetween(plot[key], from, to, limitsOf(plot[key], key === 'x' ? maxX : 1e30)) };
  const zoom = (key: 'x' | 'y', about: number, factor: number): void =>
    onMove(part(key, about - about * factor, about + (1 - about) * factor));
  const fractionOf = ({ clientX, clientY, currentTarget }: MouseEvent): { x: number; y: number } => {
    const box = currentTarget.getBoundingClientRect();
    return { x: (clientX - box.left - left) / across, y: 1 - (clientY - box.top - top) / up };
  };

  function handleKey(event: KeyboardEvent): void {
    const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if (arrow?.[0] && event.shiftKey) setCursor(Math.min(Math.max((cursor ?? 0.5) + 0.02 * arrow[0], 0), 1));
    else if (arrow)
      onMove(
        part(arrow[0] ? 'x' : 'y', KEY_STEP * (arrow[0] + arrow[1]), 1 + KEY_STEP * (arrow[0] + arrow[1])),
      );
    else if (factor && !event.ctrlKey && !event.metaKey)
      zoom('x', cursor ?? (plot.x.signed ? 0.5 : 0), factor);
    else if (event.key === 'Home') onMove(undefined);
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={element}
      className={movesY ? 'plot main' : 'plot'}
      role="figure"
      aria-label={label}
      aria-description="Arrow keys pan, with Shift they move the read-out; plus and minus zoom."
      tabIndex={0}
      onPointerDown={(event) => {
        let [dx, dy] = [0, 0];
        followDrag(event, (x, y) => {
          [dx, dy] = [dx + x, dy + y];
          onMove({
            ...part('x', -dx / across, 1 - dx / across),
            ...(Math.abs(dy) > VERTICAL_SLACK_PIXELS && part('y', -dy / up, 1 - dy / up)),
          });
        });
      }}
      onWheel={(event) => {
        const fraction = fractionOf(event);
        const key = event.shiftKey || fraction.x < 0 ? 'y' : 'x';
        zoom(key, fraction[key], wheelZoom(event));
      }}
      onPointerMove={(event) => setCursor(fractionOf(event).x)}
      onPointerLeave={() => setCursor(undefined)}
      onDoubleClick={() => onMove(undefined)}
      onKeyDown={handleKey}
    >
      {size && <Chart plot={plot} {...size} hidesX={hidesX} />}
      {cursor !== undefined && cursor >= 0 && cursor <= 1 && (
        <div className="plot-overlay" style={{ left, right, top, bottom }}>
          <ReadOut plot={plot} fraction={cursor} />
        </div>
      )}
    </div>
  );
}
