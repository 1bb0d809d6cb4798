/** The keys and the wheel work alike in every view. */
export const ARROWS: Partial<Record<string, [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
export const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 0.9, '=': 0.9, '-': 1 / 0.9 };

/** A wheel reports pixels, lines or pages. */
const WHEEL_PIXELS = [1, 30, 600];

/** Above 1 is outwards. With Shift held, some systems turn the wheel sideways. */
export function wheelZoom({
  deltaX,
  deltaY,
  deltaMode,
  shiftKey,
}: Pick<WheelEvent, 'deltaX' | 'deltaY' | 'deltaMode' | 'shiftKey'>): number {
  return Math.exp(0.001 * (deltaY || (shiftKey ? deltaX : 0)) * WHEEL_PIXELS[deltaMode]);
}
