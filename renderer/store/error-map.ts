/** Loads the error map's references while its widget is visible: from the cache, then roughly, then precisely. */
import { create } from 'zustand';
import { Cancelled, messageOf } from '../../core/errors';
import { MAP_GRID, mapMedia, materialOfMedium } from '../../core/sweep/media';
import { coarseToFine } from '../../core/sweep/refinement';
import type { ReferenceBins } from '../../core/sweep/bins';
import { DEFAULT_NOISE } from '../../core/sweep/trace-bins';
import { cachedReferenceBins, loadReferenceBins } from './reference-bins';

/** The first pass takes a sixteenth of the photons. */
const ROUGH_NOISE = 4 * DEFAULT_NOISE;
/** How long the slider must rest before the tracing starts. */
const DEBOUNCE_MS = 300;

interface MapReference extends ReferenceBins {
  isRough: boolean;
}

interface MapReferences {
  ior?: number;
  /** Each cell's reference, in the order of `mapMedia`. */
  references: (MapReference | undefined)[];
  error?: string;
}

export const useMapReferences = create<MapReferences>(() => ({ references: [] }));

/** Shows the cached references for this index and, if `traces`, goes on to trace the others. */
export async function loadMapReferences(ior: number, traces: boolean, signal: AbortSignal): Promise<void> {
  const materials = mapMedia(ior).map((medium) => materialOfMedium(medium));
  try {
    const [precise, rough] = await Promise.all(
      [DEFAULT_NOISE, ROUGH_NOISE].map((noise) => cachedReferenceBins(materials, noise)),
    );
    const references = precise.map((bins, index): MapReference | undefined => {
      const best = bins ?? rough[index];
      return best ? { ...best, isRough: !bins } : undefined;
    });
    const publish = (): void => useMapReferences.setState({ ior, references: [...references] });
    if (signal.aborted) return;
    useMapReferences.setState({ error: undefined });
    publish();
    if (!traces) return;
    await new Promise((resolve) => setTimeout(resolve, DEBOUNCE_MS));

    for (const isRough of [true, false]) {
      const wanted = coarseToFine(MAP_GRID).filter((index) =>
        isRough ? !references[index] : references[index]?.isRough,
      );
      await loadReferenceBins(
        wanted.map((index) => materials[index]),
        {
          signal,
          noise: isRough ? ROUGH_NOISE : DEFAULT_NOISE,
          onLoaded(bins, k) {
            references[wanted[k]] = { ...bins, isRough };
            publish();
          },
        },
      );
    }
  } catch (error) {
    if (signal.aborted) return;
    useMapReferences.setState({
      error: error instanceof Cancelled ? 'The tracing was interrupted.' : messageOf(error),
    });
  }
}
