/** The appearance of a thick material by exact transport, and its inverse. Light falls along the normal. */
import { InputError } from '../errors';
import { totalReflectance } from './adding-doubling';
import type { Appearance } from './inversion';
import { type Material, reducedScattering } from './material';
import { CHANNEL_NAMES, CHANNELS, rgb } from './rgb';

type Boundary = Pick<Material, 'g' | 'ior'>;

const TOLERANCE = 1e-7;
const MAX_ITERATIONS = 40;

/** `coAlbedo` is 1 − α′. */
export function halfSpaceReflectance(coAlbedo: number, { g, ior }: Boundary): number {
  const albedo = (1 - coAlbedo) / (1 - g * coAlbedo);
  return totalReflectance({ layers: [{ albedo, g, opticalThickness: Infinity }], ior });
}

/** The 1 − α′ that has this total reflectance. The Illinois method finds its square root, which is nearly linear. */
export function solveCoAlbedo(reflectance: number, boundary: Boundary): number {
  let [a, missA, b, missB] = [0, 1 - reflectance, 1, -reflectance];
  for (let step = 0; step < MAX_ITERATIONS && Math.abs(missB) > TOLERANCE * reflectance; step++) {
    const next = (a * missB - b * missA) / (missB - missA);
    const miss = halfSpaceReflectance(next * next, boundary) - reflectance;
    [a, missA, b, missB] = miss * missB < 0 ? [b, missB, next, miss] : [a, missA / 2, next, miss];
  }
  return b * b;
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
