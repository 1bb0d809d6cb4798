import { clamp } from '../numbers';

/** A colour in linear Rec. 709. */
export type Rgb = [number, number, number];

export const CHANNELS = [0, 1, 2] as const;
export const CHANNEL_NAMES = ['red', 'green', 'blue'] as const;

export function rgb(channel: (index: number) => number): Rgb {
  return [channel(0), channel(1), channel(2)];
}

export const LUMINANCE: Rgb = [0.2126, 0.7152, 0.0722];

export function grey(value: number): Rgb {
  return [value, value, value];
}

export function channelMask(channel: number): Rgb {
  return rgb((c) => Number(c === channel));
}

/** The weighted sum of a colour's channels. */
export function dotRgb(color: Rgb, weights: Rgb): number {
  return weights[0] * color[0] + weights[1] * color[1] + weights[2] * color[2];
}

export function luminance(color: Rgb): number {
  return dotRgb(color, LUMINANCE);
}

export function linearToSrgb(value: number): number {
  return value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055;
}

export function srgbToLinear(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

/** The colour in sRGB, as #rrggbb. */
export function toHex(color: Rgb): string {
  const bytes = color.map((value) => Math.round(255 * linearToSrgb(clamp(value, 0, 1))));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

/** The three bytes of a colour written as #rrggbb. */
export function hexBytes(color: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}
