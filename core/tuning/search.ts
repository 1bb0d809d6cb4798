/** The tuner's search: many starts on a few of the media, of which the best go on to all of them. */
import type { Progress } from '../bridge';
import type { FloatParameter } from '../language/parameters';
import { clamp } from '../numbers';
import { coordinateSearch } from '../optimization/coordinate-search';
import {
  byCost,
  evaluate,
  minimize,
  type Minimum,
  type Point,
  type Problem,
} from '../optimization/least-squares';
import { seededRandom } from '../random';
import { type Objective, problemOf, type TargetMedium } from './objective';
import { positionNearZero } from './ranges';

/** The random points that are scored, and how many of the best become starts. */
const [SAMPLES, STARTS] = [192, 10];
/** The search uses this many media, and one more for each two free parameters. */
const SEARCH_MEDIA = 5;
/** Positions across a whole range, and steps from the present position, for the coordinate search. */
const ACROSS = Array.from({ length: 13 }, (_, k) => k / 12);
const STEPS = [0.04, 0.015, 0.005, 0.0015].flatMap((step) => [-step, step]);
/** Another minimum replaces the one below the given values only if its error is lower by this share. */
const WORTH_LEAVING = 0.002;

/** Positions that cover a parameter's range. */
export function positionsAcross(parameter: FloatParameter): number[] {
  return [...new Set([...ACROSS, ...ACROSS.map((share) => positionNearZero(parameter, share))])];
}

/** Random points, in turn anywhere in the ranges, on a log scale, and near the given values. */
function samplesAround(start: Point, free: FloatParameter[], random: () => number): Point[] {
  const ways = [
    (): number => random(),
    (k: number): number => (random() < 0.5 ? random() : positionNearZero(free[k], random())),
    (k: number): number => clamp(start[k] + (random() - 0.5) * random(), 0, 1),
  ];
  return Array.from({ length: SAMPLES }, (_, sample) => start.map((_position, k) => ways[sample % 3](k)));
}

/** About `count` of the media. The golden ratio spreads them along the list without falling into step with a grid. */
function spreadSubset(media: TargetMedium[], count: number): TargetMedium[] {
  if (media.length < 1.5 * count) return media;
  const offsetOf = (k: number): number => (k * (Math.sqrt(5) - 1) * 0.5) % 1;
  const indices = Array.from({ length: count }, (_, k) =>
    Math.floor(((k + offsetOf(k)) * media.length) / count),
  );
  return [...new Set(indices)].map((index) => media[index]);
}

/** Returns the best point that it finds, which is no worse than `start`. */
export async function search(
  objective: Objective,
  media: TargetMedium[],
  start: Point,
  seed: number,
  report: (progress: Progress) => void,
): Promise<Point> {
  const { free } = objective;
  const few = spreadSubset(media, SEARCH_MEDIA + Math.floor(free.length / 2));
  const [smooth, subset, exact] = [
    problemOf(objective, few, 'cumulative'),
    problemOf(objective, few, 'profile'),
    problemOf(objective, media, 'profile'),
  ];
  // The descents on all the media take most of the time, unless those are few.
  const searchShare = few === media ? 0.8 : 0.4;
  let done = 0;
  const descend = async (
    problem: Problem,
    starts: Point[],
    iterations: number,
    share: number,
  ): Promise<Minimum[]> => {
    const isFinal = problem === exact;
    const part = share * (isFinal ? 1 - searchShare : searchShare);
    const stage = isFinal ? 'Refining' : 'Searching';
    const minima = await minimize(problem, starts, {
      iterations,
      tolerance: isFinal ? 1e-4 : 1e-3,
      onIteration: (iteration) =>
        report({ stage, fraction: done + part * Math.sqrt(iteration / iterations) }),
    });
    done += part;
    return minima;
  };
  const pointsOf = (minima: Minimum[], count: number): Point[] =>
    minima
      .toSorted(byCost)
      .slice(0, count)
      .map(({ point }) => point);
  const scan = (problem: Problem, from: Minimum, isGlobal: boolean): Promise<Minimum> =>
    coordinateSearch(problem, from, (k) => [
      ...STEPS.map((step) => from.point[k] + step),
      ...(isGlobal ? positionsAcross(free[k]) : []),
    ]);

  report({ stage: 'Searching', fraction: 0 });
  const samples = samplesAround(start, free, seededRandom(seed));
  const promising = pointsOf(await evaluate(smooth, samples), STARTS - 1);
  const coarse = await descend(smooth, [start, ...promising], 12, 0.35);
  const scored = await evaluate(subset, [...pointsOf(coarse, STARTS), ...promising]);
  const halfway = await descend(subset, pointsOf(scored, STARTS / 2), 10, 0.25);
  let [best] = await descend(subset, pointsOf(halfway, 2), 20, 0.2);
  // A step in the model has no gradient, and a term whose weight is 0 has none in its other parameters.
  for (let round = 0; round < 3; round++) {
    const scanned = await scan(subset, best, true);
    if (!(scanned.cost < (1 - WORTH_LEAVING) * best.cost)) break;
    [best] = await descend(subset, [scanned.point], 20, 0.2 / 3);
  }

  done = searchShare;
  // Where minima are equally good, as when two lobes can swap, the user expects the one nearest the given values.
  const [near] = await descend(exact, [start], 15, 0.25);
  const [far] = await descend(exact, [best.point], 15, 0.25);
  const chosen = far.cost < (1 - WORTH_LEAVING) * near.cost ? far : near;
  const [refined] = await descend(exact, [chosen.point], 60, 0.4);
  const scanned = await scan(exact, refined, false);
  return scanned === refined ? refined.point : (await descend(exact, [scanned.point], 15, 0.1))[0].point;
}
