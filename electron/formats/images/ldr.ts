/** PNG and JPEG as they are stored, before any gamma is undone. */
import { convertIndexedToRgb, decode as decodePng } from 'fast-png';
import { decode as decodeJpeg } from 'jpeg-js';
import { InputError } from '../../../core/errors';
import { ByteReader } from '../byte-reader';
import { checkSize, MAX_MEGAPIXELS } from './decoded';

const INDEXED = 3;

/** An integer image, top row first. One or two channels mean grey, and with two or four the last is alpha. */
export interface LdrImage {
  width: number;
  height: number;
  data: ArrayLike<number>;
  maxValue: number;
}

export function decodeLdrPng(bytes: Uint8Array): LdrImage {
  const header = new ByteReader(bytes, false, 16);
  checkSize(header.read('u32'), header.read('u32'));
  const [bits, colorType, , , interlace] = header.take(5);
  if (interlace > 0 && bits < 8)
    throw new InputError(`it is interlaced with ${bits} bits a pixel; save it without interlacing`);
  const png = decodePng(bytes, { checkCrc: true });
  const { width, height, depth, data } = png;
  if (colorType === INDEXED) return { width, height, data: convertIndexedToRgb(png), maxValue: 255 };
  if (depth >= 8) return { width, height, data, maxValue: 2 ** depth - 1 };
  // Narrower greys are packed into bytes, row by row.
  const level = (x: number, y: number): number =>
    (data[y * Math.ceil((width * depth) / 8) + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) % 8))) %
    2 ** depth;
  return {
    width,
    height,
    data: Uint8Array.from({ length: width * height }, (_, pixel) =>
      level(pixel % width, Math.floor(pixel / width)),
    ),
    maxValue: 2 ** depth - 1,
  };
}

export function decodeLdrJpeg(bytes: Uint8Array): LdrImage {
  const options = {
    useTArray: true as const,
    formatAsRGBA: false,
    tolerantDecoding: false,
    maxResolutionInMP: MAX_MEGAPIXELS,
    maxMemoryUsageInMB: 3000,
  };
  return { ...decodeJpeg(bytes, options), maxValue: 255 };
}
