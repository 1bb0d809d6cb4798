import { type KeyboardEvent, type ReactElement, useMemo, useRef, useState } from 'react';
import { clamp, upperBound } from '../../../core/numbers';
import { FLUENCE_MARGINS, fluenceElements } from '../../../core/plot/fluence-figure';
import { binCentres, FLUENCE_UNIT, type FluenceMap } from '../../../core/plot/fluence-map';
import { formatValue } from '../../../core/plot/plot';
import { SCREEN_INK } from '../../../core/plot/svg';
import { CursorReadOut } from '../../controls/CursorReadOut';
import { ARROWS, wheelZoom, ZOOM_KEYS } from '../../controls/navigation-keys';
import { useSize } from '../widget-context';

interface Props {
  map: FluenceMap | undefined;
  /** Receives the factors by which the picture's radius and depth grow. */
  onZoom: (radialFactor: number, depthFactor: number) => void;
  onReset: () => void;
}

/** A place in the picture, as fractions of its radius and of its depth. */
type Cursor = [across: number, down: number];

export function FluenceArea({ map, onZoom, onReset }: Props): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const [cursor, setCursor] = useState<Cursor>();
  // The markup holds only numbers and the app's own labels.
  const drawing = useMemo(
    () => map && size && { __html: fluenceElements(map, size, SCREEN_INK).join('') },
    [map, size],
  );
  const { left, right, top, bottom } = FLUENCE_MARGINS;

  function handleKey(event: KeyboardEvent): void {
    const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if (arrow && map) {
      const [across, down] = cursor ?? [0.5 / map.radius.count, 0.5 / map.depth.count];
      setCursor([
        clamp(across + arrow[0] / map.radius.count, 0, 1),
        clamp(down - arrow[1] / map.depth.count, 0, 1),
      ]);
    } else if (factor && !event.ctrlKey && !event.metaKey) onZoom(factor, factor);
    else if (event.key === 'Home') onReset();
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={element}
      className="plot main"
      role="figure"
      aria-label="Fluence"
      aria-description="Arrow keys move the read-out; plus and minus zoom."
      tabIndex={0}
      onWheel={(event) => onZoom(event.shiftKey ? 1 : wheelZoom(event), wheelZoom(event))}
      onPointerMove={({ clientX, clientY, currentTarget }) => {
        const box = currentTarget.getBoundingClientRect();
        const place: Cursor = [
          (clientX - box.left - left) / (box.width - left - right),
          (clientY - box.top - top) / (box.height - top - bottom),
        ];
        setCursor(place.every((fraction) => fraction >= 0 && fraction <= 1) ? place : undefined);
      }}
      onPointerLeave={() => setCursor(undefined)}
      onDoubleClick={onReset}
      onKeyDown={handleKey}
    >
      {drawing && <svg className="fluence" {...size} dangerouslySetInnerHTML={drawing} />}
      {map && cursor && (
        <div className="plot-overlay" style={FLUENCE_MARGINS}>
          <CellReadOut map={map} cursor={cursor} />
        </div>
      )}
    </div>
  );
}

/** Outlines the cell under the cursor, and gives its place and its value. */
function CellReadOut({ map, cursor: [across, down] }: { map: FluenceMap; cursor: Cursor }): ReactElement {
  const { radius, depth, cells, boundaries, layerCount } = map;
  const ring = Math.min(Math.floor(across * radius.count), radius.count - 1);
  const row = Math.min(Math.floor(down * depth.count), depth.count - 1);
  const { value, error } = cells[row * radius.count + ring];
  const z = binCentres(depth)[row];
  const layer = upperBound(boundaries, z);
  const [width, height] = [100 / radius.count, 100 / depth.count];
  const rows = {
    Radius: `${formatValue(binCentres(radius)[ring])} mm`,
    Depth: `${formatValue(z)} mm`,
    ...(layerCount > 1 && layer < layerCount && { Layer: String(layer + 1) }),
    Fluence:
      layer < layerCount
        ? `${formatValue(value, 3)} ± ${formatValue(error, 1)} ${FLUENCE_UNIT.slice(1)}`
        : 'Outside the medium',
    ...(value < 0 && { 'Below 0': 'A colour outside Rec. 709' }),
  };
  return (
    <>
      <div
        className="cell-cursor"
        style={{
          left: `${ring * width}%`,
          top: `${row * height}%`,
          width: `${width}%`,
          height: `${height}%`,
        }}
      />
      <CursorReadOut {...{ across, down, rows }} />
    </>
  );
}
