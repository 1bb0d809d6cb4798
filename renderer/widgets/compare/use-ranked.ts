import { useMemo } from 'react';
import { useShallow } from 'zustand/shallow';
import type { Scene } from '../../../core/scene';
import { boundEntry } from '../../store/bindings';
import { getState, useStore } from '../../store/state';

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
    if (scene?.view !== 'cloud' && scene?.view !== 'sphere-model') return {};
    const state = { ...getState(), referenceTable: inputs.referenceTable };
    return Object.fromEntries(
      inputs.models.flatMap((entry) => {
        const bound = entry.enabled && boundEntry(state, entry);
        if (!bound) return [];
        const { material } = bound;
        return [[entry.path, { ...scene, bound, material, coat: scene.coat && { ...scene.coat, material } }]];
      }),
    );
  }, [scene, inputs]);
}
