/** All that a pipeline needs to draw one view. A widget makes it from the session, and `render` from its flags. */
import type { Geometry } from './geometry/sampled-mesh';
import type { Model } from './language/model';
import type { ParameterValues } from './language/parameters';
import type { Image } from './lighting/image';
import type { Material } from './optics/material';
import type { LightingOptions } from './session/lighting';
import type { Session } from './session/session';
import type { Assets } from './world/assets';

/** A model with all the values that it reads. */
export interface BoundModel {
  model: Model;
  material: Material;
  parameters: ParameterValues;
}

/** A measured profile or the reference: Rd as RGB at each of `PROFILE_RADII`, behind the boundary of `material`. */
export interface BoundTable {
  table: Float32Array;
  /** What was traced, if the table has noise. */
  madeFrom?: string;
  material: Material;
}

export interface Lighting extends Pick<LightingOptions, 'mode' | 'rotation' | 'background'> {
  /** The environment or the filter, whichever the mode uses. */
  image: Image;
}

export interface Stage extends Pick<Session, 'scale' | 'light' | 'camera'> {
  lighting: Lighting;
  material: Material;
  /** Adds what a smooth boundary mirrors and, for the random walks, what passes unscattered. */
  showsSurface: boolean;
  /** A BRDF, whose light the point cloud and the spheres add. */
  coat?: BoundModel;
  /** Speed matters more than the last of the light. */
  isPreview?: boolean;
  width: number;
  height: number;
}

export interface CloudScene extends Stage, Pick<Session, 'cloud'> {
  view: 'cloud';
  geometry: Geometry;
  bound: BoundModel | BoundTable;
  /** Draws pictures while occlusion is still being gathered. */
  showsProgress?: boolean;
  /** Never blends between the fine mesh's vertices. */
  gathersAtPixels?: boolean;
}

export interface ModelSphereScene extends Stage, Pick<Session, 'sphere'> {
  view: 'sphere-model';
  bound: BoundModel | BoundTable;
}

export interface ReferenceSphereScene extends Stage, Pick<Session, 'sphere'> {
  view: 'sphere-reference';
}

export interface WorldScene extends Stage, Pick<Session, 'world' | 'tracing' | 'time'> {
  view: 'scene';
  assets: Assets;
  /** For the objects that a model describes. */
  bound?: BoundModel | BoundTable;
  /** Samples of this picture that earlier rounds have taken. The random walk's kernel goes on shrinking from there. */
  samplesBefore?: number;
  /** Of a warm-up: the paths of the picture that follows. What they need of the geometry alone is made now. */
  pathsToCome?: number;
  /** The random walk finds lights only by chance. Tests use this as their independent check. */
  isPlainWalk?: boolean;
}

export type Scene = CloudScene | ModelSphereScene | ReferenceSphereScene | WorldScene;
