/** Tests whether a model conserves energy, from samples of exitance and irradiance on a surface. */
import { sumOf } from '../numbers';
import { CHANNELS, type Rgb } from './rgb';

/** A model's violations of energy conservation, each in its worst channel. A field is absent if there is none. */
export interface EnergyGain {
  /** The ratio of the total outgoing flux to the total incoming flux. */
  total?: { channel: number; ratio: number };
  /** The peak exitance and the peak irradiance. In a passive medium the first never exceeds the second. */
  peak?: { channel: number; exitance: number; irradiance: number };
}

/** The relative integration error allowed in a total, and at a single point. */
const [TOTAL_TOLERANCE, PEAK_TOLERANCE] = [0.01, 0.03];
/** A total counts as a gain only if it exceeds its tolerance by this many standard errors. */
const CONFIDENCE = 2;

/**
 * Finds a gain in total flux. The samples represent equal areas and are stratified, so successive differences
 * estimate their variance.
 */
export function totalGain(exitance: Rgb[], irradiance: Rgb[]): EnergyGain['total'] {
  return CHANNELS.map((channel) => {
    const [outgoing, incoming] = [exitance, irradiance].map((colors) =>
      colors.map((color) => color[channel]),
    );
    const ratio = sumOf(outgoing) / sumOf(incoming);
    const residuals = outgoing.map((value, k) => value - ratio * incoming[k]);
    const variance = sumOf(residuals.slice(1).map((value, k) => (value - residuals[k]) ** 2)) / 2;
    return { channel, ratio, error: Math.sqrt(variance) / sumOf(incoming) };
  })
    .filter(({ ratio, error }) => ratio - CONFIDENCE * error > 1 + TOTAL_TOLERANCE)
    .toSorted((a, b) => b.ratio - a.ratio)
    .at(0);
}

/**
 * Finds a gain at a single point. `maxIrradiance` is the maximum over the whole surface, since light that
 * enters between the samples reaches them too.
 */
export function peakGain(exitance: Rgb[], maxIrradiance: Rgb): EnergyGain['peak'] {
  return CHANNELS.map((channel) => ({
    channel,
    exitance: Math.max(...exitance.map((color) => color[channel])),
    irradiance: maxIrradiance[channel],
  }))
    .filter((peak) => peak.irradiance > 0 && peak.exitance > (1 + PEAK_TOLERANCE) * peak.irradiance)
    .toSorted((a, b) => b.exitance / b.irradiance - a.exitance / a.irradiance)
    .at(0);
}
