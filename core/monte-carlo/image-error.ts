/** How far a picture is from the truth, in luminance, free of the noise of both. */
import { type Estimate, luminances, weightOfA } from './estimate';

/** An uncertainty is one standard error. What cannot be known is NaN, as all is if the truth is black. */
export interface ImageError {
  /** √(Σ(Y − Y_true)² / ΣY_true²) */
  rms: number;
  rmsUncertainty: number;
  /** ΣY / ΣY_true − 1 */
  total: number;
  totalUncertainty: number;
}

/** Noise is summed within each of about this many tiles before it is squared, so that samples which nearby pixels share count once. */
const TILES = 400;

/**
 * The halves' noise is independent, so the mean of (M_A − A)(M_B − B) is the true squared error, and that of AB the truth's square.
 * Each uncertainty is that of the figure's linear part in the noise, for which the halves' difference stands in.
 */
export function imageError(model: Estimate, truth: Estimate): ImageError {
  const [y, trueY] = [luminances(model.linear), luminances(truth.linear)];
  const trueSum = sum(trueY);
  const ratio = trueSum > 0 ? sum(y) / trueSum : NaN;
  const total = ratio - 1;
  if (!model.halves || !truth.halves) return { rms: NaN, rmsUncertainty: NaN, total, totalUncertainty: NaN };

  const [[modelA, modelB], [a, b]] = [model.halves, truth.halves];
  let [errors, squares] = [0, 0];
  for (let pixel = 0; pixel < y.length; pixel++) {
    errors += (modelA[pixel] - a[pixel]) * (modelB[pixel] - b[pixel]);
    squares += a[pixel] * b[pixel];
  }
  const meanSquare = squares > 0 ? errors / squares : NaN;

  const { width, height } = truth;
  const side = Math.ceil(Math.sqrt((width * height) / TILES));
  const columns = Math.ceil(width / side);
  const [totalNoise, squareNoise] = [0, 1].map(() => new Float64Array(columns * Math.ceil(height / side)));
  const [modelScale, trueScale] = [model, truth].map((each) =>
    Math.sqrt(weightOfA(each) * (1 - weightOfA(each))),
  );
  for (let pixel = 0; pixel < y.length; pixel++) {
    const [modelNoise, trueNoise] = [modelA[pixel] - modelB[pixel], a[pixel] - b[pixel]];
    if (modelNoise === 0 && trueNoise === 0) continue;
    const tile = Math.floor(pixel / width / side) * columns + Math.floor((pixel % width) / side);
    totalNoise[tile] += modelScale * modelNoise - ratio * trueScale * trueNoise;
    // A firefly times its own error would count to the fourth power, so a neighbour gives the slope.
    // That neighbour's noise adds just the variance of the term in noise × noise.
    const other = mostSimilarNeighbour(y, pixel, width);
    squareNoise[tile] +=
      (y[other] - trueY[other]) * (modelNoise - trueNoise) - meanSquare * trueY[other] * trueNoise;
  }

  // The square may be estimated below 0, where the root has no slope, so the root is taken of both ends of its interval.
  const [centre, spread] = [Math.max(meanSquare, 0), Math.hypot(...squareNoise) / squares];
  const [low, rms, high] = [Math.max(centre - spread, 0), centre, centre + spread].map(Math.sqrt);
  return {
    rms,
    rmsUncertainty: Math.max((high - low) / 2, high - rms),
    total,
    totalUncertainty: Math.hypot(...totalNoise) / trueSum,
  };
}

function sum(values: Float32Array): number {
  let result = 0;
  for (let at = 0; at < values.length; at++) result += values[at];
  return result;
}

/** The adjacent pixel that is nearest in `values`, and so on the same side of an edge. */
function mostSimilarNeighbour(values: Float32Array, pixel: number, width: number): number {
  let [best, minGap] = [pixel, Infinity];
  for (const other of [pixel - 1, pixel + 1, pixel - width, pixel + width]) {
    const gap = Math.abs(values[other] - values[pixel]);
    if (gap < minGap) [best, minGap] = [other, gap];
  }
  return best;
}

/** "31.2% ± 0.4", in percentage points. */
export function formatError(value: number, uncertainty: number, isSigned = false): string {
  if (!Number.isFinite(value)) return '–';
  const digits = uncertainty > 0 && uncertainty < 0.00095 ? 2 : 1;
  const [shown, spread] = [value, uncertainty].map((fraction) => Math.abs(100 * fraction).toFixed(digits));
  const sign = Number(shown) === 0 ? '' : value < 0 ? '−' : isSigned ? '+' : '';
  return `${sign}${shown}%${Number.isFinite(uncertainty) ? ` ± ${spread}` : ''}`;
}

/** The least RMS error first, and unknown ones last. */
export function byRms(a?: ImageError, b?: ImageError): number {
  const [first, second] = [a, b].map((error) => (error && error.rms >= 0 ? error.rms : Number.MAX_VALUE));
  return first - second;
}
