/**
 * The layout of a cache file: a value's typed arrays in order, the rest of it as MessagePack, that part's length,
 * and a SHA-256 of all these. The arrays go straight between memory and the disk, so a large mesh is never copied.
 */
import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';
import { bytesOf } from './files';

const ARRAY_TYPES = [Uint8Array, Float32Array, Float64Array, Uint32Array, Int32Array];
const [LENGTH_BYTES, CHECKSUM_BYTES] = [4, 32];
/** Data is hashed in chunks of this size, so as not to block the event loop. */
const CHUNK_BYTES = 2 ** 21;

/** Each `type` is an index into ARRAY_TYPES. In `value`, each typed array is replaced by its index in `arrays`. */
interface Trailer {
  arrays: { type: number; byteLength: number }[];
  value: Uint8Array;
}

function typeOf(value: unknown): number {
  return ARRAY_TYPES.findIndex((Type) => value instanceof Type);
}

function* chunksOf(array: ArrayBufferView): Generator<Uint8Array> {
  const bytes = bytesOf(array);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** A MessagePack codec that stores typed arrays as indices into `arrays`. Encoding appends each new array there. */
function codecFor(arrays: ArrayBufferView[]): ExtensionCodec {
  const numbers = new Map<unknown, number>();
  const codec = new ExtensionCodec();
  codec.register({
    type: 0,
    encode(value) {
      if (typeOf(value) < 0) return null;
      if (!numbers.has(value)) numbers.set(value, arrays.push(value as ArrayBufferView) - 1);
      return Buffer.from(String(numbers.get(value)));
    },
    decode: (digits) => arrays[Number(Buffer.from(digits).toString())],
  });
  return codec;
}

/** The value must not change until `chunks` has been read to its end. */
export function encodeCacheFile(value: unknown): { size: number; chunks: Iterable<Uint8Array> } {
  const arrays: ArrayBufferView[] = [];
  // Numbers are encoded as floats, because −0 would lose its sign as an integer.
  const options = { extensionCodec: codecFor(arrays), ignoreUndefined: true, forceIntegerToFloat: true };
  const rest = encode(value, options);
  const trailer = encode({
    arrays: arrays.map((array) => ({ type: typeOf(array), byteLength: array.byteLength })),
    value: rest,
  } satisfies Trailer);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(trailer.length);
  const parts = [...arrays, trailer, length];

  function* chunks(): Generator<Uint8Array> {
    const hash = createHash('sha256');
    for (const chunk of parts.flatMap((part) => [...chunksOf(part)])) {
      hash.update(chunk);
      yield chunk;
    }
    yield hash.digest();
  }
  return { size: parts.reduce((sum, part) => sum + part.byteLength, CHECKSUM_BYTES), chunks: chunks() };
}

/** Rejects if the file is damaged in any way. */
export async function decodeCacheFile(file: FileHandle): Promise<unknown> {
  const bytesBefore = async (end: number, length: number): Promise<Buffer> => {
    if (length > end) throw new Error('The cache file is cut short.');
    return (await file.read(Buffer.alloc(length), 0, length, end - length)).buffer;
  };
  const { size } = await file.stat();
  const footer = await bytesBefore(size, LENGTH_BYTES + CHECKSUM_BYTES);
  const trailer = await bytesBefore(size - footer.length, footer.readUInt32LE());
  const { arrays: declared, value } = decode(trailer) as Trailer;
  if (declared.reduce((sum, { byteLength }) => sum + byteLength, trailer.length + footer.length) !== size)
    throw new Error('The cache file does not have the size that it declares.');

  const arrays = declared.map(({ type, byteLength }) => new ARRAY_TYPES[type](new ArrayBuffer(byteLength)));
  const hash = createHash('sha256');
  let position = 0;
  for (const chunk of arrays.flatMap((array) => [...chunksOf(array)])) {
    position += (await file.read(chunk, 0, chunk.length, position)).bytesRead;
    hash.update(chunk);
  }
  hash.update(trailer).update(footer.subarray(0, LENGTH_BYTES));
  if (!hash.digest().equals(footer.subarray(LENGTH_BYTES))) throw new Error('The cache file is damaged.');
  return decode(value, { extensionCodec: codecFor(arrays) });
}
