/** The lists of models and of BRDFs, and what their files hold. */
import type { FileRef } from '../../core/bridge';
import { InputError, messageOf } from '../../core/errors';
import { translateBrdf } from '../../core/language/brdf';
import { modelName, translateModel } from '../../core/language/model';
import { unusedColor } from '../../core/session/colors';
import {
  entriesOf,
  entryAt,
  isUntitled,
  type ModelEntry,
  REFERENCE,
  type Session,
  sourceName,
} from '../../core/session/session';
import { request } from '../host/host';
import { isUnwatchableCopy, watchFiles } from '../host/local-files';
import { Latest } from '../latest';
import { GpuUnavailable } from '../pipelines/gpu/gpu';
import { onSharedGpu } from '../pipelines/gpu/shared-gpu';
import { compileModel } from '../pipelines/model/evaluate';
import { attempt, dismiss, notify, notifyFailure } from './notices';
import { editEntry, editGroup, editSession } from './session';
import { getState, type LoadedModel, setState } from './state';

/** The read in progress for each path, with the edited `text` if that is read in place of the file. */
const readings = new Map<string, { reader: Latest; text?: string }>();

/** The bundled models that start enabled. A plot of all of them at once would be hard to read. */
const ENABLED_AT_START = ['dipole', 'better-dipole', 'beam-diffusion', 'normalized-diffusion', 'ggx'];

/** The session with a file added to its models or BRDFs. The reference stays last among the models. */
export function withEntry(
  session: Session,
  { path, name }: FileRef,
  kind: ModelEntry['kind'],
  more?: Partial<ModelEntry>,
): Session {
  const [key, other] = kind === 'brdf' ? (['brdfs', 'models'] as const) : (['models', 'brdfs'] as const);
  const list = session[key];
  const entry = {
    kind,
    path,
    name: modelName(name),
    color: unusedColor(list),
    enabled: true,
    parameters: {},
    ...more,
  };
  const listed = list.some((each) => each.path === path)
    ? list.map((each) => (each.path === path ? { ...each, kind } : each))
    : list.toSpliced(kind === 'brdf' ? list.length : -1, 0, entry);
  return { ...session, [key]: listed, [other]: session[other].filter((each) => each.path !== path) };
}

export function withBundledModels(session: Session): Session {
  const { models = [], brdfs = [] } = getState().bundled ?? {};
  const full = [...models, ...brdfs].reduce(
    (grown, file) =>
      withEntry(grown, file, brdfs.includes(file) ? 'brdf' : 'analytic', {
        enabled: ENABLED_AT_START.includes(modelName(file.name)),
      }),
    session,
  );
  const selected = full.brdfView.selected ?? full.brdfs.find(({ enabled }) => enabled)?.path;
  return {
    ...full,
    selected: full.selected ?? full.models[0].path,
    brdfView: { ...full.brdfView, selected },
  };
}

export async function openBundledModels(): Promise<void> {
  editSession(withBundledModels);
  await restoreModels();
}

/** Lists and loads a model. A file with an error is listed too, so that it loads once the error is fixed. */
export async function openModel(
  file: FileRef,
  kind: ModelEntry['kind'],
  more?: Partial<ModelEntry>,
): Promise<void> {
  editSession((session) => withEntry(session, file, kind, more));
  watchModels();
  await reloadModel(file.path);
}

export function isUsable(loaded: LoadedModel | undefined): boolean {
  return (loaded?.model ?? loaded?.profile) !== undefined;
}

/** Reads, translates and compiles an entry. `found` receives the file's text even if that has an error. */
async function read(entry: ModelEntry, found: LoadedModel): Promise<LoadedModel> {
  const { kind, path, text } = entry;
  if (text === undefined && getState().missing.includes(path))
    throw new InputError('the file is missing', entry.name);
  if (kind === 'measured') return { profile: await request('readProfile', { path }) };
  // The bundled files are known to be text that compiles, and most are never shown.
  const { models = [], brdfs = [] } = getState().bundled ?? {};
  const isBundled = [...models, ...brdfs].some((file) => file.path === path);
  if (kind === 'brdf' && text === undefined && !isBundled) {
    const measured = await request('readMeasuredBrdf', { path });
    if (measured) return { model: measured, source: undefined };
  }
  const source = text ?? (found.source = await request('readSource', { path }));
  const model = (kind === 'brdf' ? translateBrdf : translateModel)(source, sourceName(entry));
  if (text === undefined && isBundled) return { model };
  await onSharedGpu((gpu) => compileModel(gpu, model, kind === 'brdf')).catch((error: unknown) => {
    // Without a GPU the model is kept, since it can still be edited and saved.
    if (error instanceof GpuUnavailable) notifyFailure(error);
    else throw error;
  });
  return { model };
}

