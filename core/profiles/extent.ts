import { CHANNELS } from '../optics/rgb';
import { WAVELENGTHS } from '../optics/spectrum';
import { experimentOn, type Medium, skinExperiments } from '../transport/medium';

/** The wavelength that weighs most in the red channel, in nm. */
const RED = 610;

/** Rounds up to 1, 2 or 5 times a power of ten. */
export function niceCeil(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number((decade * ([1, 2, 5].find((step) => step * decade >= value) ?? 10)).toPrecision(1));
}

/** A rounded radius in mm within which nearly all of the light leaves the medium. */
export function suggestedRadius(medium: Medium): number {
  // Skin's dermis carries red light much further than its fitted medium does.
  const experiments = medium.skin
    ? [skinExperiments(medium.skin, medium, 0)[WAVELENGTHS.indexOf(RED)]]
    : CHANNELS.map((c) => experimentOn(medium, c, 0));
  const extents = experiments.flatMap(({ layers }) =>
    layers.map(({ sigmaA, sigmaS, g, thickness }) => {
      const reduced = sigmaA + sigmaS * (1 - g);
      return Math.min(3 / Math.sqrt(3 * sigmaA * reduced), 30 / reduced, 5 * (thickness ?? Infinity));
    }),
  );
  const finite = extents.filter((extent) => extent > 0 && extent < Infinity);
  return finite.length > 0 ? niceCeil(Math.max(...finite)) : 10;
}
