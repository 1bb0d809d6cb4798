import type { FileRef } from '../../core/bridge';
import { messageOf } from '../../core/errors';
import { modelName } from '../../core/language/model';
import { unusedColor } from '../../core/session/colors';
import { type ModelEntry, REFERENCE } from '../../core/session/session';
import { request } from '../host/host';
import { isFrozenCopy, watchFiles } from '../host/local-files';
import { sharedGpu } from '../pipelines/gpu/shared-gpu';
import { compileModel } from '../pipelines/model/evaluate';
import { attempt, dismiss, notify, notifyFailure } from './notices';
import { editEntry, editSession } from './session';
import { getState, type LoadedModel, setState } from './state';

/** The latest reading of each file, so that an older one that ends later is dropped. */
const readings = new Map<string, symbol>();

/** A plot of every bundled model at once would be hard to read. */
const ENABLED_AT_START = ['dipole', 'better-dipole', 'beam-diffusion', 'normalized-diffusion'];

/** A file with an error is listed too, so that saving the fix brings it to life. */
export async function openModel(file: FileRef, kind: ModelEntry['kind']): Promise<void> {
  listModel(file, kind, true);
  await reloadModel(file.path);
}

/** The reference stays last. */
function listModel({ path, name }: FileRef, kind: ModelEntry['kind'], enabled: boolean): void {
  const { models } = getState().session;
  if (models.some((entry) => entry.path === path)) return editEntry(path, { kind });
  const entry = { kind, path, name: modelName(name), color: unusedColor(models), enabled, parameters: {} };
  editSession({ models: models.toSpliced(-1, 0, entry) });
  watchModels();
}

export function isUsable(loaded: LoadedModel | undefined): boolean {
  return (loaded?.model ?? loaded?.profile) !== undefined;
}

async function read({ kind, path }: ModelEntry): Promise<LoadedModel> {
  if (kind === 'measured') return { profile: await request('readProfile', { path }) };
  const model = await request('readModel', { path });
  await compileModel(sharedGpu(), model);
  return { model };
}

/** The last good version stays in use until a new one has been read, and has compiled. */
export async function reloadModel(path: string): Promise<void> {
  const entry = getState().session.models.find((each) => each.path === path);
  if (!entry || entry.kind === 'reference') return;
  const reading = Symbol(path);
  readings.set(path, reading);
  const store = (loaded: LoadedModel): void =>
    setState(({ library }) => ({ library: { ...library, [path]: loaded } }));
  try {
    const loaded = await read(entry);
    if (readings.get(path) !== reading) return;
    const before = getState().library[path];
    store(loaded);
    if (before?.error !== undefined && !isUsable(before)) revealModel(path);
    const warnings = (loaded.model ?? loaded.profile)?.warnings ?? [];
    const frozen = `${entry.name}: this browser cannot follow the file. Drop it again after each change.`;
    notify(path, 'warning', isFrozenCopy(path) ? [...warnings, frozen] : warnings);
  } catch (error) {
    if (readings.get(path) !== reading) return;
    store({ ...getState().library[path], error: messageOf(error) });
    notifyFailure(error, path);
  }
}

/** Selects a model and makes sure that it is drawn. */
export function revealModel(path: string): void {
  editEntry(path, { enabled: true });
  editSession(({ solo }) => ({ selected: path, solo: solo && path }));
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
  editSession(({ models, selected, solo }) => {
    const kept = models.filter((entry) => entry.path !== path);
    return {
      models: kept,
      selected: selected === path ? kept.at(0)?.path : selected,
      solo: solo === path ? undefined : solo,
    };
  });
  readings.delete(path);
  setState(({ library }) => ({ library: { ...library, [path]: undefined } }));
  dismiss(path);
  watchModels();
}

/** One at a time, so that compiling them all does not hold up the first picture. */
export async function openBundledModels(): Promise<void> {
  const files = getState().bundled?.models ?? [];
  for (const file of files) listModel(file, 'analytic', ENABLED_AT_START.includes(modelName(file.name)));
  editSession(({ selected, models }) => ({ selected: selected ?? models[0].path }));
  for (const { path } of files) await reloadModel(path);
}

function watchModels(): void {
  attempt(
    watchFiles(getState().session.models.flatMap(({ kind, path }) => (kind === 'reference' ? [] : [path]))),
  );
}