/** Reads a model again. The last good version stays in use until the new one has compiled. */
export async function reloadModel(path: string): Promise<void> {
  const entry = entryAt(getState().session, path);
  if (!entry || entry.kind === 'reference') return;
  const reader = readings.get(path)?.reader ?? new Latest();
  readings.set(path, { reader, text: entry.text });
  await reader.run((signal) => load(entry, signal));
}

async function load(entry: ModelEntry, signal: AbortSignal): Promise<void> {
  const { path } = entry;
  const found: LoadedModel = { text: entry.text };
  const loaded = await read(entry, found).catch((error: unknown): LoadedModel => ({
    error: messageOf(error),
    errorLine: error instanceof InputError ? error.line : undefined,
  }));
  if (signal.aborted) return;
  readings.delete(path);
  const { library, missing } = getState();
  const before = library[path];
  setState({
    library: {
      ...library,
      [path]: { ...before, error: undefined, errorLine: undefined, ...found, ...loaded },
    },
  });
  if (!loaded.error && before?.error !== undefined && !isUsable(before)) revealModel(path);

  // The editor shows the messages of edited text, and a missing file has its own notice.
  if (entry.text !== undefined || missing.includes(path)) return dismiss(path);
  if (loaded.error) return notify(path, 'error', [loaded.error]);
  const warnings = (loaded.model ?? loaded.profile)?.warnings ?? [];
  const frozen = `${entry.name}: this browser cannot follow the file. Drop it again after each change.`;
  notify(path, 'warning', isUnwatchableCopy(path) ? [...warnings, frozen] : warnings);
}

/** Loads the listed models that are not loaded yet, one at a time, starting with those on show. */
export async function restoreModels(): Promise<void> {
  const { session, library } = getState();
  for (const path of Object.keys(library)) if (!entryAt(session, path)) forget(path);
  watchModels();
  const isShown = ({ path }: ModelEntry): number =>
    Number([session.selected, session.solo, session.coat].includes(path));
  for (const { path } of entriesOf(session).toSorted((a, b) => isShown(b) - isShown(a))) {
    const state = getState();
    const latest = readings.get(path) ?? state.library[path];
    if (!latest || latest.text !== entryAt(state.session, path)?.text) await reloadModel(path);
  }
}

/** Selects a model or a BRDF, and makes sure that it is drawn. */
export function revealModel(path: string): void {
  editEntry(path, { enabled: true });
  if (entryAt(getState().session, path)?.kind === 'brdf') editGroup('brdfView', { selected: path });
  else editSession(({ solo }) => ({ selected: path, solo: solo && path }));
}

export function selectNextModel(): void {
  const { models, selected } = getState().session;
  revealModel(models[(models.findIndex(({ path }) => path === selected) + 1) % models.length].path);
}

export function toggleSolo(path: string): void {
  editSession(({ solo }) => (solo === path ? { solo: undefined } : { solo: path, selected: path }));
}

export function closeModel(path: string): void {
  if (path === REFERENCE) return;
  editSession((session) => {
    const [models, brdfs] = [session.models, session.brdfs].map((list) =>
      list.filter((entry) => entry.path !== path),
    );
    const kept = (held: string | undefined, otherwise?: ModelEntry): string | undefined =>
      held === path ? otherwise?.path : held;
    const { selected, solo, coat, editing, brdfView, compare } = session;
    const [first, second] = compare.sides.map((side) => ({ ...side, model: kept(side.model) }));
    return {
      models,
      brdfs,
      selected: kept(selected, models.at(0)),
      solo: kept(solo),
      coat: kept(coat),
      editing: kept(editing),
      brdfView: { ...brdfView, selected: kept(brdfView.selected, brdfs.at(0)) },
      compare: { ...compare, sides: [first, second] },
    };
  });
  forget(path);
  watchModels();
}

function forget(path: string): void {
  readings.get(path)?.reader.cancel();
  readings.delete(path);
  setState(({ library, fixedParameters, tunerRun }) => ({
    library: Object.fromEntries(Object.entries(library).filter(([key]) => key !== path)),
    fixedParameters: { ...fixedParameters, [path]: undefined },
    // A run that is still going ends itself.
    tunerRun: tunerRun?.path === path && !tunerRun.progress ? undefined : tunerRun,
  }));
  dismiss(path);
}

function watchModels(): void {
  const paths = entriesOf(getState().session).map(({ path }) => path);
  attempt(
    watchFiles(
      'models',
      paths.filter((path) => path !== REFERENCE && !isUntitled(path)),
    ),
  );
}

/** Reloads a watched model file that has changed, or that was missing and has appeared. */
export function onFileChange(path: string): Promise<void> {
  setState(({ missing }) => ({ missing: missing.filter((each) => each !== path) }));
  dismiss(`missing ${path}`);
  return reloadModel(path);
}
