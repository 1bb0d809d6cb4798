/** Where a scene's objects and square lights stand. */
import { Box3, Euler, Matrix4, Quaternion, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import type { Bounds } from '../../../core/geometry/mesh';
import type { RayMesh } from '../../../core/geometry/ray-mesh';
import type { Vec3 } from '../../../core/geometry/vector';
import { radians } from '../../../core/numbers';
import { assetKey, type Assets } from '../../../core/world/assets';
import type { WorldLight, WorldObject } from '../../../core/world/world';

export type SquareLight = Extract<WorldLight, { kind: 'square' }>;

export interface Placed {
  toWorld: Matrix4;
  /** In its own coordinates. */
  bounds: Bounds;
  mesh?: RayMesh;
}

const CUBE: Bounds = { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] };
const SQUARE: Bounds = { min: [-0.5, 0, -0.5], max: [0.5, 0, 0.5] };
const TORUS: Bounds = { min: [-0.5, -0.15, -0.5], max: [0.5, 0.15, 0.5] };

function matrixOf(position: Vec3, [x, y, z]: Vec3, size: Vec3): Matrix4 {
  const turn = new Quaternion().setFromEuler(new Euler(radians(x), radians(y), radians(z), 'ZYX'));
  return new Matrix4().compose(new Vector3(...position), turn, new Vector3(...size));
}

/** Undefined while its file has not been read. */
export function placeObject(
  { name, shape, position, rotation, size }: WorldObject,
  assets: Assets,
): Placed | undefined {
  const toWorld = matrixOf(position, rotation, size);
  if (shape.kind === 'geometry') return undefined;
  if (shape.kind !== 'mesh')
    return { toWorld, bounds: shape.kind === 'plane' ? SQUARE : shape.kind === 'torus' ? TORUS : CUBE };
  const asset = assets[assetKey({ path: shape.path, whole: shape.part === undefined })];
  if (!asset) return undefined;
  const part = asset.parts.at(shape.part ?? 0);
  if (!part) throw new InputError(`its file has no part ${shape.part}`, name);
  const mesh = asset.meshes[part.mesh];
  return { toWorld: toWorld.multiply(new Matrix4().fromArray(part.matrix)), bounds: mesh.bounds, mesh };
}

export function placeSquare({ position, rotation, size }: SquareLight): Placed {
  return { toWorld: matrixOf(position, rotation, [size, size, size]), bounds: SQUARE };
}

export function boundsInWorld({ toWorld, bounds: { min, max } }: Placed): Box3 {
  return new Box3(new Vector3(...min), new Vector3(...max)).applyMatrix4(toWorld);
}
