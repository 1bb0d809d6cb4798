import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { InputError } from '../../../core/errors';
import { ByteReader } from '../byte-reader';
import { checkSize, type Decoded } from './decoded';

const [TILED, DEEP, MULTIPART] = [0x200, 0x800, 0x1000];

export function decodeExr(bytes: Uint8Array): Decoded {
  checkStructure(bytes);
  const {
    width = 0,
    height = 0,
    data,
  } = new EXRLoader().setDataType(FloatType).parse(new Uint8Array(bytes).buffer);
  if (!data) throw new InputError('it has no pixels');
  const channels = data.length / (width * height);
  return {
    width,
    height,
    isTopFirst: false,
    at: (pixel, c) => data[channels * pixel + (channels < 3 ? 0 : c)],
  };
}

/** Checks the file first, since EXRLoader hangs on a truncated header. See OpenEXR's "File Layout". */
function checkStructure(bytes: Uint8Array): void {
  const reader = new ByteReader(bytes, true, 4);
  const flags = reader.read('u32');
  if (flags & DEEP) throw new InputError('it is a deep EXR; save it as a flat image');
  for (let parts = 0; (parts === 0 || flags & MULTIPART) && checkHeader(reader);) parts++;

  reader.part = 'pixels';
  let [first, last] = [Infinity, 0];
  while (reader.position < first) {
    const offset = reader.read('i64');
    [first, last] = [Math.min(first, offset), Math.max(last, offset)];
  }
  // A writer that was interrupted leaves offsets of 0.
  if (first < reader.position) reader.require(Infinity);
  reader.take(last - reader.position + (flags & MULTIPART ? 4 : 0) + (flags & TILED ? 16 : 4));
  reader.require(reader.read('u32'));
}

/** Checks one part's header, and returns whether it had any attributes. */
function checkHeader(reader: ByteReader): boolean {
  let count = 0;
  for (let name = reader.textUntil(0); name !== ''; name = reader.textUntil(0), count++) {
    reader.textUntil(0);
    const value = new ByteReader(reader.take(reader.read('u32')), true);
    if (name === 'channels' && !/(^|[^ -~])[RY]\0/.test(value.text(value.remaining)))
      throw new InputError('it has no plain R, G and B channels; save one layer by itself');
    if (name !== 'dataWindow') continue;
    const [left, top, right, bottom] = [0, 1, 2, 3].map(() => value.read('i32'));
    checkSize(right - left + 1, bottom - top + 1);
  }
  return count > 0;
}
