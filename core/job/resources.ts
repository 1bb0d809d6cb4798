import type { LoadedMesh } from '../geometry/sampled-mesh';
import type { Model } from '../language/model';
import type { Image } from '../lighting/image';
import type { LoadedMaps } from '../maps/sources';
import type { Material } from '../optics/material';
import type { MeasuredProfile } from '../profiles/measured';
import type { Assets } from '../scene/assets';

export type ImageUse = 'environment' | 'filter';

/** What a session only names, once it has been read or computed. The app keeps these in its store; a command loads them. */
export interface Resources {
  /** Models, BRDFs and measured profiles, by path. */
  library: Partial<Record<string, { model?: Model; profile?: MeasuredProfile }>>;
  /** The Monte Carlo reference's profile. Only a picture needs it as a table, so that is made on demand. */
  referenceTable?: { make(): Float32Array; material: Material };
  images: Partial<Record<ImageUse, Image>>;
  /** The session's mesh. It has its point cloud too, unless no view needs that. */
  geometry?: LoadedMesh;
  /** A map that could not be read is here too, with no layers and the reason as a warning. */
  maps: LoadedMaps;
  assets: Assets;
  /** Why a file could not be read, or that its load was cancelled, by the keys of `assets`. The rest of a scene is shown without it. */
  assetErrors: Partial<Record<string, string>>;
}
