/** A parameter's range as the interval [0, 1], on the scale that its slider has. */
import { type FloatParameter, isLogarithmic } from '../language/parameters';
import { clamp } from '../numbers';

export function positionOf(parameter: FloatParameter, value: number): number {
  const { min, max } = parameter;
  const inRange = clamp(value, min, max);
  return isLogarithmic(parameter)
    ? Math.log(inRange / min) / Math.log(max / min)
    : (inRange - min) / (max - min);
}

export function valueAt(parameter: FloatParameter, position: number): number {
  const { min, max } = parameter;
  if (position >= 1) return max;
  const value = isLogarithmic(parameter) ? min * (max / min) ** position : min + position * (max - min);
  return clamp(value, min, max);
}

/** A linear range is also searched on a log scale, over this many decades below its largest magnitude. */
const DECADES = 4;

/**
 * The position of a value that is log-uniform in magnitude, for `share` from 0 to 1. A range such as 0 to 1000 often
 * hides its best value near 0, where evenly spaced positions never fall.
 */
export function positionNearZero(parameter: FloatParameter, share: number): number {
  const { min, max } = parameter;
  if (isLogarithmic(parameter)) return share;
  const zero = positionOf(parameter, 0);
  const signed = min < 0 && max > 0 ? 2 * share - 1 : max > 0 ? share : -share;
  return zero + (signed < 0 ? -zero : 1 - zero) * 10 ** (DECADES * (Math.abs(signed) - 1));
}

/** The relative change of a value in a finite difference. The model's single precision resolves it to about 0.1%. */
const RELATIVE_STEP = 5e-4;
/** A value nearer to 0 than this share of its range takes the step of a value of that size. */
const MIN_MAGNITUDE = 0.01;

export function differenceStepAt(parameter: FloatParameter, position: number): number {
  const { min, max } = parameter;
  if (isLogarithmic(parameter)) return RELATIVE_STEP / Math.log(max / min);
  const magnitude = Math.abs(valueAt(parameter, position)) / (max - min);
  return Math.min(RELATIVE_STEP * Math.max(magnitude, MIN_MAGNITUDE), 0.1);
}
