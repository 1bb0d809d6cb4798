import { useCallback, useMemo } from 'react';
import { InputError } from '../../../core/errors';
import type { BoundModel } from '../../../core/job/job';
import { RadialProfile } from '../../../core/optics/profile';
import type { Curve } from '../../../core/plot/pencil-plot';
import {
  FINE_MIDDLES,
  fineValues,
  type Light,
  lightOfTallies,
  lightOfValues,
} from '../../../core/profiles/light';
import type { MeasuredProfile } from '../../../core/profiles/measured';
import { selectionOf } from '../../../core/session/pencil';
import { type ModelEntry, REFERENCE, visibleEntries } from '../../../core/session/session';
import type { Side } from '../../../core/transport/tally';
import { onSharedGpu } from '../../pipelines/gpu/shared-gpu';
import { lightOfModel } from '../../pipelines/model/on-slab';
import { measuredProfile, type ModelSources, tableOf } from '../../../core/job/bindings';
import { notify, notifyFailure } from '../../store/notices';
import { boundModel } from '../../../core/job/bindings';
import { useSession, useStore } from '../../store/state';
import { useReference } from '../use-reference';
import { useLatest } from '../use-latest';

const NO_CURVES: Curve[] = [];
const measuredLights = new WeakMap<MeasuredProfile, Light>();
const modelLights = new WeakMap<BoundModel['model'], { inputs: string; light: Light }>();

function measuredLight(profile: MeasuredProfile): Light {
  let light = measuredLights.get(profile);
  if (!light) {
    const curve = RadialProfile.ofTable(tableOf(profile));
    light = lightOfValues(fineValues((ring, c) => curve.at(FINE_MIDDLES[ring], c)));
    measuredLights.set(profile, light);
  }
  return light;
}

async function modelLight(bound: BoundModel, theta: number): Promise<Light> {
  const inputs = JSON.stringify([bound.material, bound.parameters, theta]);
  const known = modelLights.get(bound.model);
  const warn = (warnings: string[]): void => notify(`values of ${bound.model.file}`, 'warning', warnings);
  const light =
    known?.inputs === inputs
      ? known.light
      : await onSharedGpu((gpu) => lightOfModel(gpu, bound, theta, warn));
  modelLights.set(bound.model, { inputs, light });
  return light;
}

async function curveOf(entry: ModelEntry, sources: ModelSources, theta: number): Promise<Curve[]> {
  const [measured, bound] = [measuredProfile(sources, entry), boundModel(sources, entry)];
  const light = measured ? measuredLight(measured) : bound && (await modelLight(bound, theta));
  return light ? [{ name: entry.name, color: entry.color, light, measured }] : [];
}

/** The curves of the visible models, all of one moment. They trail a drag by one evaluation at most. */
export function useCurves(): Curve[] {
  const [models, solo] = [useSession((session) => session.models), useSession((session) => session.solo)];
  const [material, theta] = [
    useSession((session) => session.material),
    useSession((session) => session.reference.theta),
  ];
  const library = useStore((state) => state.library);
  const evaluate = useCallback(async (): Promise<Curve[]> => {
    const attempts = visibleEntries({ models, solo }).map((entry) =>
      curveOf(entry, { library, session: { material } }, theta).catch((error: unknown) => {
        notifyFailure(error, error instanceof InputError ? entry.path : undefined);
        return [];
      }),
    );
    return (await Promise.all(attempts)).flat();
  }, [models, solo, material, theta, library]);
  return useLatest(evaluate).value ?? NO_CURVES;
}

/** The reference stays beside a model that is shown alone, unless it is disabled. */
export function useReferenceCurve(side: Side): Curve | undefined {
  const entry = useSession(({ models, solo }) =>
    models.find(({ path, enabled }) => path === REFERENCE && (enabled || solo === path)),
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
        light: lightOfTallies(tallies, selectionOf(multipleOnly, side)),
      },
    [entry, tallies, multipleOnly, side],
  );
}
