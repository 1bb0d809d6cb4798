/** The medium under a colour map: the material, with the reduced albedo that gives the map's reflectance. */
import { clamp, logit } from '../numbers';
import { type Material, reducedScattering } from '../optics/material';
import { rgb, type Rgb } from '../optics/rgb';

/** The range of 1 − α′. Nearer to 0, a single-precision albedo no longer resolves it. */
const [MIN_CO_ALBEDO, MAX_CO_ALBEDO] = [2 ** -20, 1 - 2 ** -10];
/** Per mm. It stands in for the extinction of a channel that is clear. */
const MIN_EXTINCTION = 1e-5;

/**
 * The medium with these values of 1 − α′, and the material's diffuse mean free path, g and η. A channel that absorbs
 * nothing has no finite diffuse mean free path, so it keeps its reduced extinction instead.
 */
export function mediumWith(material: Material, coAlbedo: Rgb): Material {
  const { sigmaA, g } = material;
  const scattering = reducedScattering(material);
  const extinction = rgb((c) => {
    const own = scattering[c] + sigmaA[c];
    return sigmaA[c] > 0 ? Math.sqrt((sigmaA[c] * own) / coAlbedo[c]) : Math.max(own, MIN_EXTINCTION);
  });
  return {
    ...material,
    sigmaA: rgb((c) => coAlbedo[c] * extinction[c]),
    sigmaS: rgb((c) => ((1 - coAlbedo[c]) * extinction[c]) / (1 - g)),
  };
}

function fromLogOdds(value: number): number {
  return 1 / (1 + Math.exp(-value));
}

/** Values of 1 − α′ from dark to bright, dense at both ends. Each α′ is exact in single precision. */
export function coAlbedoSweep(count: number): number[] {
  const [first, last] = [logit(MAX_CO_ALBEDO), logit(MIN_CO_ALBEDO)];
  return Array.from(
    { length: count },
    (_, k) => 1 - Math.fround(1 - fromLogOdds(first + ((last - first) * k) / (count - 1))),
  );
}

export interface Inverse {
  coAlbedo: number;
  /** What the model reflects with that albedo, which is the target unless that is out of its range. */
  reflectance: number;
}

/** Inverts a model's reflectances over a sweep. A target out of their range gets the nearest. */
export function invertSweep(coAlbedos: number[], reflectances: number[], target: number): Inverse {
  const k = reflectances.findIndex((value, at) => (value - target) * (reflectances[at + 1] - target) <= 0);
  if (k >= 0) {
    // A low reflectance is a power of the albedo, so its logarithm is interpolated, along a parabola.
    const [before, low, high, after] = [-1, 0, 1, 2].map((step) =>
      Math.log(Math.max(reflectances[k + step], 1e-20)),
    );
    const bend = clamp((before - low - high + after) / 4 / (high - low) || 0, -0.5, 0.5);
    const linear = (Math.log(target) - low) / (high - low) || 0;
    const fraction = (2 * linear) / (1 - bend + Math.sqrt((1 - bend) ** 2 + 4 * bend * linear));
    const [from, to] = [logit(coAlbedos[k]), logit(coAlbedos[k + 1])];
    return { coAlbedo: fromLogOdds(from + (to - from) * fraction), reflectance: target };
  }
  const misses = reflectances.map((value) => (Number.isFinite(value) ? Math.abs(value - target) : Infinity));
  const nearest = misses.indexOf(Math.min(...misses));
  return { coAlbedo: coAlbedos[nearest], reflectance: reflectances[nearest] };
}
