/** Fitters for a measured profile: one uses a radial model, the other the Monte Carlo reference. */
import { clamp } from '../numbers';
import { areaBetween, binAt, binCount, FINE_BIN_EDGES } from '../transport/radial-bins';
import { reweight, type StoredPaths } from '../transport/reweighting';
import { PhotonRun, refine } from '../transport/run';
import { powerIn } from '../transport/tally';
import type { PhotonTracer } from '../transport/tracer';
import {
  type Fitter,
  type FixedParameters,
  initialGuess,
  type Predictor,
  type ProfileSample,
  solve,
} from './fit';
import type { Solution, Unknowns } from './least-squares';

/** The nodes and weights of 4-point Gauss-Legendre quadrature on [0, 1]. The factor r cancels a 1/r singularity. */
const GAUSS_LEGENDRE = [
  [0.0694318442, 0.1739274226],
  [0.3300094782, 0.3260725774],
  [0.6699905218, 0.3260725774],
  [0.9305681558, 0.1739274226],
];

/** A callback that is awaited between units of work. It can yield to the UI, and cancels the work by throwing. */
export type Checkpoint = () => Promise<void>;

/** Rd at each radius, in one channel of a grey material with these coefficients. */
export type RadialModel = (
  sigmaA: number,
  sigmaS: number,
  radii: number[],
  channel: number,
) => Promise<number[]>;

export function modelFitter(model: RadialModel, { g }: FixedParameters): Fitter {
  return async (samples, channel) => {
    const radii = samples.flatMap(({ inner, outer }) =>
      GAUSS_LEGENDRE.map(([t]) => inner + t * (outer - inner)),
    );
    const predict: Predictor = async (sigmaA, sigmaS) => {
      const values = await model(sigmaA, sigmaS, radii, channel);
      const term = (index: number, k: number): number =>
        GAUSS_LEGENDRE[k][1] * radii[4 * index + k] * values[4 * index + k];
      return samples.map(
        ({ inner, outer }, index) =>
          (2 * (term(index, 0) + term(index, 1) + term(index, 2) + term(index, 3))) / (inner + outer),
      );
    };
    return solve(samples, predict, await initialGuess(samples, predict, g));
  };
}

/** The reduced albedo of the pilot run. Its paths can be reweighted to any albedo well enough for an initial guess. */
const PILOT_ALBEDO = 0.999;
const PILOT_PHOTONS = 40_000;
const MAX_PILOT_RUNS = 6;
/** The pilot runs have converged once a fit moves (ln σa, ln σs) by less than this. */
const CONVERGED_STEP = 0.15;
/** A point sample or a narrow bin is widened to this fraction of its radius on either side. */
const MIN_HALF_WIDTH = 0.01;

/** The weights of a 13-point cubic Savitzky-Golay filter, and the ratio between the radii of its taps. */
const SAVITZKY_GOLAY = [-11, 0, 9, 16, 21, 24, 25, 24, 21, 16, 9, 0, -11].map((weight) => weight / 143);
const SMOOTHING_STEP = 1.04;

export interface ReferenceFitting extends FixedParameters {
  tracer: PhotonTracer;
  photons: number;
  seed: number;
  checkpoint?: Checkpoint;
}

/**
 * Fits by perturbation Monte Carlo: traces at the current guess, fits by reweighting those paths, and repeats
 * until the guess converges.
 */
export function referenceFitter({ g, ior, tracer, photons, seed, checkpoint }: ReferenceFitting): Fitter {
  return async (samples, channel) => {
    const predictorAt = async ([a, s]: Unknowns, budget: number): Promise<Predictor> => {
      const layer = { ior, g, sigmaA: Math.exp(a), sigmaS: Math.exp(s), thickness: null };
      const run = new PhotonRun({ layers: [layer], above: 1, below: 1, theta: 0 }, channel, {
        seed,
        bins: 'fine',
        storedExits: Infinity,
      });
      for await (const _ of refine([run], tracer, Math.min(budget, photons))) await checkpoint?.();
      const predict = reweightingPredictor(run.paths, samples);
      return async (sigmaA, sigmaS) => {
        await checkpoint?.();
        return predict(sigmaA, sigmaS);
      };
    };

    const pilot = await predictorAt(
      [Math.log(1 - PILOT_ALBEDO), Math.log(PILOT_ALBEDO / (1 - g))],
      PILOT_PHOTONS,
    );
    let guess = await initialGuess(samples, pilot, g);
    const improve = async (budget: number): Promise<Solution> =>
      solve(samples, await predictorAt(guess, budget), guess);
    for (let round = 0, moved = Infinity; round < MAX_PILOT_RUNS && moved > CONVERGED_STEP; round++) {
      const { unknowns } = await improve(PILOT_PHOTONS * (round + 2));
      moved = Math.hypot(unknowns[0] - guess[0], unknowns[1] - guess[1]);
      guess = unknowns;
    }
    return improve(photons);
  };
}

/**
 * Predicts the samples by reweighting stored paths. The samples' radii are scaled instead of the paths, so no
 * path changes bin and the prediction is smooth in the coefficients.
 */
function reweightingPredictor(
  paths: StoredPaths,
  samples: ProfileSample[],
): (sigmaA: number, sigmaS: number) => number[] {
  const [traced] = paths.experiment.layers;
  const count = binCount('fine');
  return (sigmaA, sigmaS) => {
    const scale = (sigmaA + sigmaS) / (traced.sigmaA + traced.sigmaS);
    const tally = reweight(paths, { sigmaA: sigmaA / scale, sigmaS: sigmaS / scale }, 'fine');
    const tailSums = new Float64Array(count + 1);
    for (let bin = count - 1; bin >= 0; bin--)
      tailSums[bin] = tailSums[bin + 1] + powerIn(tally, { side: 'reflectance' }, bin, bin + 1).value;
    const noisyTail = (radius: number): number => {
      const bin = Math.min(binAt('fine', radius * radius), count - 1);
      const t = clamp((radius - FINE_BIN_EDGES[bin]) / (FINE_BIN_EDGES[bin + 1] - FINE_BIN_EDGES[bin]), 0, 1);
      return tailSums[bin] + t * (tailSums[bin + 1] - tailSums[bin]);
    };
    // The tail sums are smoothed, since noise from bin to bin would give the fit false minima.
    const smoothTail = (radius: number): number =>
      Math.exp(
        SAVITZKY_GOLAY.reduce(
          (sum, weight, k) => sum + weight * Math.log(noisyTail(radius * SMOOTHING_STEP ** (k - 6))),
          0,
        ),
      );
    return samples.map((sample) => {
      const middle = (sample.inner + sample.outer) / 2;
      const [inner, outer] = [
        Math.min(sample.inner, (1 - MIN_HALF_WIDTH) * middle),
        Math.max(sample.outer, (1 + MIN_HALF_WIDTH) * middle),
      ];
      return (smoothTail(scale * inner) - smoothTail(scale * outer)) / areaBetween(inner, outer);
    });
  };
}
