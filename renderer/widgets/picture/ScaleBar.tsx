import type { ReactElement } from 'react';
import { formatNumber } from '../../../core/numbers';
import { scaleBarOf } from '../../../core/scale-bar';
import { useSession } from '../../store/state';

const MAX_PIXELS = 100;

/** `height` is the picture's, in CSS pixels. */
export function ScaleBar({ height }: { height: number }): ReactElement | undefined {
  const [camera, scale] = [useSession((session) => session.camera), useSession((session) => session.scale)];
  const { millimetres, pixels } = scaleBarOf(camera, scale, height, MAX_PIXELS);
  if (!Number.isFinite(pixels)) return undefined;
  const text = `${formatNumber(millimetres)} mm`;
  return (
    <div
      className="scale-bar viewport-overlay"
      role="img"
      aria-label={`Scale bar: ${text}`}
      data-help="A length at the distance of the camera's target"
      style={{ width: pixels }}
    >
      {text}
    </div>
  );
}
