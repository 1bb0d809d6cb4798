import { type KeyboardEvent, type PointerEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import { type ImageSlice, SLICE_SIDE, sliceAngles, sliceValue } from '../../../core/brdf/slice';
import { SLICE_MARGINS, sliceAxes } from '../../../core/brdf/slice-figure';
import { clamp } from '../../../core/numbers';
import { luminance } from '../../../core/optics/rgb';
import { formatValue } from '../../../core/plot/plot';
import { SCREEN_INK } from '../../../core/plot/svg';
import { CursorReadOut } from '../../controls/CursorReadOut';
import { ARROWS } from '../../controls/navigation-keys';
import { useSize } from '../widget-context';
import type { SliceState } from './use-slice';

type Pixel = [column: number, row: number];

/** The pixels that an arrow key moves the read-out by: one degree. With Shift it moves by one pixel. */
const KEY_STEP = SLICE_SIDE / 90;
/** Where there is this much room beside the picture, the read-out goes there and covers none of it. */
const READ_OUT_WIDTH = 180;
const inside = (index: number): number => clamp(Math.floor(index), 0, SLICE_SIDE - 1);

export function Slice({ slice, image, message, isStale }: SliceState): ReactElement {
  const [element, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(element);
  const [cursor, setCursor] = useState<Pixel>();
  const hasSize = size !== undefined;
  useEffect(() => {
    if (image && hasSize) canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [canvas, image, hasSize]);

  function handleKey(event: KeyboardEvent): void {
    const [arrow, step] = [ARROWS[event.key], event.shiftKey ? 1 : KEY_STEP];
    if (arrow) {
      const [column, row] = cursor ?? [0, 0];
      setCursor([inside(column + step * arrow[0]), inside(row + step * arrow[1])]);
    } else if (event.key === 'Home') setCursor([0, 0]);
    else return;
    event.preventDefault();
  }

  function handlePointer({ clientX, clientY, currentTarget }: PointerEvent): void {
    const { left, bottom, width } = currentTarget.getBoundingClientRect();
    setCursor([
      inside((SLICE_SIDE * (clientX - left)) / width),
      inside((SLICE_SIDE * (bottom - clientY)) / width),
    ]);
  }

  const { left, right, top, bottom } = SLICE_MARGINS;
  const room = size && { width: size.width - left - right, height: size.height - top - bottom };
  const side = room ? Math.max(Math.min(room.width, room.height), 1) : 1;
  const isOutside = room !== undefined && room.width - side >= READ_OUT_WIDTH;
  return (
    <div
      ref={element}
      className="plot brdf-plot"
      role="figure"
      aria-label="Image slice"
      aria-description="Arrow keys move the read-out, in finer steps with Shift."
      aria-busy={isStale}
      tabIndex={0}
      onKeyDown={handleKey}
      onBlur={() => setCursor(undefined)}
    >
      {message && <p className="viewport-message">{message}</p>}
      {slice && room && (
        <div
          className="image-slice"
          style={{
            left: Math.round(left + (room.width - side - (isOutside ? READ_OUT_WIDTH : 0)) / 2),
            top: Math.round(top + (room.height - side) / 2),
            width: side,
            height: side,
          }}
          onPointerMove={handlePointer}
          onPointerLeave={() => setCursor(undefined)}
        >
          <canvas ref={canvas} width={SLICE_SIDE} height={SLICE_SIDE} />
          {/* The markup holds only numbers and the app's own labels. */}
          <svg
            fill={SCREEN_INK.text}
            dangerouslySetInnerHTML={{ __html: sliceAxes(slice.view, side, SCREEN_INK).join('') }}
          />
          <div className="plot-overlay" aria-live="polite">
            {cursor && <PixelReadOut {...{ slice, cursor, isOutside }} />}
          </div>
        </div>
      )}
    </div>
  );
}

interface ReadOutProps {
  slice: ImageSlice;
  cursor: Pixel;
  isOutside: boolean;
}

function PixelReadOut({ slice, cursor: [column, row], isOutside }: ReadOutProps): ReactElement {
  const [thetaH, thetaD] = sliceAngles(slice, column, row);
  const value = sliceValue(slice, column, row);
  const [across, down] = [(column + 0.5) / SLICE_SIDE, 1 - (row + 0.5) / SLICE_SIDE];
  const perSteradian = (each: number): string => `${formatValue(each)} /sr`;
  const values: Record<string, string> = value
    ? {
        Red: perSteradian(value[0]),
        Green: perSteradian(value[1]),
        Blue: perSteradian(value[2]),
        Luminance: perSteradian(luminance(value)),
      }
    : { BRDF: 'Below the horizon' };
  return (
    <>
      <div className="pixel-cursor" style={{ left: `${100 * across}%`, top: `${100 * down}%` }} />
      <CursorReadOut
        {...{ across, down, isOutside }}
        rows={{ θh: `${formatValue(thetaH)}°`, θd: `${formatValue(thetaD)}°`, ...values }}
      />
    </>
  );
}
