import { useCallback, useMemo } from 'react';
import { InputError } from '../../../core/errors';
import { measuredProfile, modelInstanceOf, type ModelSources, tableOf } from '../../../core/job/instances';
import type { ModelInstance } from '../../../core/job/job';
import { RadialProfile } from '../../../core/optics/profile';
import type { PencilCurve } from '../../../core/plot/pencil-plot';
import type { MeasuredProfile } from '../../../core/profiles/measured';
import {
  estimatorOfTallies,
  estimatorOfValues,
  FINE_BIN_CENTRES,
  type RadialEstimator,
  tabulateFineBins,
} from '../../../core/profiles/radial-estimator';
import { tallyFilterOf } from '../../../core/session/pencil';
import { type ModelEntry, REFERENCE, visibleEntries } from '../../../core/session/session';
import type { Side } from '../../../core/transport/tally';
import { onSharedGpu } from '../../pipelines/gpu/shared-gpu';
import { radialEstimatorOfModel } from '../../pipelines/model/on-slab';
import { notify, notifyFailure } from '../../store/notices';
import { useSession, useStore } from '../../store/state';
import { useLatest } from '../use-latest';
import { useReference } from '../use-reference';

const NO_CURVES: PencilCurve[] = [];
const measuredEstimators = new WeakMap<MeasuredProfile, RadialEstimator>();
const modelEstimators = new WeakMap<ModelInstance['model'], { inputs: string; estimator: RadialEstimator }>();

function measuredEstimator(profile: MeasuredProfile): RadialEstimator {
  let estimator = measuredEstimators.get(profile);
  if (!estimator) {
    const curve = RadialProfile.ofTable(tableOf(profile));
    estimator = estimatorOfValues(tabulateFineBins((bin, c) => curve.at(FINE_BIN_CENTRES[bin], c)));
    measuredEstimators.set(profile, estimator);
  }
  return estimator;
}

async function modelEstimator(instance: ModelInstance, theta: number): Promise<RadialEstimator> {
  const inputs = JSON.stringify([instance.material, instance.parameters, theta]);
  const known = modelEstimators.get(instance.model);
  const warn = (warnings: string[]): void => notify(`values of ${instance.model.file}`, 'warning', warnings);
  const estimator =
    known?.inputs === inputs
      ? known.estimator
      : await onSharedGpu((gpu) => radialEstimatorOfModel(gpu, instance, theta, warn));
  modelEstimators.set(instance.model, { inputs, estimator });
  return estimator;
}

async function curveOf(entry: ModelEntry, sources: ModelSources, theta: number): Promise<PencilCurve[]> {
  const [measured, instance] = [measuredProfile(sources, entry), modelInstanceOf(sources, entry)];
  const estimator = measured
    ? measuredEstimator(measured)
    : instance && (await modelEstimator(instance, theta));
  return estimator ? [{ name: entry.name, color: entry.color, estimator, measured }] : [];
}

/** The curves of the visible models, all for the same settings. They lag a drag by one evaluation at most. */
export function useCurves(isShown: boolean): PencilCurve[] {
  const [models, solo] = [useSession((session) => session.models), useSession((session) => session.solo)];
  const [material, theta] = [
    useSession((session) => session.material),
    useSession((session) => session.reference.theta),
  ];
  const library = useStore((state) => state.library);
  const evaluate = useCallback(async (): Promise<PencilCurve[]> => {
    if (!isShown) return NO_CURVES;
    const attempts = visibleEntries({ models, solo }).map((entry) =>
      curveOf(entry, { library, session: { material } }, theta).catch((error: unknown) => {
        notifyFailure(error, error instanceof InputError ? entry.path : undefined);
        return [];
      }),
    );
    return (await Promise.all(attempts)).flat();
  }, [models, solo, material, theta, library, isShown]);
  return useLatest(evaluate).value ?? NO_CURVES;
}

/** The reference's curve. It stays beside a model that is shown alone, unless the reference is disabled. */
export function useReferenceCurve(side: Side, isShown: boolean): PencilCurve | undefined {
  const entry = useSession(({ models, solo }) =>
    models.find(({ path, enabled }) => isShown && path === REFERENCE && (enabled || solo === path)),
  );
  const multipleOnly = useSession((session) => session.reference.multipleOnly);
  const tallies = useStore((state) => state.reference?.tallies);
  useReference(entry !== undefined);
  return useMemo(
    () =>
      entry &&
      tallies && {
        name: entry.name,
        color: entry.color,
        estimator: estimatorOfTallies(tallies, tallyFilterOf(multipleOnly, side)),
      },
    [entry, tallies, multipleOnly, side],
  );
}
