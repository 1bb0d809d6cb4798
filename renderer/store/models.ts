import type { FileRef } from '../../core/bridge';
import { messageOf } from '../../core/errors';
import { modelName } from '../../core/language/model';
import { unusedColor } from '../../core/session/colors';
import { request } from '../host/host';
import { isFrozenCopy, watchFiles } from '../host/local-files';
import { sharedGpu } from '../pipelines/gpu/shared-gpu';
import { compileModel } from '../pipelines/model/evaluate';
import { attempt, dismiss, notify, notifyFailure } from './notices';
import { editEntry, editSession } from './session';
import { getState, type LoadedModel, setState } from './state';

/** The latest reading of each file, so that an older one that ends later is dropped. */
const readings = new Map<string, symbol>();

/** A file with an error is listed too, so that saving the fix brings it to life. */
export async function openModel({ path, name }: FileRef): Promise<void> {
  const { models } = getState().session;
  if (!models.some((entry) => entry.path === path)) {
    const entry = { path, name: modelName(name), color: unusedColor(models), enabled: true, parameters: {} };
    editSession({ models: [...models, entry] });
    watchModels();
  }
  await reloadModel(path);
}

/** The last good version stays in use until a new one has compiled. */
export async function reloadModel(path: string): Promise<void> {
  const reading = Symbol(path);
  readings.set(path, reading);
  const store = (loaded: LoadedModel): void =>
    setState(({ library }) => ({ library: { ...library, [path]: loaded } }));
  try {
    const model = await request('readModel', { path });
    await compileModel(sharedGpu(), model);
    if (readings.get(path) !== reading) return;
    const isRepaired = getState().library[path]?.error !== undefined && !getState().library[path]?.model;
    store({ model });
    if (isRepaired) revealModel(path);
    const frozen = `${model.file}: this browser cannot follow the file. Drop it again after each change.`;
    notify(path, 'warning', isFrozenCopy(path) ? [...model.warnings, frozen] : model.warnings);
  } catch (error) {
    if (readings.get(path) !== reading) return;
    store({ model: getState().library[path]?.model, error: messageOf(error) });
    notifyFailure(error, path);
  }
}

/** Selects a model and makes sure that it is drawn. */
export function revealModel(path: string): void {
  editEntry(path, { enabled: true });
  editSession(({ solo }) => ({ selected: path, solo: solo && path }));
}

export function selectNextModel(): void {
  editSession(({ models, selected }) => ({
    selected: models.at((models.findIndex(({ path }) => path === selected) + 1) % models.length)?.path,
  }));
}

export function toggleSolo(path: string): void {
  editSession(({ solo }) => (solo === path ? { solo: undefined } : { solo: path, selected: path }));
}

export function closeModel(path: string): void {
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

export async function openBundledModels(): Promise<void> {
  const opened = (getState().bundled?.models ?? []).map(openModel);
  editSession(({ selected, models }) => ({ selected: selected ?? models.at(0)?.path }));
  await Promise.all(opened);
}

function watchModels(): void {
  attempt(watchFiles(getState().session.models.map(({ path }) => path)));
}
