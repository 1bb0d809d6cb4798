import { niceCeil } from '../profiles/extent';
import { type Axis, projection, type Range, type Scale, type Series } from './plot';

export const MAX_DECADES = 8;
/** No error is plotted where the reference's own relative standard error exceeds this, as it would be mostly noise. */
export const MAX_REFERENCE_ERROR = 0.25;

/** A y range with round ends that covers the positive values whose x lies in [from, to]. */
export function fittedRange(series: Series[], scale: Scale, [from, to]: Range): Range {
  const values = series.flatMap(({ points }) =>
    points.flatMap(({ x, y }) => (x >= from && x <= to && y > 0 && y < Infinity ? [y] : [])),
  );
  if (values.length === 0) return [scale === 'log' ? 1e-6 : 0, 1];
  const [min, max] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  if (scale !== 'log')
    return [0, niceCeil(max / 2) * 2 > niceCeil(max) ? niceCeil(max) : niceCeil(max / 2) * 2];
  const top = Math.ceil(Math.log10(max));
  return [
    Number(`1e${Math.min(Math.max(Math.floor(Math.log10(min)), top - MAX_DECADES), top - 1)}`),
    Number(`1e${top}`),
  ];
}

/** A y range for errors in percent. It follows the 95th percentile, so that a few outliers do not flatten the rest. */
export function errorRange(series: Series[]): Range {
  const sizes = series
    .flatMap(({ points }) => points.map(({ y }) => Math.abs(y)))
    .filter(Number.isFinite)
    .toSorted((a, b) => a - b);
  const limit =
    [5, 10, 20, 50].find((step) => step >= (sizes.at(Math.floor(0.95 * sizes.length)) ?? Infinity)) ?? 100;
  return [-limit, limit];
}

/**
 * The range between two fractions of an axis's length, for zooming and panning. It is shifted to stay above
 * `lowest`. If it would pass `highest` or become degenerate, the current range is kept.
 */
export function rangeBetween(axis: Axis, from: number, to: number, [lowest, highest]: Range): Range {
  const project = projection(axis);
  const shift = Math.max(project(lowest) - from, 0) || 0;
  const range: Range = [Math.max(project.invert(from + shift), lowest), project.invert(to + shift)];
  const isUsable =
    range[1] <= highest && range[1] - range[0] > 1e-3 * Math.abs(range[1]) && range[1] - range[0] > 1e-30;
  return isUsable ? range : axis.range;
}
