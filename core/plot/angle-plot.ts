/** Plots of the light that leaves over its angle, beside the Fresnel-weighted cosine that the models assume. */
import { REFERENCE_COLOR } from '../session/colors';
import type { ExitAngles } from '../transport/estimates';
import { binCentres } from './fluence-map';
import type { Axis, Plot, Range, Series } from './plot';
import { errorRange, fittedRange, MAX_REFERENCE_ERROR } from './ranges';

/** The colours of the first curve and of the second, which is the transmitted light in a figure of both sides. */
const REFERENCE_COLORS = [REFERENCE_COLOR, '#2fbf8f'];
const COSINE_COLORS = ['#ff8fa3', '#7d8cff'];

export interface AngleCurve extends Pick<ExitAngles, 'intensities' | 'cosine'> {
  /** Tells the curves apart, where there are several. */
  name?: string;
}

/** The centres of equal bins from 0° to 90°. */
export function binAngles(count: number): number[] {
  return binCentres({ width: 90 / count, count });
}

/** Builds the plot of radiant intensity, and that of the cosine's error against the reference. */
export function anglePlots(
  curves: AngleCurve[],
  view: { x?: Range; y?: Range } = {},
): { intensity: Plot; error: Plot } {
  const x: Axis = {
    label: 'Exit angle from the normal',
    unit: '°',
    scale: 'linear',
    range: view.x ?? [0, 90],
  };
  const seriesOf = (isRelative: boolean): Series[] =>
    curves.flatMap(({ name, intensities, cosine }, index): Series[] => {
      const bins = binAngles(cosine.length).map((angle, bin) => {
        const { value, error } = intensities[bin];
        const percent = error < MAX_REFERENCE_ERROR * value ? 100 / value : NaN;
        const [origin, scale] = isRelative ? [value, percent] : [0, 1];
        return {
          reference: { x: angle, y: (value - origin) * scale, error: error * scale },
          cosine: { x: angle, y: (cosine[bin] - origin) * scale },
        };
      });
      const suffix = name ? ` ${name}` : '';
      return [
        {
          name: `reference${suffix}`,
          color: REFERENCE_COLORS[index % 2],
          style: 'band',
          points: bins.map((bin) => bin.reference),
        },
        {
          name: `Ft(θ) cos θ${suffix}`,
          color: COSINE_COLORS[index % 2],
          style: 'line',
          points: bins.map((bin) => bin.cosine),
        },
      ];
    });
  const [series, errors] = [seriesOf(false), seriesOf(true)];
  const range = view.y ?? fittedRange(series, 'linear', x.range);
  return {
    intensity: { x, y: { label: 'Radiant intensity', unit: '1/sr', scale: 'linear', range }, series },
    error: {
      x,
      y: {
        label: 'Error',
        unit: '%',
        scale: 'linear',
        range: errorRange(errors.filter(({ style }) => style === 'line')),
      },
      series: errors,
    },
  };
}
