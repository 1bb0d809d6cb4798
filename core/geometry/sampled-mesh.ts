import type { PointCloud } from './cloud/cloud';
import type { FineMesh } from './fine-mesh';
import type { Mesh, Placement } from './mesh';
import type { Octree } from './octree';

/** A unit-sized mesh with its cloud. */
export interface Geometry {
  mesh: Mesh;
  /** A draft has none, nor has a mesh that is much denser than its cloud. */
  fineMesh?: FineMesh;
  cloud: PointCloud;
  octree: Octree;
  /** A draft is a cloud whose relaxation has not finished. */
  origin: 'draft' | 'generated' | 'cache' | 'file';
  cloudFile?: string;
  placement: Placement;
  warnings: string[];
}
