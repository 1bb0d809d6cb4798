import { clamp } from '../../core/numbers';
import type { Quantity } from '../../core/session/quantities';

export const SLIDER_STEPS = 400;

export function sliderPosition(value: number, { slider, limits, logarithmic }: Quantity): number {
  const warp = logarithmic ? Math.log : Number;
  const [min, max] = slider ?? limits;
  return Math.round(
    (SLIDER_STEPS * (warp(clamp(value, min, max)) - warp(min))) / (warp(max) - warp(min) || 1),
  );
}

/** The value at a slider position, rounded to the digits that one step can resolve. */
export function sliderValue(position: number, { slider, limits, logarithmic, integer }: Quantity): number {
  const [min, max] = slider ?? limits;
  const at = (step: number): number =>
    logarithmic ? min * (max / min) ** (step / SLIDER_STEPS) : min + ((max - min) * step) / SLIDER_STEPS;
  if (position <= 0 || position >= SLIDER_STEPS || min === max) return position <= 0 ? min : max;
  const resolution = Math.max(10 ** Math.floor(Math.log10(at(position + 1) - at(position))), integer ? 1 : 0);
  return clamp(Number((Math.round(at(position) / resolution) * resolution).toPrecision(12)), min, max);
}
