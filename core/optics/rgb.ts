/** Linear Rec. 709. */
export type Rgb = [number, number, number];

export const CHANNELS = [0, 1, 2] as const;
export const CHANNEL_NAMES = ['red', 'green', 'blue'] as const;

export function rgb(channel: (index: number) => number): Rgb {
  return [channel(0), channel(1), channel(2)];
}

export function luminance([r, g, b]: Rgb): number {
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

export function linearToSrgb(value: number): number {
  return value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055;
}

export function srgbToLinear(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}
