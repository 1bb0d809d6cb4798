import { CHANNELS } from '../optics/rgb';
import { type Experiment, experimentOn, type Medium } from './medium';
import { canReweight, reweight, type StoredPaths } from './paths';
import { refine, Run, type RunSettings } from './run';
import { lightIn, type Tally } from './tally';
import type { Tracer } from './tracer';

/** What stands in for a run until it has caught up. */
interface Preview {
  source: StoredPaths;
  tally: Tally;
}

/** The Monte Carlo reference for three channels. Channels with the same coefficients share one run, and one tally. */
export class Reference {
  private runs: Run[] = [];
  private readonly previews = new WeakMap<Run, Preview>();

  constructor(private readonly settings: RunSettings) {}

  /** A channel that has not changed keeps its photons. One whose σa or σs has changed gets a preview at once. */
  aim(medium: Medium, theta: number): void {
    const old = this.runs;
    const known = new Map(old.map((run) => [JSON.stringify(run.experiment), run]));
    this.runs = CHANNELS.map((channel) => {
      const experiment = experimentOn(medium, channel, theta);
      const key = JSON.stringify(experiment);
      const run = known.get(key) ?? this.createRun(experiment, channel, old.at(channel));
      known.set(key, run);
      return run;
    });
  }

  async *refine(tracer: Tracer, budget: number): AsyncGenerator<void> {
    for await (const step of refine([...new Set(this.runs)], tracer, budget)) {
      for (const run of this.runs) {
        const preview = this.previews.get(run);
        if (preview && (run.tally.photons >= budget || hasOvertaken(run.tally, preview.tally)))
          this.previews.delete(run);
      }
      yield step;
    }
  }

  /** The best that is known of each channel. */
  get tallies(): Tally[] {
    return this.runs.map((run) => (this.previews.get(run) ?? run).tally);
  }

  get isReweighted(): boolean {
    return this.runs.some((run) => this.previews.has(run));
  }

  /** Traced afresh, in the channel that has the fewest. */
  get photons(): number {
    return Math.min(...this.runs.map(({ tally }) => tally.photons));
  }

  private createRun(experiment: Experiment, channel: number, before: Run | undefined): Run {
    const run = new Run(experiment, channel, this.settings);
    const source = before && (this.previews.get(before)?.source ?? before.paths);
    if (source && canReweight(source, experiment)) {
      this.previews.set(run, { source, tally: reweight(source, experiment.layers[0], this.settings.rings) });
    }
    return run;
  }
}

function hasOvertaken(fresh: Tally, preview: Tally): boolean {
  const [a, b] = [fresh, preview].map((tally) => lightIn(tally, { side: 'reflectance' }));
  return fresh.photons >= preview.photons || (a.value > 0 && a.error < b.error);
}
