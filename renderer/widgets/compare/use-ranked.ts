import { useMemo } from 'react';
import { useShallow } from 'zustand/shallow';
import type { Scene } from '../../../core/job/job';
import { boundEntry } from '../../../core/job/bindings';
import { getState, useStore } from '../../store/state';
import { withModel } from '../../../core/job/job-of';

/** The scene with each enabled model in turn, by path. The reference joins once it has all its photons. */
export function useRanked(scene: Scene | undefined): Record<string, Scene> {
  const inputs = useStore(
    useShallow(({ session: { models, material }, library, reference, referenceTable }) => ({
      models,
      material,
      library,
      referenceTable: reference?.running ? undefined : referenceTable,
    })),
  );
  return useMemo(() => {
    if (!scene) return {};
    const state = { ...getState(), referenceTable: inputs.referenceTable };
    return Object.fromEntries(
      inputs.models.flatMap((entry) => {
        const bound = entry.enabled && boundEntry(state, entry);
        return bound ? [[entry.path, withModel(scene, bound)]] : [];
      }),
    );
  }, [scene, inputs]);
}
