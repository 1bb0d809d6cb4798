import { useMemo } from 'react';
import { useShallow } from 'zustand/shallow';
import { bssrdfOf } from '../../../core/job/instances';
import type { RenderJob } from '../../../core/job/job';
import { withModel } from '../../../core/job/job-of';
import { getState, useStore } from '../../store/state';

/** A copy of the job for each enabled model, by path. The reference is included once it has all its photons. */
export function useRanked(job: RenderJob | undefined): Record<string, RenderJob> {
  const inputs = useStore(
    useShallow(({ session: { models, material }, library, reference, referenceTable }) => ({
      models,
      material,
      library,
      referenceTable: reference?.running ? undefined : referenceTable,
    })),
  );
  return useMemo(() => {
    if (!job) return {};
    const state = { ...getState(), referenceTable: inputs.referenceTable };
    return Object.fromEntries(
      inputs.models.flatMap((entry) => {
        const bssrdf = entry.enabled && bssrdfOf(state, entry);
        return bssrdf ? [[entry.path, withModel(job, bssrdf)]] : [];
      }),
    );
  }, [job, inputs]);
}
