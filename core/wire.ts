import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';

/** The wire format: MessagePack, extended so that typed arrays keep their types. */
const extensionCodec = new ExtensionCodec();
for (const [type, Kind] of [Float32Array, Float64Array, Uint32Array, Int32Array].entries()) {
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof Kind ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
    // Copying the bytes aligns them for the typed array.
    decode: (bytes) => new Kind(new Uint8Array(bytes).buffer),
  });
}

export function toWire(message: unknown): Uint8Array<ArrayBuffer> {
  return encode(message, { extensionCodec, ignoreUndefined: true });
}

export function fromWire(bytes: Uint8Array): unknown {
  return decode(bytes, { extensionCodec });
}
