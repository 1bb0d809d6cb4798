/**
 * Next-event estimation of a directional light from inside a smooth dielectric sphere.
 * shaders/sphere/light-sampling.glsl is the GPU version.
 *
 * A camera path never refracts into the light's direction by chance, so the unscattered light is evaluated
 * along the path, in two parts. Up to the middle of their first chords, refracted rays do not cross: exactly
 * one reaches a given point, and Newton's method finds it. Beyond that there are caustics. But the rays with
 * one angle of incidence form a cone about the light's axis, and so do their internal reflections.
 * Intersecting a path segment with such a cone is a quadratic, and gives an unbiased estimate of the
 * in-scattered light (photon surfaces: Deng, Jiao, Bitterli and Jarosz 2019).
 *
 * This file avoids array destructuring, which would double the time of a step.
 */
import { dot, type Vec3 } from '../geometry/vector';
import { fresnelReflectance } from '../optics/fresnel';
import { henyeyGreenstein } from '../optics/phase';

export interface SphereInterior {
  toLight: Vec3;
  eta: number;
  g: number;
  extinction: number;
}

export const MAX_CHORDS = 64;
export const MAX_NEWTON_ITERATIONS = 24;
/** The convergence threshold of Newton's method, in radians. */
export const ANGLE_TOLERANCE = 1e-4;

function cosineOf(sine: number): number {
  return Math.sqrt(Math.max(1 - sine * sine, 0));
}

/** Half the length of the shortest chord that a refracted ray can take through the unit sphere. */
export function minHalfChord(eta: number): number {
  return cosineOf(1 / eta);
}

/** Solves x + asin(k sin x) − asin(m sin x) = `polar` by safeguarded Newton. A root must exist in [0, π/2]. */
function solveAngle(polar: number, k: number, m: number): number {
  let low = 0;
  let high = Math.PI / 2;
  let x = Math.min(polar / (1 + k - m), high);
  for (let step = 0; step < MAX_NEWTON_ITERATIONS; step++) {
    const sine = Math.sin(x);
    const a = cosineOf(k * sine);
    const b = cosineOf(m * sine);
    const residual = x + Math.asin(sine * (k * b - m * a)) - polar;
    if (residual > 0) high = x;
    else low = x;
    const next = x - residual / (1 + cosineOf(sine) * (k / a - m / b));
    if (Math.abs(next - x) < ANGLE_TOLERANCE) return next;
    x = next > low && next < high ? next : (low + high) / 2;
  }
  return x;
}

/**
 * The phase function times the fluence at `p`, for a path along `d`, due to the one light ray that reaches
 * `p` in the first half of its first chord.
 */
export function evalRefractedLight(
  { toLight, eta, g, extinction }: SphereInterior,
  p: Vec3,
  d: Vec3,
): number {
  const height = dot(p, toLight);
  const rise = dot(d, toLight);
  const across = Math.sqrt(Math.max(dot(p, p) - height * height, 1e-10));
  const radius = Math.min(Math.sqrt(dot(p, p)), 1);
  const polar = Math.atan2(across, height);
  // The impact parameter is the ray's least distance from the centre. The unknown is its angle of incidence
  // or its angle to p, whichever can reach 90°.
  const k = Math.min(eta * radius, 1 / (eta * radius));
  const m = Math.min(radius, 1 / eta);
  if (polar >= Math.PI / 2 + Math.asin(k * cosineOf(m) - m * cosineOf(k))) return 0;
  const impactParameter = m * Math.sin(solveAngle(polar, k, m));

  const cosIncident = cosineOf(eta * impactParameter);
  const cosRefracted = cosineOf(impactParameter);
  const travelled =
    cosRefracted - Math.sqrt(Math.max(radius * radius - impactParameter * impactParameter, 0));
  const spacing = cosRefracted - travelled * (1 - cosIncident / (eta * cosRefracted));
  const fluence =
    ((1 - fresnelReflectance(cosIncident, eta)) *
      Math.exp(-extinction * travelled) *
      eta *
      impactParameter *
      cosIncident) /
    (across * spacing);
  const cosScattering =
    (impactParameter * (eta * cosRefracted - cosIncident) * (dot(p, d) - height * rise)) / across +
    (cosIncident * cosRefracted + eta * impactParameter * impactParameter) * rise;
  return fluence > 0 ? fluence * henyeyGreenstein(cosScattering, g) : 0;
}

/**
 * Estimates ∫ phase · fluence · transmittance along the segment from `p` along `d` up to `tMax`, for the
 * light that is past the middle of its first chord. `u` and `v` are uniform random numbers.
 */
export function estimateCausticLight(
  { toLight, eta, g, extinction }: SphereInterior,
  p: Vec3,
  d: Vec3,
  tMax: number,
  u: number,
  v: number,
): number {
  const height = dot(p, toLight);
  const rise = dot(d, toLight);
  // In a dense medium only the shortest chords matter. Sampling the angle of incidence from a Cauchy
  // distribution favours them, and still covers every angle.
  const maxIncidence = Math.asin(Math.min(eta, 1));
  const width = Math.min(0.7 / extinction + 0.3 * Math.abs(1 - dot(p, p)) + minHalfChord(eta), 2);
  const span = Math.atan(maxIncidence / width);
  const offset = Math.tan(u * span);
  const incidence = Math.max(maxIncidence - width * offset, 0);
  const cosIncident = Math.cos(incidence);
  const impactParameter = Math.min(cosineOf(cosIncident) / eta, 1);
  const reflectance = fresnelReflectance(cosIncident, eta);
  const power =
    eta * impactParameter * cosIncident * (1 - reflectance) * span * width * (1 + offset * offset);

  const refracted = Math.asin(impactParameter);
  const halfChord = cosineOf(impactParameter);
  const survival = reflectance * Math.exp(-2 * extinction * halfChord);
  const pp = dot(p, p) - height * height;
  const pd = dot(p, d) - height * rise;
  const dd = 1 - rise * rise;
  let sum = 0;
  for (
    let index = 0, probability = 1;
    index < MAX_CHORDS && v < probability;
    index++, probability *= survival
  ) {
    // In the plane through the axis, the chord runs along (−sine, −cosine) at `impactParameter` from the
    // centre.
    const angle = incidence - refracted + index * (Math.PI - 2 * refracted);
    const sine = Math.sin(angle);
    const cosine = Math.cos(angle);
    const side = impactParameter + sine * height;
    const a = cosine * cosine * dd - sine * sine * rise * rise;
    const b = cosine * cosine * pd - side * sine * rise;
    const c = cosine * cosine * pp - side * side;
    const root = Math.sqrt(b * b - a * c);
    const q = -b - (b < 0 ? -root : root);
    for (let k = 0; k < 2 && root > 0; k++) {
      const s = k === 0 ? q / a : c / q;
      const across = (side + sine * rise * s) / cosine;
      const travelled = halfChord - sine * across - cosine * (height + rise * s);
      if (!(s > 0 && s < tMax && travelled > (index === 0 ? halfChord : 0))) continue;
      const cosScattering = (sine * (pd + dd * s)) / across + cosine * rise;
      sum +=
        (henyeyGreenstein(cosScattering || 0, g) *
          Math.exp(-extinction * (travelled + s)) *
          Math.abs(cosine)) /
        root;
    }
  }
  return power * sum;
}
