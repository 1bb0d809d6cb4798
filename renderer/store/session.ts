import { modelInstanceOf } from '../../core/job/instances';
import type { ModelInstance } from '../../core/job/job';
import type { Material } from '../../core/optics/material';
import { sameValue } from '../../core/same-value';
import { DEFAULT_CAMERA } from '../../core/session/camera';
import { type Patch, patched } from '../../core/session/patch';
import {
  materialOf,
  type ModelEntry,
  selectedEntry,
  type Session,
  shownEntry,
} from '../../core/session/session';
import type { GroupValues } from '../../core/session/settings';
import { getState, setState, type State } from './state';

/** Every edit of the session passes through here. An edit that changes nothing adds no undo step. */
export function editSession(change: Patch | ((session: Session) => Patch)): void {
  const { session } = getState();
  const edited = patched(session, typeof change === 'function' ? change(session) : change);
  if (!sameValue(edited, session)) setState({ session: edited });
}

export function editGroup<Key extends keyof GroupValues | 'world'>(
  key: Key,
  change: Partial<Session[Key]>,
): void {
  editSession((session) => ({ [key]: { ...session[key], ...change } }));
}

export function editEntry(path: string, change: Partial<ModelEntry>): void {
  const edited = (list: ModelEntry[]): ModelEntry[] =>
    list.map((entry) => (entry.path === path ? { ...entry, ...change } : entry));
  editSession(({ models, brdfs }) =>
    brdfs.some((entry) => entry.path === path) ? { brdfs: edited(brdfs) } : { models: edited(models) },
  );
}

/** The material that the controls show: the selected model's own, or else the shared one. */
export function editedMaterial(session: Session): Material {
  return materialOf(session, selectedEntry(session));
}

export function setMaterial(material: Material): void {
  const entry = selectedEntry(getState().session);
  if (entry?.material) editEntry(entry.path, { material });
  else editSession({ material });
}

export function choosePreset(material: Material): void {
  const entry = selectedEntry(getState().session);
  setState(({ baseMaterials: { shared, own } }) => ({
    baseMaterials: entry?.material
      ? { shared, own: { ...own, [entry.path]: material } }
      : { shared: material, own },
  }));
  setMaterial(material);
}

export function baseMaterial({ session, baseMaterials: { shared, own } }: State): Material {
  const entry = selectedEntry(session);
  return (entry?.material && own[entry.path]) ?? shared;
}

/** A BRDF's instance, which takes its index of refraction from the material of the model on show. */
export function brdfInstanceOf(
  state: Pick<State, 'session' | 'library'>,
  entry?: ModelEntry,
): ModelInstance | undefined {
  const instance = modelInstanceOf(state, entry);
  return instance && { ...instance, material: materialOf(state.session, shownEntry(state.session)) };
}

export function resetCamera(): void {
  editSession({ camera: DEFAULT_CAMERA });
}
