/** Reads images as linear RGB, with the bottom row first. */
import { InputError, messageOf } from '../../../core/errors';
import { boxDownsample, type Image, MAX_IMAGE_SIDE } from '../../../core/lighting/image';
import { countOf } from '../../../core/numbers';
import { srgbToLinear } from '../../../core/optics/rgb';
import type { ContentOf } from '../content';
import { checkSize, type Decoded } from './decoded';
import { decodeExr } from './exr';
import { decodeHdr } from './hdr';
import { decodeLdrJpeg, decodeLdrPng, type LdrImage } from './ldr';

export type ImageFormat = keyof typeof DECODERS;

/** Decodes sRGB and composites over white, so that a projected texture passes light where it is transparent. */
function fromSrgb({ width, height, data, maxValue }: LdrImage): Decoded {
  const channels = data.length / (width * height);
  const linear = Float32Array.from({ length: maxValue + 1 }, (_, level) => srgbToLinear(level / maxValue));
  const at = (pixel: number, c: number): number => {
    const alpha = channels % 2 === 0 ? data[channels * (pixel + 1) - 1] / maxValue : 1;
    return 1 - alpha + alpha * linear[data[channels * pixel + (channels < 3 ? 0 : c)]];
  };
  return { width, height, isTopFirst: true, at };
}

const DECODERS = {
  png: (bytes: Uint8Array) => fromSrgb(decodeLdrPng(bytes)),
  jpeg: (bytes: Uint8Array) => fromSrgb(decodeLdrJpeg(bytes)),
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
  const pixels = boxDownsample(
    { width, height },
    valueAt,
    Math.ceil(shrink * width),
    Math.ceil(shrink * height),
  );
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
