/** All that a pipeline needs to draw one view. `jobOf` makes it from a session, for widgets and commands alike. */
import type { BvhMesh } from '../geometry/bvh-mesh';
import type { LoadedMesh, SampledMesh } from '../geometry/sampled-mesh';
import type { Model } from '../language/model';
import type { ParameterValues } from '../language/parameters';
import type { Image } from '../lighting/image';
import type { Maps } from '../maps/map';
import type { Material } from '../optics/material';
import type { Assets } from '../scene/assets';
import type { LightingOptions } from '../session/lighting';
import type { Session } from '../session/session';
import type { View } from '../views';

/** A model with all the values that it reads. */
export interface ModelInstance {
  model: Model;
  material: Material;
  parameters: ParameterValues;
}

/** A measured profile or the reference: Rd as RGB at each of `PROFILE_RADII`, behind the boundary of `material`. */
export interface ProfileTable {
  table: Float32Array;
  material: Material;
  /** How the reference was traced, so that it can be traced in other media too. A measured profile has none. */
  beam?: ReferenceBeam;
}

export interface ReferenceBeam extends Pick<Session['reference'], 'theta' | 'multipleOnly'> {
  /** Whether the table is that of a half-space of `material`, and not of a slab or of layers. */
  entersHalfSpace: boolean;
}

export interface Lighting extends Pick<LightingOptions, 'mode' | 'rotation' | 'background'> {
  /** The environment map or the gobo, whichever the mode uses. */
  image: Image;
}

export interface ViewBase extends Pick<Session, 'scale' | 'light' | 'camera'> {
  lighting: Lighting;
  material: Material;
  /** Adds what a smooth boundary mirrors and, for the random walks, what passes unscattered. */
  showsSurface: boolean;
  /** A BRDF, whose light the point cloud and the spheres add. */
  coat?: ModelInstance;
  /** Whether this is a preview, which may trade accuracy for speed. */
  isPreview?: boolean;
  width: number;
  height: number;
}

/** A setting that the view does not read has its default. */
export interface RenderJob
  extends ViewBase, Pick<Session, 'cloud' | 'technique' | 'sphere' | 'tracing' | 'world' | 'time'> {
  view: View;
  /** The most rows that a widget renders. An export and a command have no such limit. */
  maxHeight: number;
  /** The model, if the view needs one. */
  bssrdf?: ModelInstance | ProfileTable;
  /** The mesh, for a view that rasterizes it. A view of the cloud has a `SampledMesh`. */
  geometry?: LoadedMesh;
  /** The same mesh with its BVH, for the cloud's single scattering and reduced radiance. */
  bvhMesh?: BvhMesh;
  /** The maps of `geometry`, and those of each of the scene's objects. */
  maps: Maps;
  objectMaps: Maps[];
  /** The files that the scene's objects and materials use. */
  assets: Assets;
  /** The cloud draws pictures while its occlusion is still being gathered. */
  showsProgress?: boolean;
  /** The cloud gathers light at every pixel, and never interpolates between vertices. */
  gathersAtPixels?: boolean;
  /** The hybrid renderer writes a G-buffer even if it needs none. Tests use this as an independent check. */
  writesGBuffer?: boolean;
  /** The picture is a frame that is being timed, so it is drawn as if the light and the camera had moved. */
  isTimed?: boolean;
  /** The samples that earlier rounds of this picture took. The random walk's kernel goes on shrinking from there. */
  samplesBefore?: number;
  /** In a warm-up job, the path count of the real picture, so that what depends only on the geometry is built now. */
  pathsToCome?: number;
  /** The random walk has no next-event estimation through its boundary. Tests use this as an independent check. */
  isPlainWalk?: boolean;
}

export type ModelJob = RenderJob & Required<Pick<RenderJob, 'bssrdf'>>;
export type MeshJob = ModelJob & { geometry: LoadedMesh };
export type CloudJob = ModelJob & { geometry: SampledMesh };
