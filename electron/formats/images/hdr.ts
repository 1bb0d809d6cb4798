/** Radiance RGBE images (Ward 1991). The loader of three.js is not used, as it pads a truncated file with black. */
import { InputError } from '../../../core/errors';
import { ByteReader } from '../byte-reader';
import { checkSize, type Decoded } from './decoded';

const NEWLINE = 10;
/** In run-length encoding, a code above this starts a run of one byte; any other counts literal bytes. */
const RUN = 128;

export function decodeHdr(bytes: Uint8Array): Decoded {
  const reader = new ByteReader(bytes, false);
  let size: RegExpExecArray | null = null;
  while (!size) {
    const line = reader.textUntil(NEWLINE).trim();
    if (/^FORMAT=.*xyze/.test(line)) throw new InputError('its colours are XYZ; save it as RGB');
    size = /^([-+][XY])\s+(\d+)\s+([-+][XY])\s+(\d+)$/.exec(line);
  }
  if (size[3] !== '+X')
    throw new InputError('it is stored turned or mirrored; save it again with rows from left to right');
  const [height, width] = [Number(size[2]), Number(size[4])];
  checkSize(width, height);

  reader.part = 'pixels';
  reader.require((8 * width * height) / RUN);
  const rgbe = new Uint8Array(4 * width * height);
  for (let y = 0; y < height; y++) readRow(reader, rgbe.subarray(4 * width * y, 4 * width * (y + 1)));
  const scales = Float32Array.from({ length: 256 }, (_, exponent) =>
    exponent > 0 ? 2 ** (exponent - 136) : 0,
  );
  return {
    width,
    height,
    isTopFirst: size[1] === '-Y',
    at: (pixel, c) => rgbe[4 * pixel + c] * scales[rgbe[4 * pixel + 3]],
  };
}

function readRow(reader: ByteReader, row: Uint8Array): void {
  const start = reader.take(4);
  if (start[0] !== 2 || start[1] !== 2 || 4 * (256 * start[2] + start[3]) !== row.length) {
    row.set(start);
    row.set(reader.take(row.length - 4), 4);
    return;
  }
  for (let channel = 0; channel < 4; channel++) {
    for (let at = channel; at < row.length;) {
      const code = reader.read('u8');
      const [count, values] = code > RUN ? [code - RUN, reader.take(1)] : [code, reader.take(code)];
      if (count === 0 || at + 4 * (count - 1) >= row.length)
        throw new InputError('it is damaged inside its pixels');
      for (let k = 0; k < count; k++, at += 4) row[at] = values[k % values.length];
    }
  }
}
