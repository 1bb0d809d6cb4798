/** Plots of the radial profile around a pencil beam, and of each curve's error against the reference. */
import { CHANNEL_NAMES, channelMask, CHANNELS, dotRgb, LUMINANCE, type Rgb } from '../optics/rgb';
import type { MeasuredProfile } from '../profiles/measured';
import { meanOverBins, type RadialEstimator } from '../profiles/radial-estimator';
import { comparisonEdges } from '../profiles/ranking';
import { CHANNEL_COLORS } from '../session/colors';
import type { PlotOptions } from '../session/pencil';
import { binAt, binCount, FINE_BIN_EDGES, type Sector } from '../transport/radial-bins';
import { type Axis, type Plot, type Point, projection, type Range, type Series } from './plot';
import { errorRange, fittedRange, MAX_REFERENCE_ERROR } from './ranges';

export interface PencilCurve {
  name: string;
  color: string;
  estimator: RadialEstimator;
  /** A measured profile is drawn as dots at its own samples, not binned. */
  measured?: MeasuredProfile;
}

export interface PencilInput {
  curves: PencilCurve[];
  reference?: PencilCurve;
  options: PlotOptions;
  /** Whether each curve is split into its three channels. */
  byChannel: boolean;
  /** The radius that the plot covers, unless the user has moved the axes. */
  extent: number;
  view: { x?: Range; y?: Range };
}

/** The number of radial bins across each plot. The error plot uses fewer, to reduce its noise. */
const [PROFILE_BINS, ERROR_BINS] = [140, 56];

interface Span {
  x: number;
  from: number;
  to: number;
  sector?: Sector;
}

export function channelWeightsOf({ channel }: Pick<PlotOptions, 'channel'>): Rgb {
  return channel === 'luminance' ? LUMINANCE : channelMask(CHANNEL_NAMES.indexOf(channel));
}

/** Builds the profile and error plots. All curves are averaged over the same bins, so they compare point by point. */
export function pencilPlots(input: PencilInput): { profile: Plot; error?: Plot } {
  const { curves, reference, options, view } = input;
  const x = radiusAxis(input);
  const channelCurvesOf = (curve: PencilCurve): (PencilCurve & { mix: Rgb })[] =>
    input.byChannel
      ? CHANNELS.map((c) => ({
          ...curve,
          name: `${curve.name} ${CHANNEL_NAMES[c]}`,
          color: CHANNEL_COLORS[curve === reference ? 'pale' : 'full'][c],
          mix: channelMask(c),
        }))
      : [{ ...curve, mix: channelWeightsOf(options) }];
  const [models, references] = [curves.flatMap(channelCurvesOf), reference ? channelCurvesOf(reference) : []];

  const spans = spansAcross(x, PROFILE_BINS, options.signed);
  const weighted = ({ x: at, y, error = 0 }: Point): Point => {
    const factor = options.timesRadius ? Math.abs(at) : 1;
    return { x: at, y: y * factor, error: error * factor };
  };
  const series = [...references, ...models].map(
    ({ name, color, estimator, measured, mix }, index): Series => {
      const points = measured
        ? samplesOf(measured, mix, options.signed)
        : spans.map((span) => pointOf(estimator, mix, span));
      return {
        name,
        color,
        style: measured ? 'dots' : index < references.length ? 'band' : 'line',
        points: points.map(weighted),
      };
    },
  );

  const symbol = options.side === 'reflectance' ? 'Rd' : 'Td';
  const title = options.timesRadius
    ? { label: `r · ${symbol}`, unit: '1/mm' }
    : { label: symbol, unit: '1/mm²' };
  const y = {
    ...title,
    scale: options.yScale,
    range: view.y ?? fittedRange(series, options.yScale, x.range),
  };
  const error =
    references.length > 0 && models.length > 0 ? errorPlot(x, models, references, options.signed) : undefined;
  return { profile: { x, y, series }, error };
}

