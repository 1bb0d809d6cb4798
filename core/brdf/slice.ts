/** The image slice of Burley (2012) and BRDF Explorer: a BRDF over θh across and θd up, at one φd. */
import { csvFormatRows } from 'd3-dsv';
import { radians } from '../numbers';
import { CHANNEL_NAMES, type Rgb, rgb } from '../optics/rgb';
import { csvNumber } from '../plot/export';
import type { BrdfView } from '../session/brdf-view';
import { displayedOf } from '../tone';
import { type BrdfFunction, halfDifferenceDirections, sanitizeBrdfValue } from './lobe';
import { plottedQuantity } from './plots';

/** The settings that decide a slice's values. The others only decide how they are shown. */
export type SliceView = Pick<BrdfView, 'phi' | 'phiD' | 'sqrtThetaH' | 'timesCosine'>;

export interface ImageSlice {
  view: SliceView;
  width: number;
  height: number;
  /** RGBA in 1/sr, bottom row first. Alpha is 0 where the light or the viewer is below the horizon. */
  values: Float32Array;
}

/** With this many pixels a side, they are a quarter of a degree apart, like the points of the curves. */
export const SLICE_SIDE = 360;
/** A slice is evaluated in bands of about this many pixels, so that none blocks the page or the GPU for long. */
const BAND_PIXELS = 16_384;

/** A pixel's θh and θd in degrees. They start at 0, the peak of a highlight, and end one pixel short of 90°. */
export function sliceAngles(
  { view, width, height }: Omit<ImageSlice, 'values'>,
  column: number,
  row: number,
): [thetaH: number, thetaD: number] {
  return [90 * (column / width) ** (view.sqrtThetaH ? 2 : 1), (90 * row) / height];
}

/** `onBand` is told the progress before each band, and may throw to cancel. */
export async function imageSlice(
  evaluate: BrdfFunction,
  grid: Omit<ImageSlice, 'values'>,
  onBand?: (progress: number) => void,
): Promise<ImageSlice> {
  const { view, width, height } = grid;
  const count = width * height;
  const values = new Float32Array(4 * count);
  for (let first = 0; first < count; first += BAND_PIXELS) {
    onBand?.(first / count);
    const pairs = Array.from({ length: Math.min(BAND_PIXELS, count - first) }, (_, k) => {
      const [thetaH, thetaD] = sliceAngles(grid, (first + k) % width, Math.floor((first + k) / width));
      return halfDifferenceDirections(
        radians(thetaH),
        radians(view.phi),
        radians(thetaD),
        radians(view.phiD),
      );
    });
    const band = await evaluate(pairs);
    for (const [k, [toLight, toViewer]] of pairs.entries()) {
      // The margin counts a direction in the horizon as below it, whichever way it was rounded.
      if (Math.min(toLight[2], toViewer[2]) < 1e-12) continue;
      const [at, factor] = [4 * (first + k), view.timesCosine ? toLight[2] : 1];
      for (let c = 0; c < 3; c++) values[at + c] = factor * sanitizeBrdfValue(band[4 * k + c]);
      values[at + 3] = 1;
    }
  }
  return { ...grid, values };
}

/** A pixel's value, or undefined below the horizon. */
export function sliceValue({ width, values }: ImageSlice, column: number, row: number): Rgb | undefined {
  const at = 4 * (row * width + column);
  return values[at + 3] > 0 ? rgb((c) => values[at + c]) : undefined;
}

export function displayedSlice(
  { values }: ImageSlice,
  { chroma, exposure, gamma }: Pick<BrdfView, 'chroma' | 'exposure' | 'gamma'>,
): Uint8Array {
  const peakOf = (at: number): number => Math.max(values[at], values[at + 1], values[at + 2]) || 1;
  const shown = chroma ? values.map((value, at) => value / peakOf(at - (at % 4))) : values;
  return displayedOf(shown, { exposure, gamma });
}

/** One row for each pixel above the horizon. */
export function sliceToCsv(slice: ImageSlice): string {
  const titles = CHANNEL_NAMES.map((channel) => `${plottedQuantity(slice.view)}, ${channel} (1/sr)`);
  const rows = [['θh (°)', 'θd (°)', 'φd (°)', ...titles]];
  for (let row = 0; row < slice.height; row++) {
    for (let column = 0; column < slice.width; column++) {
      const value = sliceValue(slice, column, row);
      if (value) rows.push([...sliceAngles(slice, column, row), slice.view.phiD, ...value].map(csvNumber));
    }
  }
  return `${csvFormatRows(rows)}\n`;
}
