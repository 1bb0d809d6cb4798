/** Runs the Monte Carlo reference while a widget wants it, and keeps the store up to date with it. */
import { Cancelled, messageOf } from '../../core/errors';
import { checkGrid, type FluenceExtent, gridOver, suggestedExtent } from '../../core/profiles/fluence-grid';
import { referenceTable } from '../../core/profiles/tables';
import { mediumOf, type PlotMode, tallyFilterOf } from '../../core/session/pencil';
import { materialOf, REFERENCE, type Session } from '../../core/session/session';
import { DEFAULT_ANGLE_BINS } from '../../core/transport/exit-angles';
import { type Medium, topMaterial } from '../../core/transport/medium';
import { Reference, STORED_EXITS } from '../../core/transport/reference';
import type { ChannelTally, ExtraTallies } from '../../core/transport/tally';
import { type Backend, CPU_BATCH_STEPS, type PhotonTracer } from '../../core/transport/tracer';
import { request } from '../host/host';
import { Latest } from '../latest';
import { onSharedGpu, sharedGpu } from '../pipelines/gpu/shared-gpu';
import { gpuTracer } from '../pipelines/transport/gpu-tracer';
import { type ExtraRun, getState, type ReferenceStatus, setState, useStore } from './state';

const PUBLISH_MS = 200;
/** How long a slider must rest before tracing starts again. */
const DEBOUNCE_MS = 400;
/** A new profile table restarts the picture, so one is made only when the photon count has grown by this factor. */
const TABLE_GROWTH = 8;
/** The radial and depth bins of the fluence picture. */
const FLUENCE_BINS: [number, number] = [100, 80];

export function referenceMedium(session: Session): Medium {
  const entry = session.models.find(({ path }) => path === REFERENCE);
  return mediumOf(session.reference, materialOf(session, entry));
}

export function fluenceExtent(session: Session): FluenceExtent {
  return { ...suggestedExtent(referenceMedium(session)), ...session.plot.fluenceExtent };
}

export function tracerFor(backend: Backend): PhotonTracer {
  if (backend === 'gpu')
    return { ...gpuTracer(sharedGpu()), trace: (batch) => onSharedGpu((gpu) => gpuTracer(gpu).trace(batch)) };
  return {
    slots: getState().traceSlots,
    batchSteps: CPU_BATCH_STEPS,
    trace: (batch) => request('trace', { ...batch, bins: 'fine' }),
  };
}

/** What a runner tallies, and where in the store it puts the results. */
interface Output {
  /** Without extra tallies, paths are stored for reweighting. */
  extrasOf?: (session: Session) => ExtraTallies;
  /** Returns the function that publishes the progress of a run with these settings. */
  publisher(medium: Medium, multipleOnly: boolean): (status: ReferenceStatus) => void;
  status(): ReferenceStatus | undefined;
  setStatus(status: ReferenceStatus): void;
  fail(message: string): void;
}

class Runner {
  private watchers = 0;
  private isPaused = false;
  /** The settings being traced, as JSON; undefined while no widget wants the reference. */
  private current?: string;
  private kept?: { reference: Reference; identity: string };
  /** A run starts only once the previous one has ended, or a drag would pile up batches. */
  private readonly tracing = new Latest({ oneAtATime: true });
  private isScheduled = false;

  constructor(private readonly output: Output) {}

  watch(): () => void {
    this.watchers++;
    const unsubscribe = useStore.subscribe(
      ({ session }, before) => session !== before.session && this.schedule(),
    );
    this.schedule();
    return () => {
      this.watchers--;
      unsubscribe();
      this.schedule();
    };
  }

  pause(paused: boolean): void {
    this.isPaused = paused;
    this.restart();
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setTimeout(() => {
      this.isScheduled = false;
      const { session } = getState();
      const { theta, photons, backend, seed, multipleOnly } = session.reference;
      const extras = this.output.extrasOf?.(session);
      const wanted =
        this.watchers > 0
          ? JSON.stringify([referenceMedium(session), theta, photons, backend, seed, multipleOnly, extras])
          : undefined;
      if (wanted === this.current) return;
      [this.current, this.isPaused] = [wanted, false];
      this.restart();
    });
  }

