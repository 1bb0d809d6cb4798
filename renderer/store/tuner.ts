/** Tuning a model's float parameters against the reference. */
import type { Progress } from '../../core/bridge';
import { Cancelled, messageOf } from '../../core/errors';
import { modelInstanceOf } from '../../core/job/instances';
import { type FloatParameter, floatParameters, valueOf } from '../../core/language/parameters';
import { clamp } from '../../core/numbers';
import { sameValue } from '../../core/same-value';
import { entryAt, materialOf, type ModelEntry, type Session } from '../../core/session/session';
import { mapMedia, materialOfMedium } from '../../core/sweep/media';
import { tune, type Tuning } from '../../core/tuning/tune';
import { Latest } from '../latest';
import { onSharedGpu } from '../pipelines/gpu/shared-gpu';
import { binEvaluatorOf } from '../pipelines/model/bin-evaluator';
import { beginUndoStep } from './history';
import { dismiss, notify } from './notices';
import { loadReferenceBins } from './reference-bins';
import { editEntry } from './session';
import { getState, setState, type State, type TunerRun, type TunerTarget } from './state';

const runs = new Latest();

export function tunableParameters({ library }: Pick<State, 'library'>, entry: ModelEntry): FloatParameter[] {
  return entry.kind === 'analytic' ? floatParameters(library[entry.path]?.model?.parameters ?? []) : [];
}

export function setFixedParameters(path: string, names: string[]): void {
  setState(({ fixedParameters }) => ({ fixedParameters: { ...fixedParameters, [path]: names } }));
}

function materialsOf(session: Session, entry: ModelEntry, target: TunerTarget): TunerRun['materials'] {
  return target === 'material'
    ? [materialOf(session, entry)]
    : mapMedia(session.errorMap.ior).map((medium) => materialOfMedium(medium));
}

/** Tunes the model's free parameters, and applies the result unless what it was tuned for has changed meanwhile. */
export async function startTuning(path: string, target: TunerTarget): Promise<void> {
  const state = getState();
  const entry = entryAt(state.session, path);
  if (!entry) return;
  const instance = modelInstanceOf(state, entry);
  const free = tunableParameters(state, entry).filter(
    ({ name }) => !state.fixedParameters[path]?.includes(name),
  );
  if (!instance || free.length === 0)
    return notify('tuner', 'warning', [`${entry.name} has no free float parameters to tune.`]);
  if (state.tunerRun?.progress)
    return notify('tuner', 'warning', ['The tuner is running. Cancel that run, or wait for it.']);
  dismiss('tuner');
  const started: TunerRun = { path, target, instance, materials: materialsOf(state.session, entry, target) };

  await runs.run(async (signal) => {
    // Saving the model under a new name moves the run along.
    const current = (): TunerRun => {
      const { tunerRun } = getState();
      return tunerRun?.instance === instance ? { ...started, path: tunerRun.path } : started;
    };
    const update = (change: Partial<TunerRun>): void => {
      // A model that was closed has nothing left to tune.
      if (!signal.aborted && !entryAt(getState().session, current().path)) discardTuning();
      if (!signal.aborted) setState({ tunerRun: { ...current(), ...change } });
    };
    const outcome = await run(started, free, signal, (progress) => update({ progress })).then(
      (result) => ({ result }),
      (error: unknown) => ({ error: messageOf(error) || 'The tuning was interrupted.' }),
    );
    update(outcome);
    if (!signal.aborted && 'result' in outcome && isUntouched(getState(), current(), {})) applyTuning();
  });
}

async function run(
  { instance: { model, parameters }, materials }: TunerRun,
  free: FloatParameter[],
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<Tuning> {
  const { seed } = getState().session.reference;
  let traced = 0;
  const stage = 'Tracing the reference';
  onProgress({ stage });
  const references = await loadReferenceBins(materials, {
    signal,
    onLoaded: () => onProgress({ stage, fraction: ++traced / materials.length }),
  });
  return tune({
    file: model.file,
    evaluate: (sets, some) => {
      if (signal.aborted) throw new Cancelled();
      return onSharedGpu((gpu) => binEvaluatorOf(gpu, model)(sets, some));
    },
    media: materials.map((material, k) => ({ material, reference: references[k] })),
    values: parameters,
    free,
    seed,
    onProgress,
  });
}

/** Whether the model and the target are those of the run, and the values are its start's with `changed` on top. */
export function isUntouched(
  state: Pick<State, 'session' | 'library'>,
  { path, target, instance, materials }: TunerRun,
  changed: Tuning['parameters'],
): boolean {
  const entry = entryAt(state.session, path);
  const model = state.library[path]?.model;
  const expected = { ...instance.parameters, ...changed };
  return (
    entry !== undefined &&
    model?.glsl === instance.model.glsl &&
    sameValue(materialsOf(state.session, entry, target), materials) &&
    instance.model.parameters.every((before) => {
      const now = model.parameters.find(({ name }) => name === before.name);
      return now && sameValue(valueOf(now, entry.parameters), valueOf(before, expected));
    })
  );
}

/** The tuned values that the model does not have at present, within the ranges that it now declares. */
export function unappliedValues(
  state: Pick<State, 'session' | 'library' | 'tunerRun'>,
): Tuning['parameters'] {
  const { path, result } = state.tunerRun ?? {};
  const entry = entryAt(state.session, path);
  if (!entry || !result) return {};
  return Object.fromEntries(
    tunableParameters(state, entry).flatMap((parameter) => {
      const { name, min, max } = parameter;
      if (!Object.hasOwn(result.parameters, name)) return [];
      const value = clamp(result.parameters[name], min, max);
      return value === valueOf(parameter, entry.parameters) ? [] : [[name, value]];
    }),
  );
}

/** Gives the model the tuned values, as an undo step of their own even if a drag is under way. */
export function applyTuning(): void {
  const state = getState();
  const entry = entryAt(state.session, state.tunerRun?.path);
  if (!entry) return;
  beginUndoStep();
  editEntry(entry.path, { parameters: { ...entry.parameters, ...unappliedValues(state) } });
  beginUndoStep();
}

/** Hands the tuner's run and its choice of free parameters to a model's new path. */
export function moveTuning(from: string, to: string): void {
  setState(({ tunerRun, fixedParameters }) => ({
    tunerRun: tunerRun?.path === from ? { ...tunerRun, path: to } : tunerRun,
    fixedParameters: { ...fixedParameters, [to]: fixedParameters[from] },
  }));
}

export function cancelTuning(): void {
  runs.cancel();
  setState(({ tunerRun }) => ({ tunerRun: tunerRun && { ...tunerRun, progress: undefined } }));
}

export function discardTuning(): void {
  runs.cancel();
  setState({ tunerRun: undefined });
}
