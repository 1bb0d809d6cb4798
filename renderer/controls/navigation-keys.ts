/** The keyboard and wheel navigation that all views share. */
export const ARROWS: Partial<Record<string, [x: number, y: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
export const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 0.9, '=': 0.9, '-': 1 / 0.9 };

/** The pixels per unit of each `deltaMode` of a wheel event: pixels, lines and pages. */
const WHEEL_PIXELS = [1, 30, 600];

/** The zoom factor of a wheel event; above 1 zooms out. With Shift held, some systems report the wheel as deltaX. */
export function wheelZoom({
  deltaX,
  deltaY,
  deltaMode,
  shiftKey,
}: Pick<WheelEvent, 'deltaX' | 'deltaY' | 'deltaMode' | 'shiftKey'>): number {
  return Math.exp(0.001 * (deltaY || (shiftKey ? deltaX : 0)) * WHEEL_PIXELS[deltaMode]);
}
