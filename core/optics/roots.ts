const MAX_ITERATIONS = 40;

type Sample = [x: number, value: number];

/** Where `f` is within `tolerance` of 0, between two samples of opposite sign, by the Illinois method. */
export function findRoot(
  f: (x: number) => number,
  [a, fa]: Sample,
  [b, fb]: Sample,
  tolerance: number,
): number {
  for (let step = 0; step < MAX_ITERATIONS && Math.abs(fb) > tolerance; step++) {
    const next = (a * fb - b * fa) / (fb - fa);
    const value = f(next);
    [a, fa, b, fb] = value * fb < 0 ? [b, fb, next, value] : [a, fa / 2, next, value];
  }
  return b;
}