function radiusAxis({ options: { signed, xScale }, extent, view }: PencilInput): Axis {
  // A signed axis passes through 0, so it cannot be logarithmic.
  const scale = signed && xScale === 'log' ? 'linear' : xScale;
  const start = scale === 'log' ? extent / 1000 : 0;
  return {
    label: signed ? 'x, towards the light' : 'Radius',
    unit: 'mm',
    scale,
    signed,
    range: view.x ?? [signed ? -extent : start, extent],
  };
}

/** Groups the fine bins into spans of about equal width on the axis, reaching just past both of its ends. */
function spansAcross(axis: Axis, count: number, signed: boolean): Span[] {
  const project = projection(axis);
  const cuts = Array.from({ length: count + 5 }, (_, cut) => project.invert((cut - 2) / count));
  const edgesTowards = (sign: number): number[] => {
    const edges = [...new Set(cuts.map((cut) => binAt('fine', Math.max(sign * cut, 0) ** 2)))].toSorted(
      (a, b) => a - b,
    );
    const last = edges[edges.length - 1];
    return last > 0 && last < binCount('fine') ? [...edges, last + 1] : edges;
  };
  // The axis crosses 0 between two cuts, which may leave a very narrow, noisy span there.
  const isSliver = ({ x, from }: Span): boolean =>
    from === 0 && Math.abs(project(x) - project(0)) < 0.02 / count;
  return spansBetween(edgesTowards(1), signed, edgesTowards(-1)).filter((span) => !isSliver(span));
}

function spansBetween(edges: number[], signed: boolean, negativeEdges = edges): Span[] {
  const side = (cuts: number[], sign: number, sector?: Sector): Span[] =>
    cuts.slice(1).map((to, k) => ({
      x: (sign * (FINE_BIN_EDGES[cuts[k]] + FINE_BIN_EDGES[to])) / 2,
      from: cuts[k],
      to,
      sector,
    }));
  return signed
    ? [...side(negativeEdges, -1, 'awayFromLight').toReversed(), ...side(edges, 1, 'towardsLight')]
    : side(edges, 1);
}

function pointOf(estimator: RadialEstimator, mix: Rgb, { x, from, to, sector }: Span): Point {
  const { value, error } = meanOverBins(estimator, mix, from, to, sector);
  return { x, y: value, error };
}

function samplesOf({ radius, value }: MeasuredProfile, mix: Rgb, signed: boolean): Point[] {
  const points = radius.map((x, index) => ({ x, y: dotRgb(value[index], mix) }));
  return signed ? [...points.map(({ x, y }) => ({ x: -x, y })).toReversed(), ...points] : points;
}

function errorPlot(
  x: Axis,
  models: (PencilCurve & { mix: Rgb })[],
  references: (PencilCurve & { mix: Rgb })[],
  signed: boolean,
): Plot {
  const spans = spansAcross(x, ERROR_BINS, signed);
  /** A curve's error over one span, in percent. It is NaN where the reference is too noisy. */
  const relativeError = (truth: RadialEstimator, estimator: RadialEstimator, mix: Rgb, span: Span): Point => {
    const { y, error = 0 } = pointOf(truth, mix, span);
    const scale = error < MAX_REFERENCE_ERROR * y ? 100 / y : NaN;
    return { x: span.x, y: (pointOf(estimator, mix, span).y - y) * scale, error: error * scale };
  };
  const bands = references.map(({ name, color, estimator, mix }): Series => {
    return {
      name,
      color,
      style: 'band',
      points: spans.map((span) => relativeError(estimator, estimator, mix, span)),
    };
  });
  const lines = models.map(({ name, color, estimator, mix, measured }): Series => {
    const own = measured ? spansBetween(comparisonEdges(measured), signed) : spans;
    const points = own.map((span) => ({
      ...relativeError(references[0].estimator, estimator, mix, span),
      error: undefined,
    }));
    return { name, color, style: measured ? 'dots' : 'line', points };
  });

  return {
    x,
    y: { label: 'Error', unit: '%', scale: 'linear', range: errorRange(lines) },
    series: [...bands, ...lines],
  };
}
