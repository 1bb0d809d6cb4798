/** Runs the Monte Carlo reference while a widget wants it, and keeps the store up to date with it. */
import { Cancelled, messageOf } from '../../core/errors';
import { referenceTable } from '../../core/profiles/tables';
import { mediumOf, tallyFilterOf } from '../../core/session/pencil';
import { materialOf, REFERENCE, type Session } from '../../core/session/session';
import { type Medium, topMaterial } from '../../core/transport/medium';
import { Reference, STORED_EXITS } from '../../core/transport/reference';
import { type Backend, CPU_BATCH_STEPS, type PhotonTracer } from '../../core/transport/tracer';
import { request } from '../host/host';
import { Latest } from '../latest';
import { onSharedGpu, sharedGpu } from '../pipelines/gpu/shared-gpu';
import { gpuTracer } from '../pipelines/transport/gpu-tracer';
import { getState, setState, useStore } from './state';

const PUBLISH_MS = 200;
/** How long a slider must rest before tracing starts again. */
const DEBOUNCE_MS = 400;
/** A new profile table restarts the picture, so one is made only when the photon count has grown by this factor. */
const TABLE_GROWTH = 8;

let watchers = 0;
let isPaused = false;
/** The settings being traced, as JSON; undefined while no widget wants the reference. */
let current: string | undefined;
let kept: { reference: Reference; identity: string } | undefined;
/** A run starts only once the previous one has ended, or a drag would pile up batches. */
const tracing = new Latest({ oneAtATime: true });
let timer: number | undefined;

export function referenceMedium(session: Session): Medium {
  const entry = session.models.find(({ path }) => path === REFERENCE);
  return mediumOf(session.reference, materialOf(session, entry));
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

/** Keeps the reference running until every caller has called the function that it got back. */
export function watchReference(): () => void {
  watchers++;
  const unsubscribe = useStore.subscribe(({ session }, before) => session !== before.session && schedule());
  schedule();
  return () => {
    watchers--;
    unsubscribe();
    schedule();
  };
}

/** Pauses or resumes the reference. Changing one of its settings also resumes it. */
export function pauseReference(paused: boolean): void {
  isPaused = paused;
  restart();
}

function schedule(): void {
  timer ??= setTimeout(() => {
    timer = undefined;
    const { session } = getState();
    const { theta, photons, backend, seed, multipleOnly } = session.reference;
    const wanted =
      watchers > 0
        ? JSON.stringify([referenceMedium(session), theta, photons, backend, seed, multipleOnly])
        : undefined;
    if (wanted === current) return;
    [current, isPaused] = [wanted, false];
    restart();
  });
}

function restart(): void {
  tracing.cancel();
  if (current === undefined || isPaused) {
    setState(({ reference }) => ({ reference: reference && { ...reference, running: false } }));
    return;
  }
  const { session } = getState();
  const { theta, photons: budget, backend, seed, multipleOnly } = session.reference;
  const medium = referenceMedium(session);
  const identity = `${backend} ${seed}`;
  if (kept?.identity !== identity)
    kept = { identity, reference: new Reference({ seed, bins: 'fine', storedExits: STORED_EXITS }) };
  const { reference } = kept;

  let tabulated = 0;
  const publish = (): void => {
    const { tallies, photons, isReweighted } = reference;
    const known = Math.min(...tallies.map((tally) => tally.photons));
    const running = photons < budget;
    setState({
      reference: { tallies: known > 0 ? tallies : undefined, photons, isReweighted, running },
      referenceError: undefined,
    });
    if (known === 0 || (running && known < TABLE_GROWTH * tabulated)) return;
    tabulated = known;
    // The table is made lazily, because only pictures need it and it is slow to make.
    let table: Float32Array | undefined;
    setState({
      referenceTable: {
        make: () => (table ??= referenceTable(tallies, tallyFilterOf(multipleOnly))),
        material: topMaterial(medium),
      },
    });
  };
  const fail = (error: unknown): void => {
    const referenceError =
      error instanceof Cancelled
        ? 'The tracing was interrupted. Change a setting to start it again.'
        : messageOf(error);
    setState({ reference: undefined, referenceTable: undefined, referenceError });
  };
  const trace = async (signal: AbortSignal): Promise<void> => {
    // Tracing waits for a drag to rest, since it takes every core. Reweighted paths give a curve meanwhile.
    if (reference.isReweighted) await new Promise((resolve) => setTimeout(resolve, DEBOUNCE_MS));
    if (signal.aborted) return;
    // The batch that was in flight at the restart may have met the budget.
    if (reference.photons >= budget) return getState().reference?.running ? publish() : undefined;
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
    reference.setMedium(medium, theta);
    publish();
    void tracing.run((signal) => trace(signal).catch((error: unknown) => signal.aborted || fail(error)));
  } catch (error) {
    fail(error);
  }
}
