/** A model's error against the reference, as a function of its free parameters. */
import type { FloatParameter, ParameterValues } from '../language/parameters';
import { clamp } from '../numbers';
import type { Material } from '../optics/material';
import type { Point, Problem } from '../optimization/least-squares';
import type { ModelBins, ReferenceBins } from '../sweep/bins';
import { differenceStepAt, valueAt } from './ranges';
import { residualsAgainst } from './residuals';

/**
 * The model's bins in every material, for each set of values. It gives null for a set whose loops did not end, and
 * cancels the tuning by throwing.
 */
export type BinEvaluator = (
  sets: ParameterValues[],
  materials: Material[],
) => Promise<(ModelBins[] | null)[]>;

export interface TargetMedium {
  material: Material;
  reference: ReferenceBins;
}

export interface Objective {
  evaluate: BinEvaluator;
  free: FloatParameter[];
  /** The values of the parameters that are not free. */
  values: ParameterValues;
  /** Whether NaN and infinity count as 0, as they do in a sweep. Otherwise values that give them are ruled out. */
  allowsFaults: boolean;
}

/** One call of the evaluator has at most this many sets, and about this many profiles, so that it ends soon. */
const [MAX_SETS, MAX_PROFILES] = [48, 400];

export function valuesAt({ free }: Pick<Objective, 'free'>, point: Point): Record<string, number> {
  return Object.fromEntries(free.map((parameter, k) => [parameter.name, valueAt(parameter, point[k])]));
}

/** The problem of minimizing the mean profile error over these media, or its smooth stand-in (see `residuals.ts`). */
export function problemOf(
  objective: Objective,
  media: TargetMedium[],
  kind: 'profile' | 'cumulative',
): Problem {
  const { evaluate, free, values, allowsFaults } = objective;
  const materials = media.map(({ material }) => material);
  const residualsOf = residualsAgainst(media.map(({ reference }) => reference))[kind];
  const batch = clamp(Math.floor(MAX_PROFILES / media.length), 1, MAX_SETS);
  return {
    async residualsAt(points) {
      const all: Float64Array[] = [];
      for (let first = 0; first < points.length; first += batch) {
        const sets = points
          .slice(first, first + batch)
          .map((point) => ({ ...values, ...valuesAt(objective, point) }));
        for (const bins of await evaluate(sets, materials)) {
          const isUsable = bins && (allowsFaults || bins.every(({ isFaulty }) => !isFaulty));
          all.push(isUsable ? residualsOf(bins) : Float64Array.of(NaN));
        }
      }
      return all;
    },
    norm: kind === 'profile' ? 'L1' : 'L2',
    limits: free.map(() => [0, 1]),
    differences: 'forward',
    differenceStep: (point, k) => differenceStepAt(free[k], point[k]),
    maxStep: 0.3,
    resolution: 1e-4,
  };
}
