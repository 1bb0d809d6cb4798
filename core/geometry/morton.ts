/** Morton (Z-order) codes and sorting, which keep neighbours in space close together in a list. */

/** The Morton code of a point in [−0.5, 0.5]³. It has 27 bits, so that a few more fit above them. */
export function mortonCode(x: number, y: number, z: number): number {
  return spreadBits(x) | (spreadBits(y) << 1) | (spreadBits(z) << 2);
}

export const MORTON_BITS = 27;

/** Puts two zeros between each of the coordinate's first nine bits. */
function spreadBits(coordinate: number): number {
  const cell = Math.min(Math.max((coordinate + 0.5) * 512, 0), 511) | 0;
  let bits = (cell | (cell << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** The keys' indices, lowest key first, by a stable radix sort. */
export function sortedByKey(keys: Uint32Array): Uint32Array {
  let order = new Uint32Array(keys.length);
  let next = new Uint32Array(keys.length);
  for (let index = 0; index < keys.length; index++) order[index] = index;
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    const starts = new Uint32Array(DIGIT_MASK + 2);
    for (let index = 0; index < keys.length; index++) starts[1 + ((keys[index] >>> shift) & DIGIT_MASK)]++;
    for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
    for (let rank = 0; rank < keys.length; rank++)
      next[starts[(keys[order[rank]] >>> shift) & DIGIT_MASK]++] = order[rank];
    [order, next] = [next, order];
  }
  return order;
}
