import { formatNumber } from '../numbers';
import type { Material } from '../optics/material';
import { type Rgb, rgb } from '../optics/rgb';

export interface ExportInput {
  material: Material;
  /** The mm in one unit of the other program's scene. */
  unit: number;
  /** The reference's total for a half-space, lit head on. */
  reflectance: Rgb;
}

export interface Target {
  label: string;
  extension: string;
  /** The mm in one unit, as the program's scenes usually are. */
  unit: number;
  comment: (line: string) => string;
  /** `notes` say what is approximated, and `values` hold the numbers of `body`. */
  convert(input: ExportInput): { values: Record<string, number | Rgb>; notes: string[]; body: string };
}

export const LEAST_EXTINCTION = 1e-9;

/** σt per mm. A channel that is wholly clear keeps a trace, since the targets divide by it. */
export function extinctionOf({ sigmaA, sigmaS }: Material): Rgb {
  return rgb((c) => Math.max(sigmaA[c] + sigmaS[c], LEAST_EXTINCTION));
}

/** A colour of at most 1, and the factor that restores it. */
export function normalized(values: Rgb): [color: Rgb, factor: number] {
  const largest = Math.max(...values);
  return [rgb((c) => values[c] / largest), largest];
}

export function written(values: number | Rgb, separator = ', '): string {
  return [values]
    .flat()
    .map((value) => formatNumber(value, 6))
    .join(separator);
}
