const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const COUNTS = new Intl.NumberFormat('en-US');

/** Parses a decimal number. Unlike `Number`, it rejects "", "0x10" and "Infinity". */
export function parseDecimal(text: string): number | undefined {
  const plain = text.trim().replaceAll('\u2212', '-');
  const value = Number(plain);
  return DECIMAL.test(plain) && Number.isFinite(value) ? value : undefined;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** Rounds to significant digits and drops trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  return Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : '∞';
}

export function formatCount(count: number): string {
  return COUNTS.format(count);
}

export function formatMilliseconds(ms: number): string {
  return `${ms < 100 ? formatNumber(ms, 2) : formatCount(Math.round(ms))} ms`;
}

/** A count with its noun, such as "1 face" or "2,000 faces". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

export function degrees(angle: number): number {
  return (angle * 180) / Math.PI;
}

export function logit(fraction: number): number {
  return Math.log(fraction / (1 - fraction));
}

/** The index of the first element above `value` in an ascending array, or its length. */
export function upperBound(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function sumOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Interpolates linearly in a table whose `xs` ascend. Beyond its ends, it extrapolates. */
export function interpolate(xs: number[], ys: number[], x: number): number {
  const k = clamp(upperBound(xs, x), 1, xs.length - 1);
  return ys[k - 1] + (ys[k] - ys[k - 1]) * ((x - xs[k - 1]) / (xs[k] - xs[k - 1]) || 0);
}
