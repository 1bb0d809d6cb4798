/** A chart as plain data, which both the widget and the CSV and SVG exports read. */
import { scaleLinear, scaleLog, scaleSqrt } from 'd3-scale';
import { formatNumber } from '../numbers';

export type Scale = 'linear' | 'log' | 'sqrt';
export type Range = [min: number, max: number];

export interface Axis {
  label: string;
  unit: string;
  scale: Scale;
  range: Range;
  /** Whether the axis extends below 0. */
  signed?: boolean;
}

export interface Point {
  x: number;
  y: number;
  /** One standard error. */
  error?: number;
}

export interface Series {
  name: string;
  color: string;
  /** A band is a line with its errors shaded. */
  style: 'line' | 'band' | 'dots';
  points: Point[];
}

export interface Plot {
  x: Axis;
  y: Axis;
  series: Series[];
}

const D3_SCALES: Record<Scale, (domain: Range, range: Range) => Projection> = {
  linear: scaleLinear,
  log: scaleLog,
  sqrt: scaleSqrt,
};

export interface Projection {
  (value: number): number;
  invert(fraction: number): number;
  ticks(count: number): number[];
}

/** Maps an axis's values to [0, 1]. */
export function projection({ scale, range }: Pick<Axis, 'scale' | 'range'>): Projection {
  return D3_SCALES[scale](range, [0, 1]);
}

/** Chooses round tick values, spaced for about `count` labels. */
export function ticksOf(axis: Axis, count: number): number[] {
  const project = projection(axis);
  const digitOf = (value: number): number => Number(Math.abs(value).toExponential(0)[0]);
  const [min, max] = axis.range;
  const isNarrow = min > 0 && max < 4 * min;
  if (axis.scale === 'linear' || isNarrow) return projection({ ...axis, scale: 'linear' }).ticks(count);

  const top = Math.ceil(Math.log10(Math.max(-min, max)));
  const decades = axis.scale === 'log' ? top - Math.floor(Math.log10(min)) : 4;
  const magnitudes = Array.from({ length: decades + 1 }, (_, k) =>
    [1, 2, 5].map((digit) => Number(`${digit}e${top - k}`)),
  ).flat();
  const candidates = [0, ...magnitudes, ...magnitudes.map((value) => -value)].filter(
    (value) => value >= min && value <= max,
  );
  // Zero and the powers of ten take priority when labels would overlap.
  const chosen: number[] = [];
  const isDense = axis.scale === 'log' && Math.log10(max / min) > count / 2;
  for (const value of candidates.toSorted((a, b) => digitOf(a) - digitOf(b) || Math.abs(b) - Math.abs(a))) {
    if (isDense && digitOf(value) !== 1) continue;
    if (chosen.every((other) => Math.abs(project(value) - project(other)) > 0.5 / count)) chosen.push(value);
  }
  return chosen.toSorted((a, b) => a - b);
}

export function formatValue(value: number, digits = 4): string {
  const isExtreme =
    value !== 0 && Number.isFinite(value) && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e5);
  const text = isExtreme
    ? value
        .toExponential(digits - 1)
        .replace(/\.?0+e/, 'e')
        .replace('+', '')
    : formatNumber(value, digits);
  return Number.isNaN(value) ? '–' : text.replaceAll('-', '−');
}

export function axisTitle({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
}

/**
 * Projects a series' points and error bands to [0, 1]. Values that the y axis cannot show become null, and
 * those far outside it are clamped.
 */
export function projectSeries(
  { x, y }: Plot,
  { points }: Series,
): { x: number; y: number | null; band: Range | null }[] {
  const [across, up] = [projection(x), projection(y)];
  const height = (value: number): number =>
    y.scale === 'log' && value <= 0 ? -1 : Math.min(Math.max(up(value), -20), 20);
  return points
    .filter((point) => Number.isFinite(across(point.x)))
    .map(({ x: at, y: value, error = 0 }) => {
      const isShown = Number.isFinite(up(value));
      return {
        x: across(at),
        y: isShown ? height(value) : null,
        band: isShown ? [height(value - error), height(value + error)] : null,
      };
    });
}
