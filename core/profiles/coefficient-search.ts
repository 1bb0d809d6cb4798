/**
 * The search for the σa and σs that fit one channel's samples. The unknowns are their logarithms.
 *
 * The cost often has several minima: r²·Rd rises and then falls, so a dark, clear medium and a bright, dense one can
 * pass through the same samples. Its valleys are too narrow for a grid to rank them, so the lowest of each row are descended.
 */
import { clamp } from '../numbers';
import {
  byCost,
  distanceBetween,
  evaluate,
  jacobiansAt,
  minimize,
  type Minimum,
  type Point,
  type Problem,
} from '../optimization/least-squares';
import { dotProduct, standardErrors } from '../optimization/normal-equations';
import { asBinMeans, type Coefficients, predictorOf, type ProfileSample, type RadialModel } from './samples';

/** A minimum, with the reading of the samples (as points, or as bin means) and the model that it belongs to. */
export interface Candidate extends Minimum {
  samples: ProfileSample[];
  model: RadialModel;
}

export interface Solution extends Coefficients {
  /** The standard errors of ln σa and ln σs. */
  errors: number[];
  /** ln(fit / measured) at each sample. */
  residuals: number[];
  /** Another minimum that fits about as well. */
  rival?: Coefficients;
  /** The answer for point samples, if they were read as bin means but that is in doubt. */
  asPoints?: Coefficients;
}

const LOG_LIMITS = [Math.log(1e-8), Math.log(1e5)] as const;
/** The finite-difference step, well above single-precision rounding. The released standard errors depend on it. */
const DIFFERENCE_STEP = 0.06;
/** A log residual below −12 grows only logarithmically, so that a prediction of 0 does not outweigh all else. */
const MAX_RESIDUAL = 12;
/** A floor on the estimated noise, so that nearly noise-free samples get equal weights. */
const NOISE_FLOOR = 0.02;
/** A local estimate of the noise is often off by this factor, so it is drawn that far towards the median. */
const NOISE_SCATTER = 1.6;

/** The grid of starts: its rows are σa/σs′, and its columns are σt′, in steps of this ratio. */
const ABSORPTION_RATIOS = [1e-6, 3e-5, 3e-4, 2e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 100];
const EXTINCTION_STEP = 1.6;
/** The grid spans these numbers of reduced mean free paths to the last radius. */
const [MIN_OPTICAL_RADIUS, MAX_OPTICAL_RADIUS] = [1e-3, 1e4];
const STARTS_PER_ROW = 3;
/** The starts are descended on at most this many samples. */
const SEARCH_SAMPLES = 64;
const MAX_MINIMA = 6;

/** Differences in χ² below these do not tell two minima, or two readings of the samples, apart. */
const [RIVAL_CHI_SQUARE, READING_CHI_SQUARE] = [9, 4];
/** A rival's ln σa or ln σs differs from the best by more than this, and by more than three standard errors. */
const MIN_RIVAL_DISTANCE = 0.1;
/** Two readings whose answers are further apart than this have found different minima. */
const MAX_READING_DISTANCE = 0.5;
/** Bin means that lower the cost this many times are believed even if their residuals have a trend. */
const DECISIVE_COST_RATIO = 25;

export function coefficientsAt([logSigmaA, logSigmaS]: Point): Coefficients {
  return { sigmaA: Math.exp(logSigmaA), sigmaS: Math.exp(logSigmaS) };
}

export function rootMeanSquare(values: ArrayLike<number>): number {
  return Math.sqrt(dotProduct(values, values) / values.length);
}

function logResidual(predicted: number, measured: number): number {
  const residual = Math.log(
    (predicted > 0 && predicted < Infinity ? predicted : Number.MIN_VALUE) / measured,
  );
  return residual < -MAX_RESIDUAL
    ? -MAX_RESIDUAL - Math.log1p(Math.min(-residual - MAX_RESIDUAL, 100))
    : residual;
}

