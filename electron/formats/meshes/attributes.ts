/** Brings the texture coordinates and vertex colours of mesh files into the form of `MeshAttributes`. */
import type { CornerAttribute } from '../../../core/geometry/mesh';
import { srgbToLinear } from '../../../core/optics/rgb';

/**
 * Converts in place from coordinates whose v points up. A corner whose index is past the values gets (0, 0),
 * and so does a value that is not finite.
 */
export function uvAttribute(values: Float32Array, indices: Uint32Array): CornerAttribute {
  for (let at = 0; at < values.length; at++) {
    const value = at % 2 === 0 ? values[at] : 1 - values[at];
    values[at] = Number.isFinite(value) ? value : 0;
  }
  const count = values.length / 2;
  if (indices.every((index) => index < count)) return { values, indices };
  const padded = new Float32Array(values.length + 2);
  padded.set(values);
  return { values: padded, indices: indices.map((index) => Math.min(index, count)) };
}

export function withoutAlpha(rgba: ArrayLike<number>): Float32Array {
  return new Float32Array(3 * Math.floor(rgba.length / 4)).map((_, at) => rgba[at + Math.floor(at / 3)]);
}

/**
 * Converts in place from sRGB, which is how Blender and three.js read these formats. A value that is not finite
 * becomes white. Where the file does not say which value is white, that is 1, or 255 if any value is well above 1.
 */
export function colorAttribute(
  values: Float32Array,
  indices: Uint32Array,
  white: number = values.some((value) => value >= 2 && value < Infinity) ? 255 : 1,
): CornerAttribute {
  for (let at = 0; at < values.length; at++)
    values[at] = Number.isFinite(values[at]) ? srgbToLinear(Math.max(values[at] / white, 0)) : 1;
  return { values, indices };
}
