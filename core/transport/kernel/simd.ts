/** Arithmetic on four floats at once. */

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** a · b + c */
export function mad(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

/** `value`, negated wherever the top bit of `source` is set. */
export function flipSign(value: v128, source: v128): v128 {
  return v128.xor(value, v128.and(source, i32x4.splat(0x80000000)));
}

/** The square root of |square|, since rounding may leave a square just below 0. */
export function safeSqrt(square: v128): v128 {
  return f32x4.sqrt(f32x4.abs(square));
}

/** Maps random bits to a uniform variate in [−½, ½]. */
export function uniformCentred(bits: v128): v128 {
  return mul(f32x4.convert_i32x4_s(bits), splat(2.3283064365386963e-10));
}

/** Maps random bits to an exponential variate of mean 1. Its maximum is 21.5, and it is accurate to 1e-7. */
export function exponential(bits: v128): v128 {
  // The integer is 2^exponent · m with m within √2 of 1, and ln m = 2 artanh((m − 1)/(m + 1)).
  const integer = f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(bits, 1), i32x4.splat(1)));
  const exponent = i32x4.shr_s(i32x4.sub(integer, splat(0.70710678)), 23);
  const m = i32x4.sub(integer, i32x4.shl(exponent, 23));
  const s = f32x4.div(sub(m, splat(1)), add(m, splat(1)));
  const s2 = mul(s, s);
  const series = mad(mad(mad(splat(2.0 / 7), s2, splat(2.0 / 5)), s2, splat(2.0 / 3)), s2, splat(2));
  return sub(mul(sub(splat(31), f32x4.convert_i32x4_s(exponent)), splat(0.69314718)), mul(s, series));
}

/** sin πt for t in [−½, ½], by its Taylor series to 6e-8. */
export function sinePi(t: v128): v128 {
  const t2 = mul(t, t);
  const high = mad(mad(splat(-0.0073704309), t2, splat(0.082145887)), t2, splat(-0.59926453));
  return mul(t, mad(mad(mad(high, t2, splat(2.550164)), t2, splat(-5.1677128)), t2, splat(3.1415927)));
}

/** e^x to a relative 4e-6, for x below 88. Below −87, where a float underflows, it gives e⁻⁸⁷. */
export function exp(x: v128): v128 {
  const clamped = f32x4.pmax(x, splat(-87));
  const exponent = f32x4.nearest(mul(clamped, splat(1.44269504)));
  const r = sub(clamped, mul(exponent, splat(0.69314718)));
  const high = mad(mad(splat(1.0 / 120), r, splat(1.0 / 24)), r, splat(1.0 / 6));
  const series = mad(mad(mad(high, r, splat(0.5)), r, splat(1)), r, splat(1));
  return i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(exponent), 23));
}
