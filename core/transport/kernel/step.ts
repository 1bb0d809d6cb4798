/** The kernel's branchless SIMD path, four photons at a time: scatter, then move to the next collision. */
import {
  ANISOTROPY,
  AZIMUTH_BITS,
  BOTTOM,
  COUNTDOWN,
  DX,
  DY,
  DZ,
  FREE_PATH_BITS,
  MEAN_FREE_PATH,
  POLAR_BITS,
  WOS_BITS,
  WOS_DEPTH,
  WOS_MIN_DISTANCE,
  X,
  Y,
  Z,
} from './memory';
import { add, exponential, flipSign, mad, mul, safeSqrt, sinePi, splat, sub, uniformCentred } from './simd';

/** The cosine of a sampled azimuth. The sine covers only half a turn, so a low random bit sets the cosine's sign. */
function azimuthCosine(sine: v128, bits: v128): v128 {
  return flipSign(safeSqrt(sub(splat(1), mul(sine, sine))), i32x4.shl(bits, 27));
}

export function scatterIsotropically(lane: usize): void {
  const z = mul(uniformCentred(v128.load(lane, POLAR_BITS)), splat(2));
  const radius = safeSqrt(sub(splat(1), mul(z, z)));
  const bits = v128.load(lane, AZIMUTH_BITS);
  const sine = sinePi(uniformCentred(bits));
  v128.store(lane, mul(radius, azimuthCosine(sine, bits)), DX);
  v128.store(lane, mul(radius, sine), DY);
  v128.store(lane, z, DZ);
}

/** Samples the Henyey-Greenstein phase function for |g|, and flips the cosine where g is negative. */
export function scatterHenyeyGreenstein(lane: usize): void {
  const signedG = v128.load(lane, ANISOTROPY);
  const g = f32x4.abs(signedG);
  const u = add(uniformCentred(v128.load(lane, POLAR_BITS)), splat(0.5));
  // The versine 1 − cos θ is in a form that does not divide by g, and avoids cancellation for g near 1.
  const gu = mul(g, u);
  const ratio = f32x4.div(sub(splat(1), g), add(sub(splat(1), g), add(gu, gu)));
  const versine = mul(mul(mul(ratio, ratio), sub(splat(2), add(u, u))), add(splat(1), gu));
  const cosTheta = flipSign(sub(splat(1), versine), signedG);
  const sinTheta = safeSqrt(mul(versine, sub(splat(2), versine)));
  const bits = v128.load(lane, AZIMUTH_BITS);
  const sine = sinePi(uniformCentred(bits));
  const a = mul(sinTheta, azimuthCosine(sine, bits));
  const b = mul(sinTheta, sine);

  // A Householder reflection, which swaps the old direction and the opposite pole, takes (a, b, ∓cosTheta) to
  // the new direction.
  const x = v128.load(lane, DX);
  const y = v128.load(lane, DY);
  const z = v128.load(lane, DZ);
  const sideways = mad(a, x, mul(b, y));
  const shift = sub(cosTheta, f32x4.div(sideways, add(splat(1), f32x4.abs(z))));
  const newX = mad(shift, x, a);
  const newY = mad(shift, y, b);
  const newZ = sub(mul(cosTheta, z), flipSign(sideways, z));
  // One Newton step renormalizes the direction.
  const correction = mad(splat(-0.5), mad(newX, newX, mad(newY, newY, mul(newZ, newZ))), splat(1.5));
  v128.store(lane, mul(newX, correction), DX);
  v128.store(lane, mul(newY, correction), DY);
  v128.store(lane, mul(newZ, correction), DZ);
}

/**
 * Marks the photons that may start a walk on spheres. A phase function is a mixture of an isotropic part (its
 * minimum) and a remainder. A photon is marked if the angle just sampled is attributed to the isotropic part
 * and it is far enough from both boundaries.
 */
export function markWosStarts(lane: usize): void {
  const g = f32x4.abs(v128.load(lane, ANISOTROPY));
  const ratio = f32x4.div(
    mad(add(g, g), uniformCentred(v128.load(lane, POLAR_BITS)), splat(1)),
    add(splat(1), g),
  );
  const isotropic = f32x4.le(
    add(uniformCentred(v128.load(lane, WOS_BITS)), splat(0.5)),
    mul(ratio, mul(ratio, ratio)),
  );
  const z = v128.load(lane, Z);
  const deep = f32x4.gt(f32x4.pmin(z, sub(v128.load(lane, BOTTOM), z)), v128.load(lane, WOS_MIN_DISTANCE));
  v128.store(lane, v128.and(z, v128.and(isotropic, deep)), WOS_DEPTH);
}

/**
 * Samples a free path and moves each photon along it, ignoring boundaries. Returns a mask of the photons that
 * crossed a boundary, may walk on spheres, or are due for Russian roulette.
 */
export function advanceFreePath(lane: usize): i32 {
  const freePath = mul(exponential(v128.load(lane, FREE_PATH_BITS)), v128.load(lane, MEAN_FREE_PATH));
  const z = mad(freePath, v128.load(lane, DZ), v128.load(lane, Z));
  v128.store(lane, mad(freePath, v128.load(lane, DX), v128.load(lane, X)), X);
  v128.store(lane, mad(freePath, v128.load(lane, DY), v128.load(lane, Y)), Y);
  v128.store(lane, z, Z);

  const countdown = i32x4.sub(v128.load(lane, COUNTDOWN), i32x4.splat(1));
  v128.store(lane, countdown, COUNTDOWN);
  const outside = v128.or(f32x4.lt(z, splat(0)), f32x4.gt(z, v128.load(lane, BOTTOM)));
  const marked = f32x4.gt(v128.load(lane, WOS_DEPTH), splat(0));
  return i32x4.bitmask(v128.or(v128.or(outside, marked), i32x4.eq(countdown, i32x4.splat(0))));
}
