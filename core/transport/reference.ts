import { CHANNELS } from '../optics/rgb';
import { RGB_WEIGHTS } from '../optics/spectrum';
import { sameValue } from '../same-value';
import { type Experiment, experimentOn, type Medium, skinExperiments } from './medium';
import { canReweight, reweight, type StoredPaths } from './reweighting';
import { PhotonRun, type PhotonRunSettings, refine } from './run';
import { type ChannelTally, powerIn, type Tally } from './tally';
import type { PhotonTracer } from './tracer';

/** The number of exits stored per channel. Reweighting them takes about one frame. */
export const STORED_EXITS = 400_000;

/**
 * The wavelengths share the photons of three channels, in proportion to their weight in the colour. The deep red
 * gets more than that, since it alone travels far.
 */
const importances = RGB_WEIGHTS.map((weights) => Math.max(Math.hypot(...weights), 0.002));
const WAVELENGTH_SHARES = importances.map(
  (each) => (CHANNELS.length * each) / importances.reduce((a, b) => a + b),
);

/** A reweighted tally, shown in place of a new run until that run is as precise. */
interface Preview {
  source: StoredPaths;
  tally: Tally;
}

/**
 * The Monte Carlo reference for three channels. Channels with the same coefficients share one run, and one tally.
 * Spectral skin has a run for each wavelength, and all channels share those.
 */
export class Reference {
  private runs: PhotonRun[] = [];
  private isSpectral = false;
  private budget = 0;
  private readonly previews = new WeakMap<PhotonRun, Preview>();

  constructor(private readonly settings: PhotonRunSettings) {}

  /**
   * Sets the medium and the angle of incidence. An unchanged channel keeps its photons; one whose σa or σs
   * changed gets a reweighted preview at once.
   */
  setMedium(medium: Medium, theta: number): void {
    const old = this.isSpectral === (medium.skin !== undefined) ? this.runs : [];
    this.isSpectral = medium.skin !== undefined;
    if (medium.skin) {
      const settings = { ...this.settings, storedExits: 0 };
      this.runs = skinExperiments(medium.skin, medium, theta).map((experiment, index) =>
        sameValue(old.at(index)?.experiment, experiment)
          ? old[index]
          : new PhotonRun(experiment, index, settings, WAVELENGTH_SHARES[index]),
      );
      return;
    }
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
    this.budget = budget;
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
  get tallies(): ChannelTally[] {
    if (!this.isSpectral) return this.runs.map((run) => (this.previews.get(run) ?? run).tally);
    return CHANNELS.map((c) => ({
      bins: this.settings.bins,
      photons: this.photons,
      parts: this.runs.map(({ tally }, index) => ({ weight: RGB_WEIGHTS[index][c], tally })),
    }));
  }

  get isReweighted(): boolean {
    return this.runs.some((run) => this.previews.has(run));
  }

  /** The smallest number of photons traced in any channel, not counting reweighted ones. */
  get photons(): number {
    if (!this.isSpectral) return Math.min(...this.runs.map(({ tally }) => tally.photons));
    // A wavelength's share of the budget is rounded up.
    return Math.min(this.budget, ...this.runs.map(({ tally, share }) => Math.round(tally.photons / share)));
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
