import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import { clamp, formatNumber } from '../../../core/numbers';
import { followDrag } from '../../controls/drag';
import { ARROWS } from '../../controls/navigation-keys';
import { editSession } from '../../store/session';
import { useSession } from '../../store/state';

const KEY_STEP = 0.02;

function moveDivide(step: number): void {
  editSession(({ compare }) => ({ compare: { ...compare, divide: clamp(compare.divide + step, 0, 1) } }));
}

function startWipe(event: PointerEvent<HTMLElement>): void {
  event.stopPropagation();
  const width = event.currentTarget.parentElement?.clientWidth ?? 1;
  followDrag(event, (x) => moveDivide(x / width));
}

function stepWipe(event: KeyboardEvent): void {
  const arrow = ARROWS[event.key];
  if (!arrow) return;
  event.stopPropagation();
  event.preventDefault();
  moveDivide(KEY_STEP * (arrow[0] + arrow[1]));
}

/** The captions of the two pictures and the wipe's handle, or the colour key of the difference. */
export function Overlay({ titles }: { titles: string[] }): ReactElement {
  const { mode, divide, showsSecond, range } = useSession((session) => session.compare);
  if (mode === 'difference') {
    return (
      <div
        className="caption difference-key"
        data-help="The difference in luminance, as a fraction of B's highlights"
      >
        <span>A darker by {formatNumber(range, 3)}%</span>
        <span className="difference-colors" />
        <span>brighter</span>
      </div>
    );
  }
  return (
    <>
      {(mode === 'wipe' || !showsSecond) && <span className="caption first">A · {titles[0]}</span>}
      {(mode === 'wipe' || showsSecond) && <span className="caption second">B · {titles[1]}</span>}
      {mode === 'wipe' && (
        <div
          className="wipe"
          role="slider"
          aria-label="Wipe"
          aria-valuenow={Math.round(100 * divide)}
          tabIndex={0}
          style={{ left: `${100 * divide}%` }}
          onPointerDown={startWipe}
          onKeyDown={stepWipe}
        />
      )}
    </>
  );
}
