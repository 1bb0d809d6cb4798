/** Editing a material by its reflectance and mean free path. The session holds only coefficients. */
import { messageOf } from '../../core/errors';
import { modelInstanceOf } from '../../core/job/instances';
import type { ModelInstance } from '../../core/job/job';
import {
  type Appearance,
  appearanceOf,
  invertAppearance,
  type ReflectanceFunction,
} from '../../core/optics/inversion';
import type { Material } from '../../core/optics/material';
import { selectedEntry } from '../../core/session/session';
import { Latest } from '../latest';
import { onSharedGpu } from '../pipelines/gpu/shared-gpu';
import { reflectanceFunction } from '../pipelines/model/evaluate';
import { baseMaterial, setMaterial } from './session';
import { getState, setState, type State, useStore } from './state';

/** The model and material that the store's appearance describes. */
let described: ModelInstance | undefined;
let wanted: { appearance: Appearance; boundary: Partial<Material> } | undefined;
const updates = new Latest({ oneAtATime: true });

function selectedModel(state: State): ModelInstance | undefined {
  return modelInstanceOf(state, selectedEntry(state.session));
}

function reflectanceOf(instance: ModelInstance): ReflectanceFunction {
  return (...queries) => onSharedGpu((gpu) => reflectanceFunction(gpu, instance)(...queries));
}

function sameInstance(a?: ModelInstance, b?: ModelInstance): boolean {
  return a?.model === b?.model && a?.material === b?.material && a?.parameters === b?.parameters;
}

/** The reason why the material cannot be edited by its appearance, or undefined if it can. */
export function appearanceDisabledReason(state: State): string | undefined {
  const instance = selectedModel(state);
  if (!instance) return 'Reflectance can be set only while a .bssrdf model is selected.';
  if (!instance.model.invertible)
    return `Reflectance cannot be set: ${instance.model.file} has no DiffuseReflectance function.`;
  if (instance.material.sigmaA.includes(0))
    return 'Reflectance cannot be set while σa is 0, which makes the mean free path infinite.';
  return undefined;
}

/** Finds the coefficients for this appearance. `boundary` changes η or g at the same time. */
export function setAppearance(appearance: Appearance, boundary: Partial<Material> = {}): void {
  wanted = { appearance, boundary: { ...wanted?.boundary, ...boundary } };
  setState({ appearance, appearanceError: undefined });
}

/** Inverts a pending appearance edit into coefficients, or else derives the appearance from the coefficients. */
async function syncAppearance(): Promise<void> {
  const state = getState();
  const instance =
    state.session.materialMode === 'appearance' && !appearanceDisabledReason(state)
      ? selectedModel(state)
      : undefined;
  const edit = wanted;
  wanted = undefined;
  if (!instance || (!edit && sameInstance(instance, described))) return;

  described = edit ? undefined : instance;
  try {
    const material = { ...instance.material, ...edit?.boundary };
    const evaluate = reflectanceOf({ ...instance, material });
    if (edit) {
      const found = await invertAppearance(edit.appearance, material, evaluate);
      // The user may have chosen a preset or another model in the meantime.
      if (sameInstance(instance, selectedModel(getState()))) {
        described = { ...instance, material: found };
        setMaterial(found);
      }
    } else {
      const appearance = await appearanceOf(material, evaluate);
      const base = baseMaterial(state);
      const evaluateBase = reflectanceOf({ ...instance, material: base });
      const baseAppearance = base.sigmaA.includes(0) ? undefined : await appearanceOf(base, evaluateBase);
      if (!wanted) setState({ appearance, baseAppearance });
    }
  } catch (error) {
    setState({ appearanceError: messageOf(error) });
  }
}

export function followAppearance(): void {
  useStore.subscribe((state, before) => {
    if (state.appearanceError && !sameInstance(selectedModel(state), selectedModel(before)))
      setState({ appearanceError: undefined });
    void updates.run(syncAppearance);
  });
}
