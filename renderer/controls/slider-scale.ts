import { clamp } from '../../core/numbers';
import type { Quantity } from '../../core/session/quantities';

const DEFAULT_STEPS = 400;

export function sliderSteps({ slider, limits, step }: Quantity): number {
  const [min, max] = slider ?? limits;
  return step ? Math.round((max - min) / step) : DEFAULT_STEPS;
}

export function sliderPosition(value: number, quantity: Quantity): number {
  const { slider, limits, logarithmic } = quantity;
  const warp = logarithmic ? Math.log : Number;
  const [min, max] = slider ?? limits;
  return Math.round(
    (sliderSteps(quantity) * (warp(clamp(value, min, max)) - warp(min))) / (warp(max) - warp(min) || 1),
  );
}

/** The value at a slider position, rounded to the digits that one step can resolve. */
export function sliderValue(position: number, quantity: Quantity): number {
  const { slider, limits, logarithmic, integer } = quantity;
  const steps = sliderSteps(quantity);
  const [min, max] = slider ?? limits;
  const at = (step: number): number =>
    logarithmic ? min * (max / min) ** (step / steps) : min + ((max - min) * step) / steps;
  if (position <= 0 || position >= steps || min === max) return position <= 0 ? min : max;
  const resolution = Math.max(10 ** Math.floor(Math.log10(at(position + 1) - at(position))), integer ? 1 : 0);
  return clamp(Number((Math.round(at(position) / resolution) * resolution).toPrecision(12)), min, max);
}
