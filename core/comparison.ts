import { vectorAt } from './geometry/vector';
import { BRIGHTER, DARKER } from './gpu-layout/display';
import { type ImageEstimate, luminances } from './monte-carlo/estimate';
import type { ImageError } from './monte-carlo/image-error';
import { clamp } from './numbers';
import type { Rgb } from './optics/rgb';
import type { CompareOptions } from './session/compare';

/** One picture's error against the second picture of a comparison. */
export interface Score {
  /** Undefined until both pictures have been rendered at full size. */
  error?: ImageError;
  /** The time of one frame, once that has been measured. */
  frameMs?: number;
  warnings: string[];
}

/** Two pictures, and how the first differs from the second. Their sizes differ while one is a preview. */
export interface Comparison {
  pictures: [ImageEstimate, ImageEstimate];
  error?: ImageError;
  /** The highlight luminance of the second picture; see `highlightsOf`. */
  highlights: number;
  noise?: number;
  secondsLeft?: number;
  /** Whether the first error figures are known, so that the ranking of the other models may start. */
  isRanking: boolean;
  /** The score of each ranked picture, by its key in `JobPair`. */
  ranking: Partial<Record<string, Score>>;
}

/** The pixel at `uv`, which runs from 0 to 1 from the picture's lower left corner. */
export function pixelAt(
  { width, height, linear }: ImageEstimate,
  uv: number[],
): { x: number; y: number; color: Rgb } {
  const [x, y] = [width, height].map((side, axis) => clamp(Math.floor(side * uv[axis]), 0, side - 1));
  return { x, y, color: vectorAt(linear.subarray(4 * (y * width + x)), 0) };
}

/** The displayed comparison as linear radiance: the first picture minus the second, or each on its own side. */
export function comparedRadiance(
  { pictures: [{ width, linear: first }, { linear: second }] }: Comparison,
  { mode, divide, showsSecond }: CompareOptions,
): Float32Array {
  const border = width * (mode === 'wipe' ? divide : Number(!showsSecond));
  return first.map((value, at) => {
    if (at % 4 === 3) return 1;
    if (mode === 'difference') return value - second[at];
    return ((at >> 2) % width) + 0.5 < border ? value : second[at];
  });
}

/** The 95th percentile of the luminance of the pixels that are not black. */
export function highlightsOf(linear: Float32Array): number {
  const lit = luminances(linear)
    .filter((value) => value > 0)
    .toSorted();
  return lit.at(Math.floor(0.95 * lit.length)) ?? 0;
}

/** A linear difference as the widget shows it, with the full colour at a luminance of `fullScale`. */
export function differenceColors(difference: Float32Array, fullScale: number): Uint8Array {
  const values = luminances(difference);
  return Uint8Array.from(difference, (_, at) => {
    const fraction = values[at >> 2] / (fullScale || 1);
    return at % 4 === 3
      ? 255
      : Math.round(255 * Math.min(Math.abs(fraction), 1) * (fraction > 0 ? BRIGHTER : DARKER)[at % 4]);
  });
}
