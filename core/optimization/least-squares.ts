/**
 * Bounded Levenberg-Marquardt from many starts at once. It is written here because evaluation is asynchronous, and
 * cheap only in batches: all descents advance together, and ask for their points in one call.
 */
import { clamp } from '../numbers';
import { boundedStep, costOf, type Interval, type Norm } from './bounded-step';

export type Point = number[];

export interface Problem {
  /** The residuals at each point. A point with a residual that is not finite is never chosen. */
  residualsAt(points: Point[]): Promise<Float64Array[]>;
  norm: Norm;
  limits: Interval[];
  /** Forward differences take half the evaluations, and central ones are more accurate. */
  differences: 'central' | 'forward';
  /** The finite-difference step of an unknown, which must rise above the residuals' rounding errors. */
  differenceStep(point: Point, unknown: number): number;
  /** The furthest that an unknown moves in one iteration. */
  maxStep: number;
  /** Two points are the same minimum if no unknown differs by more than this. */
  resolution: number;
}

export interface Minimum {
  point: Point;
  residuals: Float64Array;
  cost: number;
}

export interface Stopping {
  iterations: number;
  /** A descent has converged once two steps in a row lower its cost by less than this share. */
  tolerance: number;
  onIteration?: (iteration: number) => void;
}

interface Descent extends Minimum {
  jacobian?: Float64Array[];
  damping: number;
  /** The half-width of the trust region, which is a box. */
  radius: number;
  slowSteps: number;
}

/** Each iteration tries a bold step and a careful one: these factors on the damping and on the radius. */
const TRIALS = [
  { damping: 0.01, radius: 1 },
  { damping: 1, radius: 0.3 },
];
const [MIN_DAMPING, FIRST_DAMPING] = [1e-12, 1e-2];
/** A descent ends when its trust region has shrunk to this share of `maxStep`. */
const MIN_RADIUS = 1e-6;

export function distanceBetween(a: Point, b: Point): number {
  return a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
}

export function byCost(a: { cost: number }, b: { cost: number }): number {
  return a.cost - b.cost || 0;
}

export async function evaluate(problem: Problem, points: Point[]): Promise<Minimum[]> {
  const all = points.length > 0 ? await problem.residualsAt(points) : [];
  return all.map((residuals, k) => ({ point: points[k], residuals, cost: costOf(residuals, problem.norm) }));
}

/** Descends from every start, and returns the distinct minima, lowest first. No descent ends above its start. */
export async function minimize(problem: Problem, starts: Point[], stopping: Stopping): Promise<Minimum[]> {
  const { limits, maxStep, resolution } = problem;
  const inLimits = (point: Point): Point => point.map((value, k) => clamp(value, ...limits[k]));
  const distinct = (all: Descent[]): Descent[] =>
    all
      .toSorted(byCost)
      .filter(({ point }, k, sorted) =>
        sorted.slice(0, k).every((lower) => distanceBetween(point, lower.point) > resolution),
      );
  const isActive = ({ cost, radius, slowSteps }: Descent): boolean =>
    cost > 0 && cost < Infinity && radius > MIN_RADIUS * maxStep && slowSteps < 2;

  let descents = distinct(
    (await evaluate(problem, starts.map(inLimits))).map((start) => ({
      ...start,
      damping: FIRST_DAMPING,
      radius: maxStep,
      slowSteps: 0,
    })),
  );
  for (let iteration = 1; iteration <= stopping.iterations && descents.some(isActive); iteration++) {
    const active = descents.filter(isActive);
    const moved = active.filter(({ jacobian }) => !jacobian);
    for (const [k, jacobian] of (await jacobiansAt(problem, moved)).entries()) moved[k].jacobian = jacobian;
    const trials = await evaluate(
      problem,
      active.flatMap((descent) => trialPoints(problem, descent).map(inLimits)),
    );
    for (const descent of active) advance(descent, trials.splice(0, TRIALS.length), maxStep, stopping);
    descents = distinct(descents);
    stopping.onIteration?.(iteration);
  }
  return descents.map(({ point, residuals, cost }) => ({ point, residuals, cost }));
}

function trialPoints({ limits, norm }: Problem, descent: Descent): Point[] {
  const { point, residuals, jacobian = [] } = descent;
  return TRIALS.map((trial) => {
    const radius = trial.radius * descent.radius;
    const box = limits.map(([min, max], k): Interval => [
      Math.max(min - point[k], -radius),
      Math.min(max - point[k], radius),
    ]);
    const step = boundedStep(jacobian, residuals, norm, box, trial.damping * descent.damping);
    return point.map((value, k) => value + step[k]);
  });
}

/** Takes the better trial if it lowers the cost, and adapts the damping and the trust region. */
function advance(
  descent: Descent,
  [bold, careful]: Minimum[],
  maxStep: number,
  { tolerance }: Stopping,
): void {
  const best = bold.cost <= careful.cost ? bold : careful;
  if (!(best.cost < descent.cost)) {
    descent.damping = Math.max(30 * descent.damping, 1e-6);
    descent.radius = 0.3 * distanceBetween(careful.point, descent.point);
    return;
  }
  descent.slowSteps = best.cost > (1 - tolerance) * descent.cost ? descent.slowSteps + 1 : 0;
  descent.damping = Math.max(descent.damping * (best === bold ? 0.1 : 2), MIN_DAMPING);
  descent.radius = Math.min(descent.radius * (best === bold ? 3 : 1), maxStep);
  Object.assign(descent, best, { jacobian: undefined });
}

/** The Jacobian at each point, by finite differences. They are one-sided at a limit and beside a NaN. */
export async function jacobiansAt(problem: Problem, centres: Minimum[]): Promise<Float64Array[][]> {
  const { limits, differences } = problem;
  const neighboursOf = (point: Point, k: number): Point[] => {
    const step = problem.differenceStep(point, k);
    const steps = differences === 'central' ? [step, -step] : [point[k] + step > limits[k][1] ? -step : step];
    return steps.map((each) => point.with(k, clamp(point[k] + each, ...limits[k])));
  };
  const neighbours = await evaluate(
    problem,
    centres.flatMap(({ point }) => limits.flatMap((_, k) => neighboursOf(point, k))),
  );
  return centres.map((centre) =>
    limits.map((_, k) => {
      const [a, b = centre] = neighbours
        .splice(0, differences === 'central' ? 2 : 1)
        .map((side) => (side.cost < Infinity ? side : centre));
      const width = a.point[k] - b.point[k];
      const column = new Float64Array(centre.residuals.length);
      if (width !== 0)
        for (let at = 0; at < column.length; at++) column[at] = (a.residuals[at] - b.residuals[at]) / width;
      return column;
    }),
  );
}
