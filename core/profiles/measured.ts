import { type Rgb, rgb } from '../optics/rgb';

export const LENGTH_UNITS = { um: 1e-3, mm: 1, cm: 10, m: 1000, in: 25.4 };
export type LengthUnit = keyof typeof LENGTH_UNITS;

/** A radial profile from a file, per unit of the power that enters. */
export interface MeasuredProfile {
  file: string;
  /** Ascending, in mm. */
  radius: number[];
  /** Per mm². Noise may make some negative. */
  value: Rgb[];
  /** Where values are means over rings: their edges, one more than there are values. */
  edges?: number[];
  /** If not, its numbers were taken to be in mm and per mm². */
  statesUnit: boolean;
  /** The total reflectance, and the boundary and phase function that it was made with, where the file gives them. */
  total?: number;
  madeWith?: { ior: number; g: number };
  warnings: string[];
}

/** Rereads a profile whose file gives no unit as being in this one. */
export function inUnit(profile: MeasuredProfile, unit: LengthUnit = 'mm'): MeasuredProfile {
  if (profile.statesUnit || unit === 'mm') return profile;
  const millimetres = LENGTH_UNITS[unit];
  return {
    ...profile,
    radius: profile.radius.map((radius) => radius * millimetres),
    value: profile.value.map((value) => rgb((c) => value[c] / millimetres ** 2)),
  };
}

export function lastRadius({ radius, edges = radius }: MeasuredProfile): number {
  return edges[edges.length - 1];
}
