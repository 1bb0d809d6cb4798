/** The Henyey-Greenstein phase function. */
import { dot, type Vec3 } from '../geometry/vector';
import { clamp } from '../numbers';

export function henyeyGreenstein(cosine: number, g: number): number {
  const base = 1 + g * g - 2 * g * clamp(cosine, -1, 1);
  return (1 - g * g) / (4 * Math.PI * base * Math.sqrt(base));
}

/** Scatters `d` in place, as shaders/transport/sampling.glsl does. */
export function sampleHenyeyGreenstein(d: Vec3, signedG: number, u: number, v: number): Vec3 {
  const g = Math.abs(signedG);
  const ratio = (1 - g) / (1 - g + 2 * g * u);
  const versine = 2 * ratio * ratio * (1 - u) * (1 + g * u);
  const sine = Math.sqrt(Math.abs(versine * (2 - versine)));
  const x = sine * Math.cos(2 * Math.PI * v);
  const y = (v < 0.5 ? 1 : -1) * Math.sqrt(Math.max(sine * sine - x * x, 0));
  const z = signedG < 0 ? versine - 1 : 1 - versine;
  // The orthonormal basis is that of Duff et al. (2017).
  const sign = d[2] < 0 ? -1 : 1;
  const lean = x * d[0] + y * d[1];
  const along = z - lean / (1 + sign * d[2]);
  d[0] = x + along * d[0];
  d[1] = y + along * d[1];
  d[2] = z * d[2] - sign * lean;
  // One Newton step renormalizes the direction.
  const scale = (3 - dot(d, d)) / 2;
  for (let axis = 0; axis < 3; axis++) d[axis] *= scale;
  return d;
}