  private restart(): void {
    const { output, tracing } = this;
    tracing.cancel();
    if (this.current === undefined || this.isPaused) {
      const status = output.status();
      if (status) output.setStatus({ ...status, running: false });
      return;
    }
    const { session } = getState();
    const { theta, photons: budget, backend, seed, multipleOnly } = session.reference;
    const medium = referenceMedium(session);
    const extras = output.extrasOf?.(session);
    const followsEarlierRun = extras !== undefined && this.kept !== undefined;
    const identity = JSON.stringify([backend, seed, extras]);
    if (this.kept?.identity !== identity) {
      const storedExits = extras ? 0 : STORED_EXITS;
      this.kept = { identity, reference: new Reference({ seed, bins: 'fine', storedExits, ...extras }) };
    }
    const { reference } = this.kept;

    const publisher = output.publisher(medium, multipleOnly);
    const publish = (): void => {
      const { tallies, photons, isReweighted } = reference;
      publisher({
        tallies: fewestPhotons(tallies) > 0 ? tallies : undefined,
        photons,
        isReweighted,
        running: photons < budget,
      });
    };
    const fail = (error: unknown): void =>
      output.fail(
        error instanceof Cancelled
          ? 'The tracing was interrupted. Change a setting to start it again.'
          : messageOf(error),
      );
    const trace = async (signal: AbortSignal): Promise<void> => {
      // Tracing waits for a drag to rest, since it takes every core. Reweighted paths or the last tallies show meanwhile.
      if (reference.isReweighted || followsEarlierRun)
        await new Promise((resolve) => setTimeout(resolve, DEBOUNCE_MS));
      if (signal.aborted) return;
      // The batch that was in flight at the restart may have met the budget.
      if (reference.photons >= budget) return output.status()?.running ? publish() : undefined;
      let published = 0;
      for await (const _ of reference.refine(tracerFor(backend), budget)) {
        if (signal.aborted) return;
        if (
          reference.photons === 0 ||
          (reference.photons < budget && performance.now() - published < PUBLISH_MS)
        )
          continue;
        publish();
        published = performance.now();
      }
    };

    try {
      if (extras?.fluence) checkGrid(medium, extras.fluence);
      reference.setMedium(medium, theta);
      publish();
      void tracing.run((signal) => trace(signal).catch((error: unknown) => signal.aborted || fail(error)));
    } catch (error) {
      fail(error);
    }
  }
}

function fewestPhotons(tallies: ChannelTally[]): number {
  return Math.min(...tallies.map(({ photons }) => photons));
}

const PROFILE: Output = {
  publisher(medium, multipleOnly) {
    let tabulated = 0;
    return (reference) => {
      setState({ reference, referenceError: undefined });
      const { tallies, running } = reference;
      if (!tallies || (running && fewestPhotons(tallies) < TABLE_GROWTH * tabulated)) return;
      tabulated = fewestPhotons(tallies);
      // The table is made lazily, because only pictures need it and it is slow to make.
      let table: Float32Array | undefined;
      setState({
        referenceTable: {
          make: () => (table ??= referenceTable(tallies, tallyFilterOf(multipleOnly))),
          material: topMaterial(medium),
        },
      });
    };
  },
  status: () => getState().reference,
  setStatus: (reference) => setState({ reference }),
  fail: (referenceError) => setState({ reference: undefined, referenceTable: undefined, referenceError }),
};

function extraOutput(key: 'fluenceRun' | 'anglesRun', extrasOf: Output['extrasOf']): Output {
  const update = (change: ExtraRun): void =>
    setState({ [key]: { traced: getState()[key]?.traced, ...change } });
  return {
    extrasOf,
    publisher: (medium) => (status) =>
      update({ status, ...(status.tallies && { traced: { tallies: status.tallies, medium } }) }),
    status: () => getState()[key]?.status,
    setStatus: (status) => update({ status }),
    fail: (error) => update({ traced: undefined, error }),
  };
}

/** Each mode of the pencil plot has photons of its own, so that none restarts the profile that pictures use. */
const RUNNERS: Record<PlotMode, Runner> = {
  profile: new Runner(PROFILE),
  fluence: new Runner(
    extraOutput('fluenceRun', (session) => ({
      fluence: gridOver(fluenceExtent(session), FLUENCE_BINS, session.reference.multipleOnly),
    })),
  ),
  angles: new Runner(extraOutput('anglesRun', () => ({ angleBins: DEFAULT_ANGLE_BINS }))),
};

/** Keeps the reference running until every caller has called the function that it got back. */
export function watchReference(mode: PlotMode = 'profile'): () => void {
  return RUNNERS[mode].watch();
}

/** Pauses or resumes the reference. Changing one of its settings also resumes it. */
export function pauseReference(paused: boolean, mode: PlotMode = 'profile'): void {
  RUNNERS[mode].pause(paused);
}
