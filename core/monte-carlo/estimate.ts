/** An image whose variance can be estimated, because it is the mean of two independent half buffers. */
import { LUMINANCE } from '../optics/rgb';

export interface ImageEstimate {
  width: number;
  height: number;
  /** The image as linear RGBA, bottom row first. */
  linear: Float32Array;
  /** The luminance of half buffers A and B. They are equal in a noise-free image, and absent with only one sample. */
  halves?: [Float32Array, Float32Array];
  /** The samples per pixel of both halves together. If the count is odd, A has the extra sample. */
  samples: number;
}

export function luminances(linear: Float32Array): Float32Array {
  const [red, green, blue] = LUMINANCE;
  const values = new Float32Array(linear.length / 4);
  for (let pixel = 0, at = 0; pixel < values.length; pixel++, at += 4)
    values[pixel] = red * linear[at] + green * linear[at + 1] + blue * linear[at + 2];
  return values;
}

export function noiseFree(
  { width, height }: Pick<ImageEstimate, 'width' | 'height'>,
  linear: Float32Array,
): ImageEstimate {
  const values = luminances(linear);
  return { width, height, linear, halves: [values, values], samples: 2 };
}

/** The weight of half A in the image. A pixel's variance is estimated as (A − B)² times the product of both weights. */
export function weightOfA({ samples }: Pick<ImageEstimate, 'samples'>): number {
  return Math.ceil(samples / 2) / samples;
}

/** The relative RMS noise, √(Σ Var(Y) / ΣY²) for the luminance Y. It is 0 for a black image. */
export function noiseOf(estimate: ImageEstimate): number | undefined {
  if (!estimate.halves) return undefined;
  const [[a, b], weight] = [estimate.halves, weightOfA(estimate)];
  let [differences, squares] = [0, 0];
  for (let pixel = 0; pixel < a.length; pixel++) {
    differences += (a[pixel] - b[pixel]) ** 2;
    squares += (weight * a[pixel] + (1 - weight) * b[pixel]) ** 2;
  }
  return squares === 0 ? 0 : Math.sqrt((weight * (1 - weight) * differences) / squares);
}

/** Interpolates linearly from `mean` to `added`, without changing either. */
export function lerpArrays(
  mean: Float32Array | undefined,
  added: Float32Array,
  fraction: number,
): Float32Array {
  if (!mean) return added;
  const result = new Float32Array(mean.length);
  for (let at = 0; at < result.length; at++) result[at] = mean[at] + fraction * (added[at] - mean[at]);
  return result;
}
