/** libwebp and MozJPEG, in jSquash's WebAssembly builds. Each image gets a new instance, whose memory is then freed. */
import { readFile } from 'node:fs/promises';
import mozjpeg from '@jsquash/jpeg/codec/dec/mozjpeg_dec.js';
import libwebp from '@jsquash/webp/codec/dec/webp_dec.js';
import { InputError } from '../../../core/errors';
import { builtFile } from '../../services/paths';
import { ByteReader } from '../byte-reader';
import { checkSize } from './decoded';
import { decodeLdrJpeg, type LdrImage } from './ldr';

/** The packages' own declarations need the DOM's types. */
type Instantiate = (options: {
  wasmBinary: Uint8Array;
  printErr: (line: string) => void;
}) => Promise<{ decode(bytes: Uint8Array, ...options: boolean[]): Omit<LdrImage, 'maxValue'> | null }>;

const ANIMATED = 2;

export async function decodeLdrWebp(bytes: Uint8Array): Promise<LdrImage> {
  checkWebpHeader(bytes);
  const wasmBinary = await readFile(builtFile('webp.wasm'));
  const image = (await (libwebp as Instantiate)({ wasmBinary, printErr: () => undefined })).decode(bytes);
  if (!image) throw new InputError('it is cut short or damaged inside its pixels');
  return { width: image.width, height: image.height, data: image.data, maxValue: 255 };
}

/** Reads the size from the first chunk, so that no memory is taken for an image over the limit (RFC 9649). */
function checkWebpHeader(bytes: Uint8Array): void {
  const reader = new ByteReader(bytes, true, 12);
  const kind = reader.text(4);
  const chunk = Buffer.from(reader.take(14).subarray(4));
  if (kind === 'VP8X' && chunk[0] & ANIMATED) throw new InputError('it is animated; save one frame of it');
  if (kind === 'VP8X') checkSize(chunk.readUIntLE(4, 3) + 1, chunk.readUIntLE(7, 3) + 1);
  else if (kind === 'VP8L')
    checkSize((chunk.readUInt32LE(1) & 0x3fff) + 1, ((chunk.readUInt32LE(1) >> 14) & 0x3fff) + 1);
  else checkSize(chunk.readUInt16LE(6) & 0x3fff, chunk.readUInt16LE(8) & 0x3fff);
}

/**
 * MozJPEG is several times as fast as `decodeLdrJpeg`, but rounds differently, and `merge` has digests of the latter's
 * pixels. So only maps use it. What it complains of, such as CMYK or damage, is left to the other to read or refuse.
 */
export async function decodeLargeJpeg(bytes: Uint8Array): Promise<LdrImage> {
  checkJpegHeader(bytes);
  const complaints: string[] = [];
  const wasmBinary = await readFile(builtFile('jpeg.wasm'));
  const decoder = await (mozjpeg as Instantiate)({ wasmBinary, printErr: (line) => complaints.push(line) });
  try {
    const image = decoder.decode(bytes, false);
    if (image && complaints.length === 0)
      return { width: image.width, height: image.height, data: image.data, maxValue: 255 };
  } catch {
    // libjpeg's way to refuse a file is to exit, which Emscripten throws.
  }
  return decodeLdrJpeg(bytes);
}

/** Skips the segments before the frame header, which has the size (ITU-T T.81, B.2.2). */
function checkJpegHeader(bytes: Uint8Array): void {
  const reader = new ByteReader(bytes, false, 2);
  while (reader.read('u8') === 0xff) {
    let marker = reader.read('u8');
    while (marker === 0xff) marker = reader.read('u8');
    const segment = Buffer.from(reader.take(Math.max(reader.read('u16') - 2, 0)));
    if (marker >= 0xc0 && marker <= 0xc2) return checkSize(segment.readUInt16BE(3), segment.readUInt16BE(1));
  }
}
