/**
 * The profile of pbrt's subsurface material: photon beam diffusion plus single scattering, with pbrt's own
 * quadrature and range. See "Physically Based Rendering", third edition, section 15.5; pbrt-v4 has the same.
 */
import { fresnelMoments, fresnelReflectance } from './fresnel';
import type { Boundary } from './half-space';
import { henyeyGreenstein } from './phase';
import { findRoot } from './roots';
import type { Ring } from './shadow-edge';

/** pbrt's table runs over these radii, in mean free paths. It drops the light beyond. */
const [FIRST_RADIUS, LAST_RADIUS] = [2.5e-3, 2.5e-3 * 1.2 ** 62];
const RINGS = 248;
/** pbrt's stratified samples of the optical depth along the beam. */
const DEPTHS = Array.from({ length: 100 }, (_, k) => -Math.log(1 - (k + 0.5) / 100));

function meanOverDepth(value: (depth: number) => number): number {
  return DEPTHS.reduce((sum, depth) => sum + value(depth), 0) / DEPTHS.length;
}

function multipleScattering(albedo: number, { g, ior }: Boundary): (r: number) => number {
  const [c1, c2] = fresnelMoments(ior);
  const [absorption, extinction] = [1 - albedo, 1 - albedo * g];
  const diffusion = (absorption + extinction) / (3 * extinction ** 2);
  const decay = Math.sqrt(absorption / diffusion);
  const imageOffset = (4 * diffusion * (1 + 3 * c2)) / (1 - 2 * c1);
  const exitance = (r: number, z: number): number => {
    const d = Math.hypot(r, z);
    const [fluence, flux] = [
      (1 - 2 * c1) / (4 * diffusion),
      ((1 - 3 * c2) * z * (1 + decay * d)) / (2 * d * d),
    ];
    return ((fluence + flux) * Math.exp(-decay * d)) / (4 * Math.PI * d);
  };
  return (r) =>
    (1 - absorption / extinction) ** 2 *
    meanOverDepth((depth) => {
      const z = depth / extinction;
      const correction = -Math.expm1(-2 * extinction * (Math.hypot(r, z) + z));
      return correction * (exitance(r, z) - exitance(r, -z - imageOffset));
    });
}

function singleScattering(albedo: number, { g, ior }: Boundary, r: number): number {
  // Light from above this depth meets the boundary past the critical angle.
  const shallowest = r * Math.sqrt(Math.max(ior * ior - 1, 0));
  return meanOverDepth((depth) => {
    const d = Math.hypot(r, shallowest + depth);
    const cosine = (shallowest + depth) / d;
    const escape = cosine * (1 - fresnelReflectance(cosine, 1 / ior));
    return (albedo * Math.exp(-d - shallowest) * henyeyGreenstein(-cosine, g) * escape) / (d * d);
  });
}

/** The profile for σt = 1 and this single-scattering albedo. */
export function pbrtRings(albedo: number, boundary: Boundary): Ring[] {
  const multiple = multipleScattering(albedo, boundary);
  const step = Math.log(LAST_RADIUS / FIRST_RADIUS) / RINGS;
  return Array.from({ length: RINGS }, (_, k) => {
    const radius = FIRST_RADIUS * Math.exp(step * (k + 0.5));
    const value = multiple(radius) + singleScattering(albedo, boundary, radius);
    return { radius, power: 2 * Math.PI * radius * radius * step * Math.max(value, 0) };
  });
}

/** The albedo that pbrt takes for a `reflectance`: the one whose profile has that total, or else 1. */
export function pbrtAlbedo(reflectance: number, boundary: Boundary): number {
  const miss = (root: number): number =>
    pbrtRings(1 - root * root, boundary).reduce((sum, { power }) => sum + power, -reflectance);
  const brightest = miss(0);
  return brightest > 0 ? 1 - findRoot(miss, [0, brightest], [1, -reflectance], 1e-6 * reflectance) ** 2 : 1;
}
