import type { ReactElement } from 'react';
import { formatNumber } from '../../../core/numbers';
import { offeredScale } from '../../store/real-size';
import { editSession } from '../../store/session';
import { useStore } from '../../store/state';

export function RealSizeButton(): ReactElement | undefined {
  const scale = useStore(({ geometry, session }) => offeredScale(geometry?.realSize, session.scale));
  if (scale === undefined) return undefined;
  return (
    <div className="button-row">
      <button
        type="button"
        className="text-button"
        data-help="Set the scale to the length that the mesh's file states for its longest side"
        onClick={() => editSession({ scale })}
      >
        Use the file's size, {formatNumber(scale)} mm
      </button>
    </div>
  );
}
