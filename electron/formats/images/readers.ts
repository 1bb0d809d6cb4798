/** Pictures, as linear RGB with the bottom row first. */
import { convertIndexedToRgb, decode as decodePng } from 'fast-png';
import { decode as decodeJpeg } from 'jpeg-js';
import { InputError, messageOf } from '../../../core/errors';
import { type Image, MAX_IMAGE_SIDE, resampled } from '../../../core/lighting/image';
import { countOf } from '../../../core/numbers';
import { srgbToLinear } from '../../../core/optics/rgb';
import { ByteReader } from '../byte-reader';
import type { ContentOf } from '../content';
import { checkSize, type Decoded, MAX_MEGAPIXELS } from './decoded';
import { decodeExr } from './exr';
import { decodeHdr } from './hdr';

export type ImageFormat = keyof typeof DECODERS;

/** One or two channels are grey. Where a picture is transparent, light passes. */
function fromSrgb(width: number, height: number, data: ArrayLike<number>, largest: number): Decoded {
  const channels = data.length / (width * height);
  const linear = Float32Array.from({ length: largest + 1 }, (_, level) => srgbToLinear(level / largest));
  const at = (pixel: number, c: number): number => {
    const alpha = channels % 2 === 0 ? data[channels * (pixel + 1) - 1] / largest : 1;
    return 1 - alpha + alpha * linear[data[channels * pixel + (channels < 3 ? 0 : c)]];
  };
  return { width, height, isTopFirst: true, at };
}

const DECODERS = {
  png(bytes: Uint8Array): Decoded {
    const header = new ByteReader(bytes, false, 16);
    checkSize(header.read('u32'), header.read('u32'));
    const png = decodePng(bytes, { checkCrc: true });
    const { width, height, depth, data } = png;
    if (png.palette) return fromSrgb(width, height, convertIndexedToRgb(png), 255);
    if (depth >= 8) return fromSrgb(width, height, data, 2 ** depth - 1);
    // Narrower greys are packed into bytes, row by row.
    const level = (x: number, y: number): number =>
      (data[y * Math.ceil((width * depth) / 8) + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) % 8))) %
      2 ** depth;
    return fromSrgb(
      width,
      height,
      Uint8Array.from({ length: width * height }, (_, pixel) =>
        level(pixel % width, Math.floor(pixel / width)),
      ),
      2 ** depth - 1,
    );
  },
  jpeg(bytes: Uint8Array): Decoded {
    const { width, height, data } = decodeJpeg(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      tolerantDecoding: false,
      maxResolutionInMP: MAX_MEGAPIXELS,
      maxMemoryUsageInMB: 3000,
    });
    return fromSrgb(width, height, data, 255);
  },
  hdr: decodeHdr,
  exr: decodeExr,
};

export function readImage(bytes: Uint8Array, format: ImageFormat): ContentOf<'image'> {
  let decoded: Decoded;
  try {
    decoded = DECODERS[format](bytes);
    checkSize(decoded.width, decoded.height);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(
          `it is cut short or damaged: ${messageOf(error)
            .replace(/^THREE\.\w+: /, '')
            .slice(0, 120)}`,
        );
  }
  const { width, height, isTopFirst } = decoded;
  let unusable = 0;
  const valueAt = (x: number, y: number, channel: number): number => {
    const value = decoded.at((isTopFirst ? height - 1 - y : y) * width + x, channel);
    // Lossy compression leaves harmless values just below 0.
    if (!(value > -0.01 && value < Infinity)) unusable++;
    return value > 0 && value < Infinity ? value : 0;
  };
  const shrink = Math.min(MAX_IMAGE_SIDE / Math.max(width, height), 1);
  const pixels = resampled({ width, height }, valueAt, Math.ceil(shrink * width), Math.ceil(shrink * height));
  const image: Image = {
    ...pixels,
    isRadiance: format === 'hdr' || format === 'exr',
    original: { width, height },
  };
  return {
    kind: 'image',
    image,
    warnings:
      unusable > 0 ? [`${countOf(unusable, 'value')} that are negative or not finite count as 0`] : [],
  };
}
