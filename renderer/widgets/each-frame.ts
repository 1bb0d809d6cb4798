/** The longest time step, so that a stall does not make the animation jump. */
const MAX_FRAME_S = 0.25;

/** Calls `advance` on each frame with the seconds since the last. Returns a function that stops it. */
export function eachFrame(owner: Window, advance: (seconds: number) => void): () => void {
  let last = performance.now();
  const step = (): void => {
    const seconds = Math.min((performance.now() - last) / 1000, MAX_FRAME_S);
    last = performance.now();
    advance(seconds);
    frame = owner.requestAnimationFrame(step);
  };
  let frame = owner.requestAnimationFrame(step);
  return () => owner.cancelAnimationFrame(frame);
}
