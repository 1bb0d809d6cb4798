/**
 * The .binary files of the MERL BRDF database (Matusik et al. 2003): three little-endian int32 for the table's size,
 * and then a plane of doubles for each of red, green and blue.
 */
import { type BrdfTable, missingSamples } from '../../core/brdf/measured';
import { InputError } from '../../core/errors';
import { MAX_BRDF_SAMPLES, requireAtMost } from '../../core/limits';
import { formatCount } from '../../core/numbers';
import { CHANNEL_NAMES, CHANNELS } from '../../core/optics/rgb';
import { textHead } from './text';

const HEADER_BYTES = 12;
/** The factors that take a stored value to 1/sr, from MERL's own reader. */
const CHANNEL_SCALES = [1 / 1500, 1.15 / 1500, 1.66 / 1500];
const DATABASE_SIZE = '90×90×180';
/** No table has this many cells along an axis, so a larger number is the start of some other kind of file. */
const MAX_SIDE = 65_535;

const merlBytes = (samples: number): number => HEADER_BYTES + 3 * 8 * samples;
const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);
const product = (size: number[]): number => size[0] * size[1] * size[2];

function sizeOf(bytes: Uint8Array, isLittleEndian = true): BrdfTable['size'] | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const sideAt = (axis: number): number => viewOf(bytes).getInt32(4 * axis, isLittleEndian);
  const size: BrdfTable['size'] = [sideAt(0), sideAt(1), sideAt(2)];
  return size.every((side) => side > 0 && side <= MAX_SIDE) ? size : undefined;
}

/** The format has no signature, so the header must be the database's or match the file's length. */
export function looksLikeMerl(bytes: Uint8Array, fileSize: number): boolean {
  const size = sizeOf(bytes);
  return size !== undefined && (size.join('×') === DATABASE_SIZE || merlBytes(product(size)) === fileSize);
}

function whyNoHeader(bytes: Uint8Array): string {
  if (bytes.length < HEADER_BYTES) return `it is cut short within its header of ${HEADER_BYTES} bytes`;
  if (sizeOf(bytes, false)) return 'it is big-endian, and a MERL BRDF must be little-endian';
  const found = textHead(bytes) === undefined ? 'it does not start with' : 'it holds text in place of';
  return `it is no MERL BRDF: ${found} a table's size, such as ${DATABASE_SIZE}`;
}

function checkLength({ length }: Uint8Array, size: BrdfTable['size']): void {
  const needed = merlBytes(product(size));
  if (length === needed) return;
  const hasFloats = 2 * (length - HEADER_BYTES) === needed - HEADER_BYTES;
  const fault =
    length > needed ? 'too long' : `cut short${hasFloats ? ', or holds floats and not doubles' : ''}`;
  const [has, needs] = [length, needed].map(formatCount);
  throw new InputError(
    `it is ${fault}: it has ${has} bytes, and a MERL BRDF of ${size.join('×')} samples has ${needs}`,
  );
}

export function readMerl(bytes: Uint8Array): BrdfTable {
  const size = sizeOf(bytes);
  if (!size) throw new InputError(whyNoHeader(bytes));
  checkLength(bytes, size);
  const count = product(size);
  requireAtMost(count, MAX_BRDF_SAMPLES, 'samples');

  const [view, values] = [viewOf(bytes), new Float32Array(4 * count)];
  for (const c of CHANNELS) {
    for (let k = 0; k < count; k++) {
      const stored = view.getFloat64(HEADER_BYTES + 8 * (c * count + k), true);
      values[4 * k + c] = stored * CHANNEL_SCALES[c];
      if (Number.isFinite(values[4 * k + c])) continue;
      const cell = [Math.floor(k / (size[1] * size[2])), Math.floor(k / size[2]) % size[1], k % size[2]];
      throw new InputError(
        `its ${CHANNEL_NAMES[c]} sample at the index (${cell.join(', ')}) is ${stored}; a sample must be a finite float, and negative if it is missing`,
      );
    }
  }
  if (missingSamples({ size, values }) === count)
    throw new InputError('all its samples are negative, which marks them as missing');
  return { size, values };
}
