/** Houdini's .sc container: a magic number, metadata, Blosc frames, an index, and the magic number reversed. */
import Blosc from 'numcodecs/blosc';
import { InputError } from '../../../core/errors';
import { largerThan, MAX_FILE_BYTES } from '../../../core/limits';
import { ByteReader } from '../byte-reader';

/** The trailer holds the index's length and the closing magic number. */
const TRAILER_BYTES = 12;
const FRAME_HEADER_BYTES = 16;

export async function unpackSc(bytes: Uint8Array): Promise<Uint8Array> {
  const damaged = new InputError('its Blosc data is cut short or damaged');
  const trailer = new ByteReader(bytes, false, Math.max(bytes.length - TRAILER_BYTES, 0));
  const indexBytes = trailer.read('i64');
  if (trailer.text(4) !== '1fcs' || indexBytes < 0) throw damaged;

  const reader = new ByteReader(
    bytes.subarray(0, Math.max(bytes.length - TRAILER_BYTES - indexBytes, 0)),
    false,
    4,
  );
  reader.take(reader.read('i64'));
  reader.part = 'Blosc data';
  const codec = Blosc.fromConfig({ id: 'blosc' });
  const parts: Uint8Array[] = [];
  for (let total = 0; reader.remaining > 0;) {
    const header = new ByteReader(bytes, true, reader.position + 4);
    const [size, , packedSize] = [header.read('u32'), header.read('u32'), header.read('u32')];
    if ((total += size) > MAX_FILE_BYTES) throw new InputError(`unpacked, ${largerThan(MAX_FILE_BYTES)}`);
    if (packedSize < FRAME_HEADER_BYTES) throw damaged;
    const part = await Promise.resolve(codec.decode(reader.take(packedSize))).catch(() => undefined);
    if (part?.length !== size) throw damaged;
    parts.push(part);
  }
  return Buffer.concat(parts);
}
