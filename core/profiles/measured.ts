import { rgb, type Rgb } from '../optics/rgb';

export const LENGTH_UNITS = { um: 1e-3, mm: 1, cm: 10, m: 1000, in: 25.4 };
export type LengthUnit = keyof typeof LENGTH_UNITS;

/** A radial profile read from a file, normalized by the power that enters the medium. */
export interface MeasuredProfile {
  file: string;
  /** The samples' radii in mm, in ascending order. */
  radius: number[];
  /** Rd per mm² at each radius. Noise may make some values negative. */
  value: Rgb[];
  /** The bin edges, if the values are means over radial bins. There is one more edge than there are values. */
  edges?: number[];
  /** Whether the file states its unit. If it does not, mm and 1/mm² are assumed. */
  statesUnit: boolean;
  /** The total reflectance, and the index and anisotropy that the profile was made with, if the file gives them. */
  total?: number;
  madeWith?: { ior: number; g: number };
  warnings: string[];
}

/** Reinterprets a profile as being in `unit`, unless its file states a unit. */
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
