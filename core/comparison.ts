import { vectorAt } from './geometry/vector';
import { luminances } from './monte-carlo/estimate';
import { luminance, type Rgb } from './optics/rgb';
import type { View } from './views';

export interface CompareSide {
  view: View;
  /** The path of its model; with none, the selected one. */
  model?: string;
}

export interface CompareOptions {
  sides: [CompareSide, CompareSide];
  mode: 'wipe' | 'flip' | 'difference';
  /** Where a wipe changes from the first picture to the second, from 0 to 1. */
  divide: number;
  showsSecond: boolean;
  /** The difference that gets the full colour, in percent of the second picture's highlights. */
  range: number;
}

export const DEFAULT_COMPARE: CompareOptions = {
  sides: [{ view: 'sphere-model' }, { view: 'sphere-reference' }],
  mode: 'wipe',
  divide: 0.5,
  showsSecond: false,
  range: 25,
};

/** Two pictures of linear RGBA, bottom row first, and how the first differs from the second. */
export interface Comparison {
  width: number;
  height: number;
  pictures: [Float32Array, Float32Array];
  /** The RMS of the difference, over the pixels where either has light, and that over the second's own RMS. */
  rms: number;
  relativeRms: number;
  /** The first's total luminance over the second's, less 1. Noise hardly touches it. */
  meanError: number;
  /** The luminance that a twentieth of the second's lit pixels exceed. */
  highlights: number;
}

export function colorAt(picture: Float32Array, pixel: number): Rgb {
  return vectorAt(picture.subarray(4 * pixel), 0);
}

export function compare(
  { width, height }: { width: number; height: number },
  first: Float32Array,
  second: Float32Array,
): Comparison {
  const lit: number[] = [];
  let [differences, squares, firstTotal, secondTotal] = [0, 0, 0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [a, b] = [colorAt(first, pixel), colorAt(second, pixel)];
    if (luminance(a) === 0 && luminance(b) === 0) continue;
    for (let c = 0; c < 3; c++) {
      differences += (a[c] - b[c]) ** 2;
      squares += b[c] ** 2;
    }
    firstTotal += luminance(a);
    secondTotal += luminance(b);
    lit.push(luminance(b));
  }
  const highlights =
    Float32Array.from(lit)
      .toSorted()
      .at(Math.floor(0.95 * lit.length)) ?? 0;
  const [rms, relativeRms] = [Math.sqrt(differences / (3 * lit.length)), Math.sqrt(differences / squares)];
  return {
    width,
    height,
    pictures: [first, second],
    rms,
    relativeRms,
    meanError: firstTotal / secondTotal - 1,
    highlights,
  };
}

/** What the comparison shows, in linear light: the first less the second, or each on its side. */
export function comparedLight(
  { width, pictures: [first, second] }: Comparison,
  { mode, divide, showsSecond }: CompareOptions,
): Float32Array {
  const border = width * (mode === 'wipe' ? divide : Number(!showsSecond));
  return first.map((value, at) => {
    if (at % 4 === 3) return 1;
    if (mode === 'difference') return value - second[at];
    return ((at >> 2) % width) + 0.5 < border ? value : second[at];
  });
}

/** The luminance that a twentieth of the lit pixels exceed. */
export function highlightsOf(linear: Float32Array): number {
  const lit = luminances(linear)
    .filter((value) => value > 0)
    .toSorted();
  return lit.at(Math.floor(0.95 * lit.length)) ?? 0;
}

/** Those of shaders/display/compare.frag.glsl. */
const [BRIGHTER, DARKER] = [
  [1, 0.45, 0.15],
  [0.2, 0.55, 1],
];

/** A linear difference as the widget shows it, with the full colour at a luminance of `fullScale`. */
export function differenceColors(difference: Float32Array, fullScale: number): Uint8Array {
  const values = luminances(difference);
  return Uint8Array.from(difference, (_, at) => {
    const share = values[at >> 2] / (fullScale || 1);
    return at % 4 === 3
      ? 255
      : Math.round(255 * Math.min(Math.abs(share), 1) * (share > 0 ? BRIGHTER : DARKER)[at % 4]);
  });
}
