/** The luminance error of an image against ground truth, corrected for the Monte Carlo noise of both. */
import { type ImageEstimate, luminances, weightOfA } from './estimate';

/**
 * Each uncertainty is one standard error. A figure that cannot be estimated is NaN, as all are if ground
 * truth is black.
 */
export interface ImageError {
  /** The relative RMS error, √(Σ(Y − Y_true)² / ΣY_true²). */
  rms: number;
  rmsUncertainty: number;
  /** The relative error of the total, ΣY / ΣY_true − 1. */
  total: number;
  totalUncertainty: number;
}

/**
 * Noise is summed over each of about this many tiles before squaring, to account for correlation between
 * nearby pixels.
 */
const TILES = 400;

/**
 * With half buffers M_A and M_B of the model, and A and B of ground truth, the noise of the halves is
 * independent. So (M_A − A)(M_B − B) is an unbiased estimate of the squared error, and AB of the squared
 * ground truth. The uncertainties come from first-order error propagation, with the difference of the halves
 * as the noise.
 */
export function imageError(model: ImageEstimate, truth: ImageEstimate): ImageError {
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
    // The derivative is taken from a neighbouring pixel, since a firefly times its own noise would enter the
    // variance to the fourth power. The neighbour's noise supplies just the variance of the second-order
    // term.
    const other = mostSimilarNeighbour(y, pixel, width);
    squareNoise[tile] +=
      (y[other] - trueY[other]) * (modelNoise - trueNoise) - meanSquare * trueY[other] * trueNoise;
  }

  // The mean square may be estimated at or below 0, where the root has no derivative, so the root is applied
  // to both ends of its interval instead.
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

/** The adjacent pixel with the closest value, which is likely to be on the same side of an edge. */
function mostSimilarNeighbour(values: Float32Array, pixel: number, width: number): number {
  let [best, minGap] = [pixel, Infinity];
  for (const other of [pixel - 1, pixel + 1, pixel - width, pixel + width]) {
    const gap = Math.abs(values[other] - values[pixel]);
    if (gap < minGap) [best, minGap] = [other, gap];
  }
  return best;
}

/** Formats a relative error as "31.2% ± 0.4", with the uncertainty in percentage points. */
export function formatError(value: number, uncertainty: number, isSigned = false): string {
  if (!Number.isFinite(value)) return '–';
  const digits = uncertainty > 0 && uncertainty < 0.00095 ? 2 : 1;
  const [shown, spread] = [value, uncertainty].map((fraction) => Math.abs(100 * fraction).toFixed(digits));
  const sign = Number(shown) === 0 ? '' : value < 0 ? '−' : isSigned ? '+' : '';
  return `${sign}${shown}%${Number.isFinite(uncertainty) ? ` ± ${spread}` : ''}`;
}

/** A comparator for ascending RMS error, with unknown errors last. */
export function byRms(a?: ImageError, b?: ImageError): number {
  const [first, second] = [a, b].map((error) => (error && error.rms >= 0 ? error.rms : Number.MAX_VALUE));
  return first - second;
}
