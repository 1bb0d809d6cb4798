/** The appearance of a thick material by exact transport, and its inverse. Light falls along the normal. */
import { InputError } from '../errors';
import { totalReflectance } from './adding-doubling';
import type { Appearance } from './inversion';
import { type Material, reducedScattering } from './material';
import { CHANNEL_NAMES, CHANNELS, rgb } from './rgb';
import { findRoot } from './roots';

export type Boundary = Pick<Material, 'g' | 'ior'>;

const TOLERANCE = 1e-7;

/** `coAlbedo` is 1 − α′. */
export function halfSpaceReflectance(coAlbedo: number, { g, ior }: Boundary): number {
  const albedo = (1 - coAlbedo) / (1 - g * coAlbedo);
  return totalReflectance({ layers: [{ albedo, g, opticalThickness: Infinity }], ior });
}

/** The 1 − α′ that has this total reflectance. The reflectance is nearly linear in its square root. */
export function solveCoAlbedo(reflectance: number, boundary: Boundary): number {
  const miss = (root: number): number => halfSpaceReflectance(root * root, boundary) - reflectance;
  return findRoot(miss, [0, 1 - reflectance], [1, -reflectance], TOLERANCE * reflectance) ** 2;
}

export function halfSpaceAppearance(material: Material): Appearance {
  const { sigmaA } = material;
  const scattering = reducedScattering(material);
  return {
    reflectance: rgb(
      (c) => scattering[c] && halfSpaceReflectance(sigmaA[c] / (sigmaA[c] + scattering[c]), material),
    ),
    dmfp: rgb((c) => 1 / Math.sqrt(3 * sigmaA[c] * (sigmaA[c] + scattering[c]))),
  };
}

export function materialOfAppearance({ reflectance, dmfp }: Appearance, { g, ior }: Boundary): Material {
  const white = CHANNELS.find((c) => reflectance[c] >= 1);
  if (white !== undefined) throw new InputError(`the ${CHANNEL_NAMES[white]} reflectance must be below 1`);
  const coAlbedo = rgb((c) => solveCoAlbedo(reflectance[c], { g, ior }));
  const extinction = rgb((c) => 1 / (dmfp[c] * Math.sqrt(3 * coAlbedo[c])));
  return {
    sigmaA: rgb((c) => coAlbedo[c] * extinction[c]),
    sigmaS: rgb((c) => ((1 - coAlbedo[c]) * extinction[c]) / (1 - g)),
    g,
    ior,
  };
}
