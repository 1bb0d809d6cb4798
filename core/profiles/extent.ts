import { CHANNELS } from '../optics/rgb';
import type { Medium } from '../transport/medium';

/** Rounds up to 1, 2 or 5 times a power of ten. */
export function niceCeil(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number((decade * ([1, 2, 5].find((step) => step * decade >= value) ?? 10)).toPrecision(1));
}

/** A rounded radius in mm within which nearly all of the light leaves the medium. */
export function suggestedRadius({ layers }: Medium): number {
  const extents = CHANNELS.flatMap((c) =>
    layers.map(({ sigmaA, sigmaS, g, thickness }) => {
      const reduced = sigmaA[c] + sigmaS[c] * (1 - g);
      return Math.min(3 / Math.sqrt(3 * sigmaA[c] * reduced), 30 / reduced, 5 * (thickness ?? Infinity));
    }),
  );
  const finite = extents.filter((extent) => extent > 0 && extent < Infinity);
  return finite.length > 0 ? niceCeil(Math.max(...finite)) : 10;
}