function problemOf(model: RadialModel, samples: ProfileSample[], channel: number, noise?: number[]): Problem {
  const predict = predictorOf(model, samples, channel);
  return {
    residualsAt: async (points) =>
      (await predict(points.map(coefficientsAt))).map((means) =>
        means.map((mean, k) => logResidual(mean, samples[k].value) / (noise?.[k] ?? 1)),
      ),
    norm: 'L2',
    limits: [LOG_LIMITS, LOG_LIMITS],
    differences: 'central',
    differenceStep: () => DIFFERENCE_STEP,
    maxStep: 1.5,
    resolution: 0.05,
  };
}

/** The lowest local minima along each row of a grid over every medium that these radii could describe. */
async function gridStarts(problem: Problem, lastRadius: number, g: number): Promise<Point[]> {
  const columns =
    Math.ceil(Math.log(MAX_OPTICAL_RADIUS / MIN_OPTICAL_RADIUS) / Math.log(EXTINCTION_STEP)) + 1;
  const grid = await evaluate(
    problem,
    ABSORPTION_RATIOS.flatMap((ratio) =>
      Array.from({ length: columns }, (_, column) => {
        const scattering = (MIN_OPTICAL_RADIUS * EXTINCTION_STEP ** column) / lastRadius / (1 + ratio);
        return [Math.log(ratio * scattering), Math.log(scattering / (1 - g))];
      }),
    ),
  );
  return ABSORPTION_RATIOS.flatMap(() =>
    grid
      .splice(0, columns)
      .filter(
        ({ cost }, k, row) =>
          (k === 0 || cost < row[k - 1].cost) && (k === columns - 1 || cost <= row[k + 1].cost),
      )
      .toSorted(byCost)
      .slice(0, STARTS_PER_ROW)
      .map(({ point }) => point),
  );
}

/** The indices of at most `SEARCH_SAMPLES` samples, denser near the beam, where the profile changes fastest. */
function searchIndices(count: number): number[] {
  const length = Math.min(count, SEARCH_SAMPLES);
  return Array.from({ length }, (_, k) => k + Math.round((count - length) * (k / (length - 1)) ** 2));
}

/**
 * The noise of each sample, from the second differences of the residuals around it. They respond to noise but not to
 * a smooth misfit, and have 6 times the variance of white noise.
 */
function noiseOf(residuals: Float64Array): number[] {
  const differences = residuals.slice(2).map((value, k) => value - 2 * residuals[k + 1] + residuals[k]);
  const local = Array.from(residuals, (_, k) =>
    Math.hypot(NOISE_FLOOR, rootMeanSquare(differences.subarray(Math.max(k - 5, 0), k + 4)) / Math.sqrt(6)),
  );
  const median = local.toSorted((a, b) => a - b)[local.length >> 1];
  return local.map((noise) => clamp(median, noise / NOISE_SCATTER, noise * NOISE_SCATTER));
}

/**
 * Finds the lowest minima, best first, and the noise that weights their costs. An unweighted search comes first, and
 * the residuals of its best fit estimate that noise.
 */
export async function findMinima(
  model: RadialModel,
  given: ProfileSample[],
  channel: number,
  g: number,
): Promise<{ candidates: Candidate[]; noise: number[] }> {
  const indices = searchIndices(given.length);
  const subset = <T>(all: T[]): T[] => indices.map((index) => all[index]);
  const stopping = { iterations: 30, tolerance: 1e-3 };
  const pointsOf = (minima: Minimum[]): Point[] => minima.slice(0, MAX_MINIMA).map(({ point }) => point);

  const readings = [];
  const lastRadius = given[given.length - 1].outer;
  let starts = await gridStarts(problemOf(model, subset(given), channel), lastRadius, g);
  for (const samples of [given, asBinMeans(given)].filter((reading) => reading !== undefined)) {
    const minima = await minimize(problemOf(model, subset(samples), channel), starts, stopping);
    // The minima of bin means lie near those of point samples.
    starts = pointsOf(minima);
    const [best] = await evaluate(problemOf(model, samples, channel), [starts[0]]);
    readings.push({ ...best, samples, points: starts });
  }
  const noise = noiseOf(readings.toSorted(byCost)[0].residuals);

  const candidates: Candidate[] = [];
  for (const { samples, points } of readings) {
    const weighted = await minimize(
      problemOf(model, subset(samples), channel, subset(noise)),
      points,
      stopping,
    );
    candidates.push(...(await descend(model, samples, channel, noise, pointsOf(weighted))));
  }
  return { candidates: candidates.toSorted(byCost), noise };
}

