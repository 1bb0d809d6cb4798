/** The inversion of half-space.ts as a table, for maps, which need it at many reflectances. */
import { upperBound } from '../numbers';
import { halfSpaceReflectance } from './half-space';
import { indexMatchedReflectance, type Material } from './material';
import { grey } from './rgb';

/** Light crosses a smooth boundary of the medium's index, or is scattered diffusely by it with no reflection. */
export type Boundary = Pick<Material, 'g' | 'ior'> & { isDiffuse?: boolean };

/**
 * Albedos are tabulated and stored by a code p from 0 to 1, with √(1 − α′) = (1 − p²) / (1 + ALBEDO_CODE_BEND · p²).
 * The square root of the reflectance is nearly linear in it.
 */
export const ALBEDO_CODE_BEND = 3;
const INTERVALS = 32;

function coAlbedoOfCode(code: number): number {
  return ((1 - code ** 2) / (1 + ALBEDO_CODE_BEND * code ** 2)) ** 2;
}

function reflectanceOf(coAlbedo: number, { g, ior, isDiffuse }: Boundary): number {
  if (!isDiffuse) return halfSpaceReflectance(coAlbedo, { g, ior });
  return indexMatchedReflectance({ sigmaA: grey(coAlbedo), sigmaS: grey(1 - coAlbedo), g: 0, ior })[0];
}

const MAX_CURVES = 64;
const curves = new Map<string, number[]>();

/** The square root of the reflectance at evenly spaced codes. */
function curveOf(boundary: Boundary): number[] {
  const key = [boundary.g, boundary.ior, boundary.isDiffuse ?? false].join();
  const curve =
    curves.get(key) ??
    Array.from({ length: INTERVALS + 1 }, (_, k) =>
      k % INTERVALS === 0 ? k / INTERVALS : Math.sqrt(reflectanceOf(coAlbedoOfCode(k / INTERVALS), boundary)),
    );
  if (curves.size >= MAX_CURVES) curves.clear();
  curves.set(key, curve);
  return curve;
}

export function referenceAlbedoCode(reflectance: number, boundary: Boundary): number {
  const [curve, root] = [curveOf(boundary), Math.sqrt(reflectance)];
  const k = Math.min(upperBound(curve, root), INTERVALS);
  return (k - 1 + (root - curve[k - 1]) / (curve[k] - curve[k - 1])) / INTERVALS;
}

/** 1 − α′ of the half-space that has this total reflectance, from 0 to 1, for light at normal incidence. */
export function referenceCoAlbedo(reflectance: number, boundary: Boundary): number {
  return coAlbedoOfCode(referenceAlbedoCode(reflectance, boundary));
}
