/** Fitters for a measured profile: one uses a radial model, the other the Monte Carlo reference. */
import type { Checkpoint } from '../errors';
import { clamp } from '../numbers';
import { byCost } from '../optimization/least-squares';
import { layerTable } from '../transport/layer-table';
import type { Experiment } from '../transport/medium';
import { PhotonRun, refine } from '../transport/run';
import type { PhotonTracer } from '../transport/tracer';
import {
  type Candidate,
  coefficientsAt,
  descend,
  findMinima,
  rootMeanSquare,
  solutionOf,
} from './coefficient-search';
import type { Fitter, FixedParameters } from './fit';
import { absorptionRatio, mediumOfRatio, reweightedModel } from './reweighted-model';
import type { RadialModel } from './samples';

export function modelFitter(model: RadialModel, { g }: FixedParameters): Fitter {
  return async (samples, channel) => {
    const { candidates, noise } = await findMinima(model, samples, channel, g);
    return solutionOf(candidates, samples, channel, noise);
  };
}

/** The absorption ratios σa/σs′ of the pilot runs, which between them can be reweighted to any medium. */
const PILOT_RATIOS = [1e-7, 4e-4, 0.01, 0.1, 1];
/** A pilot run takes about this many photon steps, within these limits on its photons. */
const [PILOT_STEPS, MIN_PILOT_PHOTONS, MAX_PILOT_PHOTONS] = [1.5e7, 8000, 100_000];
/** The pilot runs' random streams follow those of the three channels. */
const FIRST_PILOT_STREAM = 3;

/**
 * The rounds after the pilot. Each traces this share of the photons at every minimum that could still be the best,
 * given that the round before it may have been off by the relative error `modelError`.
 */
const ROUNDS = [
  { share: 0.125, modelError: 0.08 },
  { share: 1, modelError: 0.02 },
];
/** Noise in the samples seldom raises the true minimum's χ² above another's by more than this. */
const SAMPLE_CHI_SQUARE = 16;
const MAX_RUNS_PER_ROUND = 3;
/** The range of absorption ratios that are traced. Reweighting reaches those beyond. */
const TRACED_RATIOS = [1e-7, 100] as const;

/**
 * Whether paths traced at one absorption ratio serve for another: the two are close, or light decays about alike
 * within the samples' reach, which is in reduced mean free paths. Paths stray a few of those beyond it.
 */
function canShareRun(a: number, b: number, reach: number): boolean {
  return Math.abs(Math.log(a / b)) < 0.5 || Math.abs(Math.sqrt(3 * a) - Math.sqrt(3 * b)) * (reach + 5) < 1;
}

export interface ReferenceFitting extends FixedParameters {
  tracer: PhotonTracer;
  photons: number;
  seed: number;
  checkpoint?: Checkpoint;
}

/** Finds the minima with a few short runs that span all albedos, and then traces more at those that could be best. */
export function referenceFitter({ g, ior, tracer, photons, seed, checkpoint }: ReferenceFitting): Fitter {
  const experimentAt = (ratio: number): Experiment => ({
    layers: [{ ...mediumOfRatio(ratio, g), ior, g, thickness: null }],
    above: 1,
    below: 1,
    theta: 0,
  });
  const runAt = (ratio: number, stream: number, share?: number): PhotonRun =>
    new PhotonRun(experimentAt(ratio), stream, { seed, bins: 'fine', storedExits: Infinity }, share);
  const modelOf = async (runs: PhotonRun[], budget: number): Promise<RadialModel> => {
    for await (const _ of refine(runs, tracer, budget)) await checkpoint?.();
    return reweightedModel(
      runs.map(({ paths }) => paths),
      checkpoint,
    );
  };
  const tracePilot = (): Promise<RadialModel> =>
    modelOf(
      PILOT_RATIOS.map((ratio, k) => {
        const affordable = PILOT_STEPS / layerTable(experimentAt(ratio)).stepsPerPhoton;
        const count = clamp(affordable, MIN_PILOT_PHOTONS, MAX_PILOT_PHOTONS);
        return runAt(ratio, FIRST_PILOT_STREAM + k, Math.min(count / photons, 1));
      }),
      photons,
    );
  let pilot: Promise<RadialModel> | undefined;

  return async (samples, channel) => {
    const found = await findMinima(await (pilot ??= tracePilot()), samples, channel, g);
    const { noise } = found;
    let { candidates } = found;
    for (const { share, modelError } of ROUNDS) {
      const allowed =
        Math.sqrt((candidates[0].cost + SAMPLE_CHI_SQUARE) / samples.length) +
        rootMeanSquare(noise.map((each) => modelError / each));
      const contenders = candidates.filter(({ cost }) => Math.sqrt(cost / samples.length) < allowed);
      const traced: { ratio: number; model: RadialModel }[] = [];
      const refined: Candidate[] = [];
      for (const contender of contenders) {
        const medium = coefficientsAt(contender.point);
        const ratio = clamp(absorptionRatio(medium, g), ...TRACED_RATIOS);
        const reach = (medium.sigmaA + medium.sigmaS * (1 - g)) * samples[samples.length - 1].outer;
        let run = traced.find((each) => canShareRun(each.ratio, ratio, reach));
        if (!run && traced.length < MAX_RUNS_PER_ROUND) {
          run = { ratio, model: await modelOf([runAt(ratio, channel)], Math.ceil(share * photons)) };
          traced.push(run);
        }
        if (run)
          refined.push(...(await descend(run.model, contender.samples, channel, noise, [contender.point])));
      }
      candidates = refined.toSorted(byCost);
    }
    return solutionOf(candidates, samples, channel, noise);
  };
}
