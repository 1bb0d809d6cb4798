/** The Henyey-Greenstein phase function between cones of directions about the normal. */
import { type Matrix, matrix } from './matrix';

/**
 * The share of the light scattered from each stream that goes on into a stream of the same hemisphere, and back into
 * one of the other. `streams` is a quadrature rule on (0, 1], in ascending order.
 *
 * The peak that the streams cannot resolve goes to a stream and its two neighbours, in the shares that keep energy
 * and the mean cosine exact (after Morel 1985). Delta-M, which truncates the Legendre series, rings at wide angles:
 * with these streams it is out by 17% in a dark medium of g = 0.9.
 */
export function redistribution(
  g: number,
  streams: readonly { cosine: number; weight: number }[],
): { onward: Matrix; back: Matrix } {
  const n = streams.length;
  const all = [...streams.map(({ cosine, weight }) => ({ cosine: -cosine, weight })).reverse(), ...streams];
  const forward = Math.abs(g);
  const exchange = all.map((a) =>
    all.map((b) => (a === b ? 0 : a.weight * b.weight * meanOverAzimuth(forward, a.cosine, b.cosine))),
  );
  let missing = 0;
  const between = all.slice(0, -1).map(({ cosine, weight }, i) => {
    const drift = exchange[i].reduce((sum, share, j) => sum + share * (all[j].cosine - cosine), 0);
    missing += (forward - 1) * cosine * weight - drift;
    return missing / (all[i + 1].cosine - cosine);
  });
  for (const [i, share] of between.entries()) exchange[i + 1][i] = exchange[i][i + 1] += share;
  for (const [i, row] of exchange.entries())
    row[i] = row.reduce((rest, share) => rest - share, all[i].weight);

  const same = matrix(n, (i, j) => exchange[n + i][n + j] / streams[j].weight);
  const opposite = matrix(n, (i, j) => exchange[n - 1 - i][n + j] / streams[j].weight);
  return g < 0 ? { onward: opposite, back: same } : { onward: same, back: opposite };
}

/** The density of scattering from cosine `from` to cosine `to`, for g ≥ 0. */
function meanOverAzimuth(g: number, from: number, to: number): number {
  const a = 1 + g * g - 2 * g * from * to;
  const b = 2 * g * Math.sqrt(Math.max(0, (1 - from * from) * (1 - to * to)));
  return ((1 - g * g) * ellipticE((2 * b) / (a + b))) / (Math.PI * (a - b) * Math.sqrt(a + b));
}

/** The complete elliptic integral of the second kind, by the arithmetic-geometric mean. */
function ellipticE(m: number): number {
  let [a, b, sum] = [1, Math.sqrt(1 - m), 1 - m / 2];
  for (let power = 1; a - b > 1e-12; power *= 2) {
    sum -= power * ((a - b) / 2) ** 2;
    [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  }
  return (Math.PI * sum) / (2 * a);
}
