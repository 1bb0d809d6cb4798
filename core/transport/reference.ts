import { CHANNELS } from '../optics/rgb';
import { type Experiment, experimentOn, type Medium } from './medium';
import { canReweight, reweight, type StoredPaths } from './reweighting';
import { PhotonRun, type PhotonRunSettings, refine } from './run';
import { powerIn, type Tally } from './tally';
import type { PhotonTracer } from './tracer';

/** The number of exits stored per channel. Reweighting them takes about one frame. */
export const STORED_EXITS = 400_000;

/** A reweighted tally, shown in place of a new run until that run is as precise. */
interface Preview {
  source: StoredPaths;
  tally: Tally;
}

/** The Monte Carlo reference for three channels. Channels with the same coefficients share one run, and one tally. */
export class Reference {
  private runs: PhotonRun[] = [];
  private readonly previews = new WeakMap<PhotonRun, Preview>();

  constructor(private readonly settings: PhotonRunSettings) {}

  /**
   * Sets the medium and the angle of incidence. An unchanged channel keeps its photons; one whose σa or σs
   * changed gets a reweighted preview at once.
   */
  setMedium(medium: Medium, theta: number): void {
    const old = this.runs;
    const experiments = CHANNELS.map((channel) => experimentOn(medium, channel, theta));
    const keys = experiments.map((experiment) => JSON.stringify(experiment));
    const known = new Map(old.map((run) => [JSON.stringify(run.experiment), run]));
    for (const key of known.keys()) if (!keys.includes(key)) known.delete(key);
    this.runs = CHANNELS.map((channel) => {
      // The runs' errors are added as independent, so no two may share their random numbers.
      const stream =
        [channel, ...CHANNELS].find((free) => [...known.values()].every((run) => run.stream !== free)) ??
        channel;
      const run = known.get(keys[channel]) ?? this.createRun(experiments[channel], stream, old.at(channel));
      known.set(keys[channel], run);
      return run;
    });
  }

  async *refine(tracer: PhotonTracer, budget: number): AsyncGenerator<void> {
    for await (const step of refine([...new Set(this.runs)], tracer, budget)) {
      for (const run of this.runs) {
        const preview = this.previews.get(run);
        if (preview && (run.tally.photons >= budget || supersedesPreview(run.tally, preview.tally)))
          this.previews.delete(run);
      }
      yield step;
    }
  }

  /** Each channel's best tally: its preview if it has one, otherwise its run's. */
  get tallies(): Tally[] {
    return this.runs.map((run) => (this.previews.get(run) ?? run).tally);
  }

  get isReweighted(): boolean {
    return this.runs.some((run) => this.previews.has(run));
  }

  /** The smallest number of photons traced in any channel, not counting reweighted ones. */
  get photons(): number {
    return Math.min(...this.runs.map(({ tally }) => tally.photons));
  }

  private createRun(experiment: Experiment, stream: number, before: PhotonRun | undefined): PhotonRun {
    const run = new PhotonRun(experiment, stream, this.settings);
    const source = before && (this.previews.get(before)?.source ?? before.paths);
    if (source && canReweight(source, experiment)) {
      this.previews.set(run, { source, tally: reweight(source, experiment.layers[0], this.settings.bins) });
    }
    return run;
  }
}

function supersedesPreview(fresh: Tally, preview: Tally): boolean {
  const [a, b] = [fresh, preview].map((tally) => powerIn(tally, { side: 'reflectance' }));
  return fresh.photons >= preview.photons || (a.value > 0 && a.error < b.error);
}
