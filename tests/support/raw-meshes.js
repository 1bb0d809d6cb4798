import { areaVector, cornersOf } from '../../core/geometry/mesh';
import { dot } from '../../core/geometry/vector';

/** Rounds away the differences between single precision, double precision and six decimals, and the sign of 0. */
export const rounded = (values) => Array.from(values, (value) => Math.round(1000 * value) / 1000 + 0);

/** An attribute's value at each corner of each triangle. */
export const atCorners = ({ values, indices }, size) =>
  Array.from(indices, (index) => rounded(values.subarray(size * index, size * index + size)));

export const verticesOf = ({ positions, indices }, scale = 1) =>
  atCorners({ values: positions.map((value) => scale * value), indices }, 3);

export const materialNamesOf = ({ materials, fileMaterials }) =>
  atCorners(materials, 1)
    .filter((_, corner) => corner % 3 === 0)
    .map(([index]) => fileMaterials[index].name);

/** Positive if the triangles are wound outwards. */
export const signedVolume = (mesh) =>
  Array.from({ length: mesh.indices.length / 3 }, (_, k) =>
    dot(cornersOf(mesh, k)[0], areaVector(mesh, k)),
  ).reduce((sum, each) => sum + each / 3, 0);
