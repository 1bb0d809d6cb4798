import { LUMINANCE } from '../optics/rgb';

/** Larger images are downsampled to this size when read. Every WebGL2 implementation supports it. */
export const MAX_IMAGE_SIDE = 2048;

/** Linear RGBA, bottom row first. */
export interface Pixels {
  width: number;
  height: number;
  rgba: Float32Array;
}

export interface Image extends Pixels {
  /** Whether the file has an HDR format. */
  isRadiance: boolean;
  original: { width: number; height: number };
}

/** Downsamples with a box filter, so that a small sun keeps its energy. It cannot upsample. */
export function boxDownsample(
  from: Omit<Pixels, 'rgba'>,
  valueAt: (x: number, y: number, channel: number) => number,
  width: number,
  height: number,
): Pixels {
  const rgba = new Float32Array(4 * width * height);
  for (let y = 0; y < from.height; y++) {
    const row = width * Math.floor((y * height) / from.height);
    for (let x = 0; x < from.width; x++) {
      const at = 4 * (row + Math.floor((x * width) / from.width));
      for (let c = 0; c < 3; c++) rgba[at + c] += valueAt(x, y, c);
      rgba[at + 3]++;
    }
  }
  for (let at = 0; at < rgba.length; at++) rgba[at] /= rgba[at | 3];
  return { width, height, rgba };
}

/** Downsamples an image, after clamping each pixel's luminance to `cap`. */
export function downsample(from: Pixels, width: number, height: number, cap = Infinity): Pixels {
  const valueAt = (x: number, y: number, c: number): number => {
    const pixel = y * from.width + x;
    const luminance = luminanceAt(from, pixel);
    return from.rgba[4 * pixel + c] * (luminance > cap ? cap / luminance : 1);
  };
  return boxDownsample(from, valueAt, width, height);
}

export function luminanceAt({ rgba }: Pixels, pixel: number): number {
  return (
    LUMINANCE[0] * rgba[4 * pixel] + LUMINANCE[1] * rgba[4 * pixel + 1] + LUMINANCE[2] * rgba[4 * pixel + 2]
  );
}

function generated(side: number, isRadiance: boolean, valueAt: (x: number, y: number) => number): Image {
  const size = { width: side, height: side };
  return { ...boxDownsample(size, valueAt, side, side), isRadiance, original: size };
}

export const WHITE_ENVIRONMENT = generated(1, true, () => 1);

export function checker(): Image {
  return generated(512, false, (x, y) => ((x >> 6) + (y >> 6)) % 2);
}
