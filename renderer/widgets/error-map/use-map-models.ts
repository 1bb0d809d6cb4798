import { useCallback, useMemo, useState } from 'react';
import { messageOf } from '../../../core/errors';
import type { Model } from '../../../core/language/model';
import { type ModelEntry, visibleEntries } from '../../../core/session/session';
import type { MapModel } from '../../../core/sweep/heat-map';
import { mapMedia, materialOfMedium } from '../../../core/sweep/media';
import type { ModelBins } from '../../../core/sweep/bins';
import { cellOf, faultWarnings } from '../../../core/sweep/sweep';
import { onSharedGpu } from '../../pipelines/gpu/shared-gpu';
import { binPowersOf } from '../../pipelines/model/bin-powers';
import { useMapReferences } from '../../store/error-map';
import { useSession, useStore } from '../../store/state';
import { useLatest } from '../use-latest';

interface Evaluated {
  ior: number;
  models: { entry: ModelEntry; bins: ModelBins[] }[];
  problems: string[];
}

const evaluated = new WeakMap<Model, { inputs: string; bins: ModelBins[] }>();

async function binsOf(model: Model, { parameters }: ModelEntry, ior: number): Promise<ModelBins[]> {
  const inputs = JSON.stringify([parameters, ior]);
  const known = evaluated.get(model);
  if (known?.inputs === inputs) return known.bins;
  const materials = mapMedia(ior).map((medium) => materialOfMedium(medium));
  const bins = await onSharedGpu((gpu) => binPowersOf(gpu, { model, parameters }, materials));
  evaluated.set(model, { inputs, bins });
  return bins;
}

function useEvaluated(): Evaluated | undefined {
  const { mode, ior } = useSession((session) => session.errorMap);
  const models = useSession((session) => session.models);
  const solo = useSession((session) => session.solo);
  const selected = useSession((session) => session.selected);
  const library = useStore((state) => state.library);
  const evaluate = useCallback(async (): Promise<Evaluated> => {
    const entries =
      mode === 'best' ? visibleEntries({ models, solo }) : models.filter(({ path }) => path === selected);
    const result: Evaluated = { ior, models: [], problems: [] };
    for (const entry of entries) {
      const model = library[entry.path]?.model;
      if (!model) continue;
      try {
        const bins = await binsOf(model, entry, ior);
        result.models.push({ entry, bins });
        result.problems.push(...faultWarnings(bins, model.file));
      } catch (error) {
        result.problems.push(messageOf(error));
      }
    }
    return result;
  }, [mode, ior, models, solo, selected, library]);
  return useLatest(evaluate).value;
}

interface MapModels extends Omit<Evaluated, 'models'> {
  models: MapModel[];
}

/**
 * The errors of the models that the map shows. After a change of the index, the last result stays until the models
 * and the references have both caught up.
 */
export function useMapModels(): MapModels | undefined {
  const current = useEvaluated();
  const { ior, references } = useMapReferences();
  const matched = useMemo(() => {
    if (!current || current.ior !== ior) return undefined;
    const models = current.models.map(({ entry: { name, color }, bins }) => ({
      name,
      color,
      cells: mapMedia(ior).map((medium, index) => {
        const reference = references[index];
        return reference && cellOf(medium, bins[index], reference);
      }),
    }));
    return { ...current, models };
  }, [current, ior, references]);
  const [last, setLast] = useState(matched);
  if (matched && matched !== last) setLast(matched);
  return matched ?? last;
}
