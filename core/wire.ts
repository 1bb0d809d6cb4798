import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';

const KINDS = [Float32Array, Float64Array, Uint32Array, Int32Array];
const REPEATED = KINDS.length;

/**
 * The wire format: MessagePack, extended so that typed arrays keep their types. An array that occurs again in a
 * message, as an image that many materials share does, is sent as its number and arrives as the same array.
 */
function codecForOneMessage(): ExtensionCodec {
  const codec = new ExtensionCodec();
  const sent = new Map<unknown, number>();
  const received: unknown[] = [];
  for (const [type, Kind] of KINDS.entries()) {
    codec.register({
      type,
      encode(value) {
        if (!(value instanceof Kind) || sent.has(value)) return null;
        sent.set(value, sent.size);
        return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      },
      decode(bytes) {
        // Copying the bytes aligns them for the typed array.
        received.push(new Kind(new Uint8Array(bytes).buffer));
        return received.at(-1);
      },
    });
  }
  codec.register({
    type: REPEATED,
    encode: (value) => (sent.has(value) ? encode(sent.get(value)) : null),
    decode: (bytes) => received[Number(decode(bytes))],
  });
  return codec;
}

export function toWire(message: unknown): Uint8Array<ArrayBuffer> {
  return encode(message, { extensionCodec: codecForOneMessage(), ignoreUndefined: true });
}

export function fromWire(bytes: Uint8Array): unknown {
  return decode(bytes, { extensionCodec: codecForOneMessage() });
}
