import { ANCHORS, anchorsOf } from '../../../core/maps/anchors';
import type { LoadedMap } from '../../../core/maps/map';
import type { RadialProfile } from '../../../core/optics/profile';
import { CHANNELS, type Rgb } from '../../../core/optics/rgb';
import type { Gpu } from '../gpu/gpu';
import { Memo } from '../gpu/memo';
import type { Bssrdf } from './bssrdf-profile';
import { type Level, levelsOf, levelsOfOneShape, type ModelLevels } from './model-levels';

/** A model at the anchors of a colour map. */
export interface Anchored {
  levels: ModelLevels;
  /** Each anchor's level in each channel. */
  places: Rgb[];
  anchors: Level[];
}

/** A vec4 of the anchors for each channel. */
export function byChannel(valueAt: (anchor: number, c: number) => number): number[] {
  return CHANNELS.flatMap((c) => Array.from({ length: ANCHORS }, (_, anchor) => valueAt(anchor, c)));
}

interface Coloring {
  color?: LoadedMap;
  vertexColors?: Float32Array;
  isPreview?: boolean;
}

/** Keeps a model at the anchors of one mesh's colour map. */
export class ModelAnchors {
  private tracedBoundary?: string;
  private readonly levels = new Memo<Promise<ModelLevels>>();
  private readonly places = new Memo<Rgb[]>();
  private readonly anchored = new Memo<Promise<Anchored>>();

  constructor(private readonly gpu: Gpu) {}

  /** `profile` is that of the material itself. */
  async of(
    bssrdf: Bssrdf,
    profile: RadialProfile,
    { color, vertexColors, isPreview }: Coloring,
  ): Promise<Anchored> {
    const { material } = bssrdf;
    // Tracing the reference takes seconds, so until a finished picture has done that, a preview keeps its shape.
    const boundary = JSON.stringify([material.g, material.ior]);
    const keepsShape =
      !color || ('table' in bssrdf && isPreview === true && this.tracedBoundary !== boundary);
    if (!keepsShape && 'table' in bssrdf) this.tracedBoundary = boundary;
    const levels = await this.levels.get([profile, keepsShape, JSON.stringify(material)], () =>
      keepsShape ? Promise.resolve(levelsOfOneShape(material, profile)) : levelsOf(this.gpu, bssrdf),
    );
    const own = color?.layers.includes(null) ? levels.ownReflectance : undefined;
    const places = this.places.get([color, vertexColors, own], () => anchorsOf(color, vertexColors, own));
    return this.anchored.get([levels, places], async () => ({
      levels,
      places,
      anchors: await Promise.all(places.map((place) => levels.at(place))),
    }));
  }
}
