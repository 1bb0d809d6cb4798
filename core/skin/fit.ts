/**
 * The one RGB medium that stands for spectral skin. In each channel it has the skin's total reflectance, and of all
 * such media the least profile error, ∫|Rd − skin| / ∫skin.
 */
import { clamp } from '../numbers';
import { solveCoAlbedo } from '../optics/half-space';
import type { Material } from '../optics/material';
import { CHANNEL_NAMES, CHANNELS, rgb, type Rgb } from '../optics/rgb';
import { colorOfSpectrum, RGB_WEIGHTS } from '../optics/spectrum';
import { dotProduct } from '../optimization/normal-equations';
import { layeredProfile, RADII, uniformProfile } from './path-histograms';
import { EPIDERMIS_THICKNESS, reflectanceSpectrum, type Skin, SKIN_IOR, tissuesOf } from './skin';

export interface SkinFit {
  /** The fitted medium, which names its skin. */
  material: Material;
  /** The total reflectance at each of `WAVELENGTHS`, and its colour. */
  spectrum: number[];
  reflectance: Rgb;
  profileError: Rgb;
}

/** The σs that are tried, per mm: 2^0 to 2^6, about 2% apart. */
const CANDIDATES = Array.from({ length: 193 }, (_, k) => 2 ** (k / 32));
const SOFTNESS = 0.005;
const MAX_KEPT = 64;
const kept = new Map<string, SkinFit>();

export function fitSkin({ melanin, blood, eumelanin }: Skin): SkinFit {
  const key = [melanin, blood, eumelanin].join();
  const fit = kept.get(key) ?? computeFit({ melanin, blood, eumelanin });
  if (kept.size >= MAX_KEPT) kept.clear();
  kept.set(key, fit);
  return fit;
}

/** Says how far the fitted medium is from the skin, in a sentence for the app and the commands. */
export function describeMisfit({ profileError }: SkinFit): string {
  const errors = CHANNELS.map((c) => `${Math.round(100 * profileError[c])}% in ${CHANNEL_NAMES[c]}`);
  return `Models and the random walk use one medium of the same colour. Its profile is off by ${errors[0]}, ${errors[1]} and ${errors[2]}.`;
}

function computeFit(skin: Skin): SkinFit {
  const spectrum = reflectanceSpectrum(skin);
  const reflectance = colorOfSpectrum(spectrum);
  const spectral = tissuesOf(skin).map(([upper, lower]) => {
    const thickness = upper.sigmaS * EPIDERMIS_THICKNESS;
    const profile = layeredProfile(thickness, upper.sigmaA / upper.sigmaS, lower.sigmaA / lower.sigmaS);
    return inMillimetres(cumulative(profile), upper.sigmaS);
  });
  const channels = CHANNELS.map((c) => {
    const shares = spectrum.map((value, index) => (value * RGB_WEIGHTS[index][c]) / reflectance[c]);
    const target = spectral[0].map((_, k) =>
      shares.reduce((sum, share, index) => sum + share * spectral[index][k], 0),
    );
    return fitChannel(reflectance[c], target);
  });
  // Rounding hides the last bits, in which JavaScript engines may differ.
  const rounded = (key: keyof (typeof channels)[0]): Rgb =>
    rgb((c) => Number(channels[c][key].toPrecision(4)));
  return {
    material: { sigmaA: rounded('sigmaA'), sigmaS: rounded('sigmaS'), g: 0, ior: SKIN_IOR, skin },
    spectrum,
    reflectance,
    profileError: rounded('error'),
  };
}

function fitChannel(
  reflectance: number,
  target: Float64Array,
): { sigmaA: number; sigmaS: number; error: number } {
  const coAlbedo = solveCoAlbedo(reflectance, { g: 0, ior: SKIN_IOR });
  const absorption = coAlbedo / (1 - coAlbedo);
  const within = cumulative(uniformProfile(absorption));
  const errors = CANDIDATES.map((sigmaS) =>
    inMillimetres(within, sigmaS).reduce((sum, value, k) => sum + Math.abs(value - target[k]), 0),
  );
  const error = Math.min(...errors);
  // Where the minimum is flat, noise would make it jump as a slider moves. A soft minimum does not.
  const weights = errors.map((each) => Math.exp((error - each) / SOFTNESS));
  const sigmaS = dotProduct(weights, CANDIDATES) / weights.reduce((a, b) => a + b);
  return { sigmaA: absorption * sigmaS, sigmaS, error };
}

/** The share of the light that leaves up to each radius. A little smoothing keeps noise out of the profile error. */
function cumulative(profile: Float64Array): Float64Array {
  const total = profile.reduce((sum, value) => sum + value);
  let sum = 0;
  const within = profile.map((value) => (sum += value / total));
  return within.map((value, k) => ((within[k - 1] ?? value) + 2 * value + (within[k + 1] ?? value)) / 4);
}

/** The share of the light near each of `RADII` in mm, from a cumulative profile in units of 1/σs. */
function inMillimetres(within: Float64Array, sigmaS: number): Float64Array {
  const shift = Math.log2(sigmaS) / RADII.step;
  const shares = new Float64Array(RADII.count);
  for (let k = 0, before = 0; k < RADII.count; k++) {
    const position = clamp(k + shift, 0, RADII.count - 1.000001);
    const node = position | 0;
    const now = within[node] + (position - node) * (within[node + 1] - within[node]);
    shares[k] = now - before;
    before = now;
  }
  return shares;
}
