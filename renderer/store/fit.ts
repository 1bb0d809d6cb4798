import { type Checkpoint, Cancelled, messageOf } from '../../core/errors';
import { measuredProfile, modelInstanceOf } from '../../core/job/instances';
import type { ModelInstance } from '../../core/job/job';
import { type Fit, fitProfile } from '../../core/profiles/fit';
import { referenceFitter } from '../../core/profiles/fitters';
import type { MeasuredProfile } from '../../core/profiles/measured';
import { materialOf, type ModelEntry } from '../../core/session/session';
import { Latest } from '../latest';
import { onSharedGpu } from '../pipelines/gpu/shared-gpu';
import { fitWithModel } from '../pipelines/model/on-slab';
import { tracerFor } from './reference';
import { editEntry, editSession } from './session';
import { type FitState, getState, setState } from './state';

/** The photon count of a fit. All its paths are kept in memory, and more would hardly improve it. */
const FIT_PHOTONS = 1_000_000;

const fits = new Latest();

/** Fits `fitter`'s coefficients to a measured profile, with the η and g of its material held fixed. */
export async function startFit(measured: ModelEntry, fitter: ModelEntry): Promise<void> {
  const state = getState();
  const profile = measuredProfile(state, measured);
  if (!profile) return;
  const started: FitState = { profile, fitter: fitter.path };
  setState({ fit: started });
  await fits.run(async (signal) => {
    const checkpoint = async (): Promise<void> => {
      await new Promise((resolve) => setTimeout(resolve));
      if (signal.aborted) throw new Cancelled();
    };
    const outcome = await run(profile, fitter, modelInstanceOf(state, fitter), checkpoint).then(
      (result) => ({ result }),
      (error: unknown) => ({ error: messageOf(error) || 'The fit was interrupted.' }),
    );
    if (!signal.aborted) setState({ fit: { ...started, ...outcome } });
  });
}

async function run(
  profile: MeasuredProfile,
  fitter: ModelEntry,
  instance: ModelInstance | undefined,
  checkpoint: Checkpoint,
): Promise<Fit> {
  if (instance) return await onSharedGpu((gpu) => fitWithModel(gpu, instance, profile, checkpoint));
  const { session } = getState();
  const { backend, seed } = session.reference;
  const material = materialOf(session, fitter);
  return await fitProfile(
    profile,
    material,
    referenceFitter({ ...material, tracer: tracerFor(backend), photons: FIT_PHOTONS, seed, checkpoint }),
  );
}

export function cancelFit(): void {
  fits.cancel();
  setState({ fit: undefined });
}

/** Gives the fitted coefficients to the material of the model that was fitted, and shows that model. */
export function applyFit(): void {
  const { fit, session } = getState();
  const entry = session.models.find(({ path }) => path === fit?.fitter);
  if (!fit?.result || !entry) return;
  const { sigmaA, sigmaS, g, ior } = fit.result;
  const material = { sigmaA, sigmaS, g, ior };
  if (entry.material) editEntry(entry.path, { material });
  else editSession({ material });
  editEntry(entry.path, { enabled: true });
  if (entry.kind === 'reference')
    editSession(({ reference }) => ({
      reference: { ...reference, shape: 'halfSpace', theta: 0, multipleOnly: false },
    }));
}