/** Descends from each start to full precision, on all the samples. */
export async function descend(
  model: RadialModel,
  samples: ProfileSample[],
  channel: number,
  noise: number[],
  starts: Point[],
): Promise<Candidate[]> {
  const problem = problemOf(model, samples, channel, noise);
  const minima = await minimize(problem, starts, { iterations: 60, tolerance: 1e-6 });
  return minima.map((minimum) => ({ ...minimum, samples, model }));
}

/** Von Neumann's ratio is 2 ± 2/√n for white noise, and lower where neighbouring residuals are alike. */
function hasTrend(residuals: Float64Array): boolean {
  const differences = residuals.slice(1).map((value, k) => value - residuals[k]);
  return (
    dotProduct(differences, differences) / dotProduct(residuals, residuals) <
    2 - 2 / Math.sqrt(residuals.length)
  );
}

/** The best candidate, with its errors and its rival. The samples are read as `given` unless bin means fit better. */
export async function solutionOf(
  candidates: Candidate[],
  given: ProfileSample[],
  channel: number,
  noise: number[],
): Promise<Solution> {
  const sorted = candidates.toSorted(byCost);
  const variance = sorted[0].cost / (given.length - 2);
  const isWithin = ({ cost }: Minimum, chiSquare: number): boolean =>
    cost <= sorted[0].cost + chiSquare * variance;
  const best =
    sorted.find((each) => each.samples === given && isWithin(each, READING_CHI_SQUARE)) ?? sorted[0];
  const [jacobian] = await jacobiansAt(problemOf(best.model, best.samples, channel, noise), [best]);
  // Bin means can also absorb a smooth misfit, such as that of a wrong scale, which χ² takes for evidence.
  const asPoints =
    best.samples !== given && hasTrend(best.residuals)
      ? sorted.find(({ samples, cost }) => samples === given && cost < DECISIVE_COST_RATIO * best.cost)
      : undefined;
  // While the other reading of the samples is not ruled out, its answer's distance adds to the errors.
  const [otherReading = best] = sorted.filter(
    (each) =>
      each.samples !== best.samples &&
      (each === asPoints || isWithin(each, RIVAL_CHI_SQUARE)) &&
      distanceBetween(each.point, best.point) < MAX_READING_DISTANCE,
  );
  const errors = standardErrors(jacobian, best.residuals).map((error, k) =>
    Math.hypot(error, (otherReading.point[k] - best.point[k]) / 2),
  );
  const rival = sorted.find(
    (each) =>
      isWithin(each, RIVAL_CHI_SQUARE) &&
      each.point.some(
        (value, k) => Math.abs(value - best.point[k]) > Math.max(MIN_RIVAL_DISTANCE, 3 * errors[k]),
      ),
  );
  return {
    ...coefficientsAt(best.point),
    errors,
    residuals: Array.from(best.residuals, (value, k) => value * noise[k]),
    asPoints:
      asPoints && distanceBetween(asPoints.point, best.point) > MIN_RIVAL_DISTANCE
        ? coefficientsAt(asPoints.point)
        : undefined,
    rival: rival && coefficientsAt(rival.point),
  };
}
