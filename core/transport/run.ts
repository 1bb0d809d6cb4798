import { clamp } from '../numbers';
import { layerTable } from './layer-table';
import type { Experiment } from './medium';
import type { RadialBins } from './radial-bins';
import type { StoredPaths } from './reweighting';
import { emptyTally, EXIT_LENGTH, type ExtraTallies, mergeTallies, type Tally } from './tally';
import { type BatchResult, MAX_BATCH_PHOTONS, type PhotonTracer } from './tracer';

/** Batches double in size this many times, so that the first curve comes quickly. */
const RAMP_BATCHES = 4;
/** A photon takes about this many times as long when fluence is tallied. */
const FLUENCE_COST = 3;

export interface PhotonRunSettings extends ExtraTallies {
  seed: number;
  bins: RadialBins;
  /** Paths are stored for reweighting until there are this many exits. */
  storedExits: number;
}

/** One experiment and its accumulated results. */
export class PhotonRun {
  tally: Tally;
  readonly paths: StoredPaths;
  private batches = 0;
  private exitCount = 0;

  constructor(
    readonly experiment: Experiment,
    readonly stream: number,
    private readonly settings: PhotonRunSettings,
    /** The fraction of a budget that this run traces. */
    readonly share = 1,
  ) {
    this.tally = emptyTally(settings.bins);
    this.paths = { experiment, photons: 0, exits: [] };
  }

  /** Starts one remaining batch per iteration. Each promise resolves to a function that adds the batch to the tally. */
  *start(tracer: PhotonTracer, wholeBudget: number): Generator<Promise<() => void>> {
    const budget = Math.ceil(this.share * wholeBudget);
    const { experiment, stream, settings } = this;
    const { seed, bins, fluence, angleBins } = settings;
    const cost = layerTable(experiment, fluence).stepsPerPhoton * (fluence ? FLUENCE_COST : 1);
    const fullSize = Math.min(tracer.batchSteps / cost, MAX_BATCH_PHOTONS);
    for (let index = this.batches, planned = this.tally.photons; planned < budget; index++) {
      // The first curve of a spectrum waits for every wavelength, so together they start as small as three channels.
      const first = index === 0 ? this.share : 1;
      const photons = clamp(
        Math.round(first * fullSize * 2 ** Math.min(index - RAMP_BATCHES, 0)),
        1,
        budget - planned,
      );
      const keepExits = this.exitCount < settings.storedExits;
      planned += photons;
      yield tracer
        .trace({ experiment, photons, seed, stream, index, bins, keepExits, fluence, angleBins })
        .then((result) => () => this.add(result, keepExits));
    }
  }

  private add({ tally, exits }: BatchResult, keptExits: boolean): void {
    this.tally = mergeTallies(this.tally, tally);
    this.batches++;
    if (!keptExits) return;
    this.paths.photons += tally.photons;
    this.paths.exits.push(...exits);
    this.exitCount += exits.reduce((sum, { length }) => sum + length / EXIT_LENGTH, 0);
  }
}

/**
 * Traces every run up to its share of `budget` photons, and yields after each batch. Batches have fixed sizes and are
 * added in order, so the result does not depend on the number of threads. The caller may stop at any yield.
 */
export async function* refine(runs: PhotonRun[], tracer: PhotonTracer, budget: number): AsyncGenerator<void> {
  const sources = runs.map((run) => run.start(tracer, budget));
  const pending: Promise<() => void>[] = [];
  while (sources.length > 0 || pending.length > 0) {
    for (let source; pending.length < tracer.slots && (source = sources.shift());) {
      const next = source.next();
      if (next.done) continue;
      // A batch that is never awaited must not raise an unhandled rejection.
      next.value.catch(() => undefined);
      pending.push(next.value);
      sources.push(source);
    }
    const add = await pending.shift();
    if (!add) return;
    add();
    yield;
  }
}
