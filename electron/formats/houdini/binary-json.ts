/** SideFX's binary JSON. The tokens are those of UT_JSONDefines.h in the Houdini Development Kit. */
import { DataUtils } from 'three';
import { InputError } from '../../../core/errors';
import { MAX_NESTING, requireAtMost } from '../../../core/limits';
import { ByteReader, type NumberKind, sizeOf } from '../byte-reader';

const NUMBERS: Partial<Record<number, NumberKind>> = {
  0x10: 'u8',
  0x11: 'i8',
  0x12: 'i16',
  0x13: 'i32',
  0x14: 'i64',
  0x18: 'u16',
  0x19: 'f32',
  0x1a: 'f64',
  0x21: 'u8',
  0x22: 'u16',
};
const [NULL, BOOL, REAL16, TOKEN_REF, STRING, TOKEN_DEF, TOKEN_UNDEF, FALSE, TRUE, UNIFORM_ARRAY] = [
  0, 0x10, 0x18, 0x26, 0x27, 0x2b, 0x2d, 0x30, 0x31, 0x40,
];
const [ARRAY_BEGIN, ARRAY_END, MAP_BEGIN, MAP_END, KEY_SEPARATOR, VALUE_SEPARATOR] = Buffer.from('[]{}:,');
const LONG_LENGTHS: Partial<Record<number, NumberKind>> = { 0xf2: 'u16', 0xf4: 'u32', 0xf8: 'i64' };

export function looksLikeBinaryJson(bytes: Uint8Array): boolean {
  return ['\x7fNSJb', '\x7fbJSN'].includes(String.fromCharCode(...bytes.subarray(0, 5)));
}

/** An array of numbers becomes a Float64Array, and a map becomes a list of its keys and values. */
export function parseBinaryJson(bytes: Uint8Array): unknown {
  const reader = new ByteReader(bytes, bytes[1] === 0x4e, 5);
  reader.part = 'data';
  const strings = new Map<number, string>();
  const damaged = (): InputError => new InputError(`it is damaged at byte ${reader.position}`);

  function length(): number {
    const first = reader.read('u8');
    const kind = LONG_LENGTHS[first];
    return kind ? reader.read(kind) : first;
  }

  function nextToken(): number {
    for (;;) {
      const token = reader.read('u8');
      if (token === TOKEN_DEF) strings.set(length(), reader.text(length()));
      else if (token === TOKEN_UNDEF) strings.delete(length());
      else if (token !== KEY_SEPARATOR && token !== VALUE_SEPARATOR) return token;
    }
  }

  function uniformArray(depth: number): unknown {
    const [token, count] = [reader.read('u8'), length()];
    const kind = NUMBERS[token];
    if (token === UNIFORM_ARRAY || count < 0) throw damaged();
    reader.require(token === BOOL ? count / 8 : count * (kind ? sizeOf(kind) : 1));
    if (!kind) return Array.from({ length: count }, () => value(token, depth + 1));
    const values = new Float64Array(count);
    for (let index = 0, bits = 0; index < count; index++) {
      // Booleans are packed 32 to a word.
      if (token === BOOL && index % 32 === 0) bits = reader.read('u32');
      values[index] = token === BOOL ? (bits >>> (index % 32)) & 1 : number(token, kind);
    }
    return values;
  }

  function number(token: number, kind: NumberKind): number {
    return token === REAL16 ? DataUtils.fromHalfFloat(reader.read(kind)) : reader.read(kind);
  }

  function value(token: number, depth: number): unknown {
    requireAtMost(depth, MAX_NESTING, 'levels of nesting');
    const kind = NUMBERS[token];
    if (kind) return number(token, kind);
    if (token === NULL) return null;
    if (token === TRUE || token === FALSE) return token === TRUE;
    if (token === STRING) return reader.text(length());
    if (token === TOKEN_REF) return strings.get(length());
    if (token === UNIFORM_ARRAY) return uniformArray(depth);
    if (token !== ARRAY_BEGIN && token !== MAP_BEGIN) throw damaged();
    const items = [];
    for (let next = nextToken(); next !== ARRAY_END && next !== MAP_END; next = nextToken())
      items.push(value(next, depth + 1));
    return items;
  }

  return value(nextToken(), 0);
}
