import { bvhMeshOf } from '../../core/geometry/bvh-mesh';
import { shapeMesh } from '../../core/geometry/shapes';
import { prepareSurface } from '../../core/geometry/surface';
import { assetKey } from '../../core/scene/assets';
import { SCENE } from '../../core/scene/scene';
import { channelOf, mean } from './pictures';

/** Builds a scene from a short description: names are filled in, and a shape may be given by its kind alone. */
export function sceneOf({ objects = [], materials = [{}], lights = [], ...rest }) {
  const named = (items) => items.map((item, k) => ({ name: `item ${k}`, ...item }));
  const shaped = objects.map(({ shape, ...object }) => ({
    ...object,
    shape: typeof shape === 'string' ? { kind: shape } : shape,
  }));
  return SCENE.parse({ objects: named(shaped), materials: named(materials), lights: named(lights), ...rest });
}

export const MESH = { kind: 'mesh', path: 'mesh' };

/** Assets in which the shape MESH consists of these triangles. */
export function assetsWith({ positions, ...mesh }) {
  const part = { mesh: 0, material: 0, matrix: Array.from({ length: 16 }, (_, k) => Number(k % 5 === 0)) };
  return {
    [assetKey({ path: MESH.path, whole: true })]: {
      meshes: [bvhMeshOf({ ...mesh, positions: Float32Array.from(positions) })],
      parts: [part],
    },
  };
}

/** Assets in which MESH is the unit box, whose front face has the whole of a map, upright. */
export function boxWith(attributes = () => ({})) {
  const { positions, normals, indices } = prepareSurface(shapeMesh('box')).mesh;
  const uvs = Float32Array.from({ length: (2 * positions.length) / 3 }, (_, k) =>
    k % 2 ? 0.5 - positions[3 * (k >> 1) + 1] : 0.5 + positions[3 * (k >> 1)],
  );
  return assetsWith({ positions, normals, indices, uvs, ...attributes(positions) });
}

/**
 * A channel's mean and standard error. The error comes from differences between neighbouring pixels, which also
 * include the picture's gradient, so it is an upper bound.
 */
export function meanWithError(picture, channel = 1, keep) {
  const values = channelOf(picture, channel, keep);
  const variance = mean(values.slice(1).map((value, k) => (value - values[k]) ** 2)) / 2;
  return { value: mean(values), error: Math.sqrt(variance / values.length) };
}

/** The mean RGB of each cell of a `side` × `side` grid, bottom row first. */
export function regionsOf(picture, side) {
  const cell = (place) => Math.floor(((place + 1) * side) / 2);
  return Array.from({ length: side * side }, (_, k) =>
    [0, 1, 2].map((c) => mean(channelOf(picture, c, (x, y) => cell(y) * side + cell(x) === k))),
  );
}
