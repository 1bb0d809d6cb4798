/** GLSL ES implementations of built-ins that only desktop GLSL has. They are prepended to every model. */

/** The desktop built-ins that the prelude implements, for scalars only, under their names plus `Desktop`. */
export const PRELUDE_FUNCTIONS = ['bitCount', 'findLSB', 'findMSB', 'bitfieldReverse', 'bitfieldExtract'];

const WHOLE_POWER = ['float', 'vec2', 'vec3', 'vec4'].map(
  (type) => `${type} wholePower(${type} x, ${type} n) {
  ${type} odd = 1.0 - abs(sign(mod(n, 2.0) - 1.0));
  return pow(abs(x), n) * (1.0 + 2.0 * odd * min(sign(x), 0.0));
}`,
);

const BITS = `
int bitCountDesktop(uint v) {
  v -= (v >> 1) & 0x55555555u;
  v = (v & 0x33333333u) + ((v >> 2) & 0x33333333u);
  return int((((v + (v >> 4)) & 0x0f0f0f0fu) * 0x01010101u) >> 24);
}
int findLSBDesktop(uint v) { return v == 0u ? -1 : bitCountDesktop(~v & (v - 1u)); }
int findMSBDesktop(uint v) {
  v |= v >> 1; v |= v >> 2; v |= v >> 4; v |= v >> 8;
  return bitCountDesktop(v | v >> 16) - 1;
}
uint bitfieldReverseDesktop(uint v) {
  v = (v >> 1 & 0x55555555u) | (v & 0x55555555u) << 1;
  v = (v >> 2 & 0x33333333u) | (v & 0x33333333u) << 2;
  v = (v >> 4 & 0x0f0f0f0fu) | (v & 0x0f0f0f0fu) << 4;
  v = (v >> 8 & 0x00ff00ffu) | (v & 0x00ff00ffu) << 8;
  return v >> 16 | v << 16;
}
uint bitfieldExtractDesktop(uint v, int first, int bits) { return bits == 0 ? 0u : v << (32 - first - bits) >> (32 - bits); }
int bitCountDesktop(int v) { return bitCountDesktop(uint(v)); }
int findLSBDesktop(int v) { return findLSBDesktop(uint(v)); }
int findMSBDesktop(int v) { return findMSBDesktop(uint(v < 0 ? ~v : v)); }
int bitfieldReverseDesktop(int v) { return int(bitfieldReverseDesktop(uint(v))); }
int bitfieldExtractDesktop(int v, int first, int bits) { return bits == 0 ? 0 : v << (32 - first - bits) >> (32 - bits); }`;

export const PRELUDE = ['#ifndef HAS_PRELUDE', '#define HAS_PRELUDE', ...WHOLE_POWER, BITS, '#endif\n'].join(
  '\n',
);
