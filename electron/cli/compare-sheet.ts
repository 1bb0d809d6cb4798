/** The contact sheet of `compare`: the ground truth and the models in one row, and their differences below. */
import { differenceColors, highlightsOf } from '../../core/comparison';
import { InputError } from '../../core/errors';
import type { Picture } from '../../core/gpu-tasks';
import { MAX_PICTURE_SIDE } from '../../core/limits';
import { type ImageEstimate, noiseOf, weightOfA } from '../../core/monte-carlo/estimate';
import { formatError, type ImageError } from '../../core/monte-carlo/image-error';
import { formatNumber } from '../../core/numbers';
import { COMPARE } from '../../core/session/compare';
import type { Tone } from '../../core/session/lighting';
import { displayedOf } from '../../core/tone';
import type { GpuPage } from '../gpu/gpu-page';

export interface Compared {
  name: string;
  estimate: ImageEstimate;
  error: ImageError;
}

interface Cell {
  lines: string[];
  linear: Float32Array;
  displayed: Uint8Array;
}

/** In a PNG, a picture is enlarged until it is this wide, to make room for its label. */
const MIN_LABEL_WIDTH = 256;
const LABEL_HEIGHT = 44;

export function checkSheetSize({ width, height }: { width: number; height: number }, models: number): void {
  if (2 * height * (models + 1) * width > MAX_PICTURE_SIDE ** 2)
    throw new InputError(`the sheet would have over ${MAX_PICTURE_SIDE}² pixels; lower --size`, '--out');
}

function cellsOf(truth: ImageEstimate, models: Compared[], tone: Tone): Cell[][] {
  const range = COMPARE.range.default;
  const fullScale = (range / 100) * highlightsOf(truth.linear);
  const picture = (lines: string[], { linear }: ImageEstimate): Cell => ({
    lines,
    linear,
    displayed: displayedOf(linear, tone),
  });
  const difference = (lines: string[], valueAt: (at: number) => number): Cell => {
    const linear = truth.linear.map((_, at) => (at % 4 === 3 ? 1 : valueAt(at)));
    return { lines, linear, displayed: differenceColors(linear, fullScale) };
  };
  const [a, b] = truth.halves ?? [[], []];
  const scale = Math.sqrt(weightOfA(truth) * (1 - weightOfA(truth)));
  return [
    [
      picture(
        [
          'Truth: the random walk',
          `${truth.samples} samples, noise ${formatNumber(100 * (noiseOf(truth) ?? 0), 2)}%`,
        ],
        truth,
      ),
      ...models.map(({ name, estimate, error }) =>
        picture([name, `RMS error ${formatError(error.rms, error.rmsUncertainty)}`], estimate),
      ),
    ],
    [
      difference(
        ['Noise of ground truth', `Blue to orange: ±${range}% of highlights`],
        (at) => scale * (a[at >> 2] - b[at >> 2]),
      ),
      ...models.map(({ name, estimate, error }) =>
        difference(
          [`${name} − truth`, `Total ${formatError(error.total, error.totalUncertainty, true)}`],
          (at) => estimate.linear[at] - truth.linear[at],
        ),
      ),
    ],
  ];
}

/** Lays out the sheet. `labeller` draws the labels; without it there are none, and the pictures keep their size. */
export async function sheetOf(
  truth: ImageEstimate,
  models: Compared[],
  tone: Tone,
  labeller?: GpuPage,
): Promise<Picture> {
  const zoom = labeller ? Math.ceil(MIN_LABEL_WIDTH / Math.max(truth.width, truth.height)) : 1;
  const [cellWidth, pictureHeight] = [zoom * truth.width, zoom * truth.height];
  const cellHeight = pictureHeight + (labeller ? LABEL_HEIGHT : 0);
  const [width, height] = [(models.length + 1) * cellWidth, 2 * cellHeight];
  const [linear, displayed] = [new Float32Array(4 * width * height), new Uint8Array(4 * width * height)];
  for (const [row, cells] of cellsOf(truth, models, tone).entries()) {
    for (const [column, cell] of cells.entries()) {
      const startOf = (y: number): number => 4 * (((1 - row) * cellHeight + y) * width + column * cellWidth);
      for (let y = 0; y < pictureHeight; y++) {
        for (let k = 0, to = startOf(y); k < 4 * cellWidth; k++, to++) {
          const from = 4 * (Math.floor(y / zoom) * truth.width + Math.floor((k >> 2) / zoom)) + (k % 4);
          linear[to] = cell.linear[from];
          displayed[to] = cell.displayed[from];
        }
      }
      const label = await labeller?.run('drawLabel', {
        lines: cell.lines,
        width: cellWidth,
        height: LABEL_HEIGHT,
      });
      for (let y = 0; label && y < LABEL_HEIGHT; y++)
        displayed.set(label.subarray(4 * y * cellWidth, 4 * (y + 1) * cellWidth), startOf(pictureHeight + y));
    }
  }
  return { width, height, linear, displayed };
}
