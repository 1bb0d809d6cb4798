/** Editing a material by its reflectance and mean free path. The session holds only coefficients. */
import type { BoundModel } from '../../core/job/job';
import { messageOf } from '../../core/errors';
import { type Appearance, appearanceOf, invert, type ReflectanceFunction } from '../../core/optics/inversion';
import type { Material } from '../../core/optics/material';
import { selectedEntry } from '../../core/session/session';
import { onSharedGpu } from '../pipelines/gpu/shared-gpu';
import { reflectanceFunction } from '../pipelines/model/evaluate';
import { baseMaterial, setMaterial } from './session';
import { boundModel } from '../../core/job/bindings';
import { getState, setState, type State, useStore } from './state';
import { Latest } from '../latest';

/** The model and material that the store's appearance describes. */
let described: BoundModel | undefined;
let wanted: { appearance: Appearance; boundary: Partial<Material> } | undefined;
const updates = new Latest({ oneAtATime: true });

function selectedModel(state: State): BoundModel | undefined {
  return boundModel(state, selectedEntry(state.session));
}

function reflectanceOf(bound: BoundModel): ReflectanceFunction {
  return (...queries) => onSharedGpu((gpu) => reflectanceFunction(gpu, bound)(...queries));
}

function sameBinding(a?: BoundModel, b?: BoundModel): boolean {
  return a?.model === b?.model && a?.material === b?.material && a?.parameters === b?.parameters;
}

/** Why the material cannot be edited by its appearance now, if it cannot. */
export function appearanceObstacle(state: State): string | undefined {
  const bound = selectedModel(state);
  if (!bound) return 'Reflectance can be set only while a .bssrdf model is selected.';
  if (!bound.model.invertible)
    return `Reflectance cannot be set: ${bound.model.file} has no DiffuseReflectance function.`;
  if (bound.material.sigmaA.includes(0))
    return 'Reflectance cannot be set while σa is 0, which makes the mean free path infinite.';
  return undefined;
}

/** Finds the coefficients for this appearance. `boundary` changes η or g at the same time. */
export function setAppearance(appearance: Appearance, boundary: Partial<Material> = {}): void {
  wanted = { appearance, boundary: { ...wanted?.boundary, ...boundary } };
  setState({ appearance, appearanceError: undefined });
}

/** Turns the wanted appearance into coefficients, or else the coefficients into an appearance. */
async function catchUp(): Promise<void> {
  const state = getState();
  const bound =
    state.session.materialMode === 'appearance' && !appearanceObstacle(state)
      ? selectedModel(state)
      : undefined;
  const edit = wanted;
  wanted = undefined;
  if (!bound || (!edit && sameBinding(bound, described))) return;

  described = edit ? undefined : bound;
  try {
    const material = { ...bound.material, ...edit?.boundary };
    const evaluate = reflectanceOf({ ...bound, material });
    if (edit) {
      const found = await invert(edit.appearance, material, evaluate);
      // The user may have chosen a preset or another model in the meantime.
      if (sameBinding(bound, selectedModel(getState()))) {
        described = { ...bound, material: found };
        setMaterial(found);
      }
    } else {
      const appearance = await appearanceOf(material, evaluate);
      const base = baseMaterial(state);
      const evaluateBase = reflectanceOf({ ...bound, material: base });
      const baseAppearance = base.sigmaA.includes(0) ? undefined : await appearanceOf(base, evaluateBase);
      if (!wanted) setState({ appearance, baseAppearance });
    }
  } catch (error) {
    setState({ appearanceError: messageOf(error) });
  }
}

export function followAppearance(): void {
  useStore.subscribe((state, before) => {
    if (state.appearanceError && !sameBinding(selectedModel(state), selectedModel(before)))
      setState({ appearanceError: undefined });
    void updates.run(catchUp);
  });
}
