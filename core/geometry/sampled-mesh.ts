import type { MapRole } from '../maps/map';
import type { PointCloud } from './cloud/cloud';
import type { Mesh, MeshAttributes, Placement } from './mesh';
import type { Octree } from './octree';
import type { ShadingMesh } from './shading-mesh';

/** A unit-sized mesh, with all that a rasterizer needs. */
export interface LoadedMesh {
  mesh: Mesh;
  /** The file's texture coordinates and vertex colours, at the corners of `mesh`. */
  attributes: MeshAttributes;
  /** The roles for which the file has a map of its own. */
  ownMaps: MapRole[];
  /** Identifies the mesh by its content. The whole-mesh asset of the same source has this as its `digest`. */
  meshDigest: string;
  placement: Placement;
  /** The length of the longest side in mm, if the file states its unit. */
  realSize?: number;
  warnings: string[];
}

/** A simplified mesh, whose triangles use some of the original's vertices. */
export interface LevelOfDetail {
  indices: Uint32Array;
  /** The quadric error: about how far it lies from the original, in units of the mesh's size. */
  error: number;
}

/** A unit-sized mesh with its cloud. */
export interface SampledMesh extends LoadedMesh {
  /** Identifies the mesh and any points from a file. Generated points do not count, so neither does their seed. */
  digest: string;
  /** The tessellated mesh for per-vertex shading. A draft has none, nor has a mesh much denser than its cloud. */
  shadingMesh?: ShadingMesh;
  /** From fine to coarse. A draft has none, nor has a mesh that is quick to rasterize. */
  levels?: LevelOfDetail[];
  cloud: PointCloud;
  octree: Octree;
  /** A draft is a cloud whose relaxation has not finished. */
  origin: 'draft' | 'generated' | 'cache' | 'file';
  cloudFile?: string;
}

export function hasCloud(geometry: LoadedMesh | undefined): geometry is SampledMesh {
  return geometry !== undefined && 'origin' in geometry;
}
