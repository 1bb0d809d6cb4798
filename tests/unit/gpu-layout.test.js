import { describe, expect, test } from 'vitest';
import { BitLayout, EnumLayout, RecordLayout, StructLayout } from '../../core/gpu-layout/packing';
import { PATH_MEDIA } from '../../core/gpu-layout/scene';
import { MAX_MATERIALS } from '../../core/scene/scene';

describe('a record', () => {
  const fields = { a: 'vec3', b: 'vec2', c: 'int', d: 'bool' };
  const values = { a: [1, 2, 3], b: [4, 5], c: 6, d: true };

  test('starts a new texel for a field that does not fit', () => {
    const layout = new StructLayout('Thing', fields);
    const packed = layout.pack(values);
    expect(packed).toEqual([1, 2, 3, 0, 4, 5, 6, 1]);
    expect(layout.read([packed.slice(0, 4), packed.slice(4)], 0, 'b', 1)).toBe(5);
  });

  test('refuses a value of the wrong size', () => {
    expect(() => new StructLayout('Thing', fields).pack({ ...values, a: [1, 2] })).toThrow('a is a vec3');
  });

  test('has views that fetch only their own texels, each once', () => {
    const { glsl } = new RecordLayout('thing', fields, { Tail: ['b', 'c', 'd'] });
    const reader = glsl.split('\n').find((line) => line.startsWith('Tail readTail'));
    expect(reader.match(/thingTexel\([^)]*\)/g)).toEqual(['thingTexel(2 * index + 1)']);
  });
});

test('bit fields come back as they were packed, and refuse what they cannot hold', () => {
  const layout = new BitLayout('Bits', { low: 2, high: 5 });
  expect(layout.unpack(layout.pack({ low: 3, high: 17 }))).toEqual({ low: 3, high: 17 });
  expect(() => layout.pack({ low: 4, high: 0 })).toThrow('Bits.low holds 0 to 3');
  expect(() => new BitLayout('Wide', { low: 16, high: 16 })).toThrow('32 bits');
});

test("a float holds any two of a scene's materials exactly", () => {
  const bits = PATH_MEDIA.pack({ inner: MAX_MATERIALS - 1, outer: MAX_MATERIALS });
  expect(Math.fround(bits)).toBe(bits);
});

test('an enum gives GLSL the numbers that TypeScript writes', () => {
  const layout = new EnumLayout('KIND', ['plain', 'two-words']);
  expect(layout.glsl).toContain(`const int KIND_TWO_WORDS = ${layout.indexOf('two-words')};`);
});
