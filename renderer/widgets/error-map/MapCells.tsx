import { type KeyboardEvent, type ReactElement, type ReactNode, useState } from 'react';
import { clamp } from '../../../core/numbers';
import { type HeatCell, type HeatMap, inkOn } from '../../../core/sweep/heat-map';
import { mapMedia, type ReducedMedium } from '../../../core/sweep/media';
import { filledIn } from '../../../core/sweep/refinement';
import { formatPercent } from '../../../core/sweep/sweep';
import { DEFAULT_NOISE } from '../../../core/sweep/trace-bins';
import { ARROWS } from '../../controls/navigation-keys';

interface Props {
  map: HeatMap;
  ior: number;
  showsValues: boolean;
  markedRows: Set<number>;
  onChoose: (medium: ReducedMedium) => void;
  /** Receives the description of the cell under the pointer or the focus. */
  onPoint: (description: string | undefined) => void;
  /** The marks, which lie over the cells. */
  children: ReactNode;
}

function describe({ albedo, g }: ReducedMedium, cell?: HeatCell): string {
  const errors = cell && [
    `${cell.model}: profile error ${formatPercent(cell.profile)}`,
    `total ${formatPercent(cell.total, true)}`,
    `noise ${formatPercent(cell.noise)}`,
  ];
  return [`α′ ${albedo}, g ${g}`, ...(errors ?? ['not traced yet'])].join(' · ');
}

/** The map's cells and axes. The cells are one tab stop, within which the arrow keys move. */
export function MapCells({
  map,
  ior,
  showsValues,
  markedRows,
  onChoose,
  onPoint,
  children,
}: Props): ReactElement {
  const { albedos, gs, cells } = map;
  const [focused, setFocused] = useState(0);
  const shown = filledIn(map, cells);

  function moveFocus(event: KeyboardEvent<HTMLElement>, index: number): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const column = clamp(Math.floor(index / gs.length) + arrow[0], 0, albedos.length - 1);
    const row = clamp((index % gs.length) + arrow[1], 0, gs.length - 1);
    event.currentTarget.parentElement?.querySelectorAll('button')[column * gs.length + row].focus();
  }

  return (
    <div className="map-frame">
      <span className="map-y-title">Anisotropy g</span>
      <div className="map-y-ticks">
        {gs.map((g) => (
          <span key={g}>{g}</span>
        ))}
      </div>
      <div className="map-area" onPointerLeave={() => onPoint(undefined)} onBlur={() => onPoint(undefined)}>
        <div className="map-cells" role="group" aria-label="Error map">
          {mapMedia(ior).map((medium, index) => {
            const [cell, color] = [cells[index], shown[index]?.color];
            const description = describe(medium, cell);
            return (
              <button
                key={index}
                type="button"
                aria-label={description}
                tabIndex={index === focused ? 0 : -1}
                data-marked={markedRows.has(index % gs.length)}
                data-rough={cell && cell.noise > DEFAULT_NOISE}
                style={{
                  gridArea: `${gs.length - (index % gs.length)} / ${Math.floor(index / gs.length) + 1}`,
                  ...(color && { background: color, color: inkOn(color) }),
                }}
                onClick={() => onChoose(medium)}
                onPointerMove={() => onPoint(description)}
                onFocus={() => {
                  setFocused(index);
                  onPoint(description);
                }}
                onKeyDown={(event) => moveFocus(event, index)}
              >
                {showsValues && <span>{cell?.text}</span>}
              </button>
            );
          })}
        </div>
        {children}
      </div>
      <div className="map-x-ticks">
        {albedos.map((albedo) => (
          <span key={albedo}>{albedo}</span>
        ))}
      </div>
      <span className="map-x-title">Reduced albedo α′</span>
    </div>
  );
}
