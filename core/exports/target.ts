import { formatNumber } from '../numbers';
import type { Material } from '../optics/material';
import { rgb, type Rgb } from '../optics/rgb';

export interface ExportInput {
  material: Material;
  /** The length in mm of one scene unit in the target program. */
  unit: number;
  /** The Monte Carlo reference's total reflectance for a half-space at normal incidence. */
  reflectance: Rgb;
}

export interface ExportTarget {
  label: string;
  extension: string;
  /** The usual length in mm of the target program's scene unit. */
  unit: number;
  comment: (line: string) => string;
  /**
   * Converts a material. `body` is the exported text, `values` are its numbers, and `notes` list the
   * approximations.
   */
  convert(input: ExportInput): { values: Record<string, number | Rgb>; notes: string[]; body: string };
}

export const MIN_EXTINCTION = 1e-9;

/** The extinction coefficient σt, per mm. It is kept above 0, since the targets divide by it. */
export function extinctionOf({ sigmaA, sigmaS }: Material): Rgb {
  return rgb((c) => Math.max(sigmaA[c] + sigmaS[c], MIN_EXTINCTION));
}

/** Splits RGB values into a colour whose largest channel is 1, and a scale factor. */
export function splitColorAndScale(values: Rgb): [color: Rgb, factor: number] {
  const largest = Math.max(...values);
  return [rgb((c) => values[c] / largest), largest];
}

export function formatValues(values: number | Rgb, separator = ', '): string {
  return [values]
    .flat()
    .map((value) => formatNumber(value, 6))
    .join(separator);
}
