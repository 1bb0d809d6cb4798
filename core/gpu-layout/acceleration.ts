/**
 * Node layouts of the BVHs and the point cloud's octree. Each tree is a depth-first array with skip links, so
 * traversal needs no stack.
 */
import { BitLayout, StructLayout } from './packing';

/** The distance of a ray that hits nothing, and the tMax of an unbounded one. */
export const T_INF = 1e9;

/** An unquantized node. Every BVH is built in this form, and the TLAS is uploaded in it. */
export const BVH_NODE = new StructLayout(
  'BvhNode',
  {
    low: 'vec3',
    /** The node after this one's subtree. */
    skip: 'int',
    high: 'vec3',
    /** A packed BVH_LINK for a leaf, and 0 for an inner node. */
    leaf: 'int',
  },
  'uvec4',
);

/** A leaf's primitives start at `index`. In a quantized inner node the count is 0, and `index` is the skip link. */
export const BVH_LINK = new BitLayout('BvhLink', { count: 4, index: 27 });

/** A quantized box has a word for each axis, with its low end in this many low bits and its high end above them. */
export const BOX_BITS = 16;

/** The header of a BLAS: the grid that its nodes' boxes are quantized to. */
export const BLAS_GRID = new StructLayout('BlasGrid', { origin: 'vec3', cell: 'vec3' }, 'uvec4');

/** A BLAS node is one texel. `link` is a packed BVH_LINK. */
export const QUANTIZED_NODE = new StructLayout('QuantizedNode', { box: 'uvec3', link: 'int' }, 'uvec4');

/** An octree node, with its box quantized across [−1, 1]. */
export const OCTREE_NODE = new StructLayout('OctreeNode', { box: 'uvec3', firstChild: 'int' }, 'uvec4');
