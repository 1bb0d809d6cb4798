/** Whether a model returns more light than enters a surface, judged from samples of that surface. */
import { CHANNELS, type Rgb } from './rgb';

/** The factors by which a model makes light, each in its worst channel. Absent where it makes none. */
export interface EnergyGain {
  /** All the flux that leaves, over all that enters. */
  total?: { channel: number; ratio: number };
  /** The greatest exitance, and the greatest irradiance, which no passive medium's exitance passes. */
  peak?: { channel: number; exitance: number; irradiance: number };
}

/** The error that integration may have, as a share: of a total, and at a single point. */
const [TOTAL_TOLERANCE, PEAK_TOLERANCE] = [0.01, 0.03];
/** A total must pass its tolerance by this many standard errors. */
const CONFIDENCE = 2;

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** The samples stand for equal areas. They are stratified, so successive differences estimate their variance. */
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

/** `maxIrradiance` is over the whole surface, since light from between the samples reaches them too. */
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
