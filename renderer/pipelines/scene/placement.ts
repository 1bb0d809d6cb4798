/** The transforms and bounds of a scene's objects and quad lights. */
import { Box3, Matrix4, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import type { BvhMesh } from '../../../core/geometry/bvh-mesh';
import type { Bounds } from '../../../core/geometry/mesh';
import type { Vec3 } from '../../../core/geometry/vector';
import type { RenderJob } from '../../../core/job/job';
import { assetOf, type Assets } from '../../../core/scene/assets';
import { posedPart } from '../../../core/scene/pose';
import type { SceneLight, SceneObject, SceneSelection } from '../../../core/scene/scene';
import { orientationOf } from '../../../core/scene/transform';

export type QuadLight = Extract<SceneLight, { kind: 'square' }>;

export interface Placed {
  toWorld: Matrix4;
  /** The bounds in object space. */
  bounds: Bounds;
  mesh?: BvhMesh;
  /** The mesh whose range of the GPU's textures this pose occupies; see PosedPart. */
  slot?: BvhMesh;
}

export const CUBE: Bounds = { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] };
const QUAD: Bounds = { min: [-0.5, 0, -0.5], max: [0.5, 0, 0.5] };
const TORUS: Bounds = { min: [-0.5, -0.15, -0.5], max: [0.5, 0.15, 0.5] };

function matrixOf(position: Vec3, rotation: Vec3, size: Vec3): Matrix4 {
  return new Matrix4().compose(new Vector3(...position), orientationOf(rotation), new Vector3(...size));
}

/** Returns undefined while the object's file has not been read, or its animation scales it to nothing. */
export function placeObject(
  { name, shape, position, rotation, size }: SceneObject,
  assets: Assets,
  time: number,
): Placed | undefined {
  const toWorld = matrixOf(position, rotation, size);
  if (shape.kind === 'geometry') return undefined;
  if (shape.kind !== 'mesh')
    return { toWorld, bounds: shape.kind === 'plane' ? QUAD : shape.kind === 'torus' ? TORUS : CUBE };
  const asset = assetOf(shape, assets);
  if (!asset) return undefined;
  const part = asset.parts.at(shape.part ?? 0);
  if (!part) throw new InputError(`its file has no part ${shape.part}`, name);
  if (shape.clip !== undefined && !asset.rig?.clips[shape.clip])
    throw new InputError(`its file has no animation ${shape.clip}; they count from 0`, name);
  const { matrix, mesh, slot } = posedPart(asset, part, time, shape.clip);
  return matrix.determinant() === 0
    ? undefined
    : { toWorld: toWorld.multiply(matrix), bounds: mesh.bounds, mesh, slot };
}

export function placeQuad({ position, rotation, size }: QuadLight): Placed {
  return { toWorld: matrixOf(position, rotation, [size, size, size]), bounds: QUAD };
}

/** Places an object or a quad light. Anything else has no place, nor has an object whose error the picture reports. */
export function placeItem(
  { world, assets, time }: Pick<RenderJob, 'world' | 'assets' | 'time'>,
  { list, index }: SceneSelection,
): Placed | undefined {
  const item = world[list].at(index);
  if (!item || !('position' in item)) return undefined;
  try {
    return 'shape' in item ? placeObject(item, assets, time) : placeQuad(item);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function cornersOf({ min, max }: Bounds, toWorld = new Matrix4()): Vec3[] {
  return Array.from({ length: 8 }, (_, corner) =>
    new Vector3(...[0, 1, 2].map((axis) => ((corner >> axis) & 1 ? max : min)[axis]))
      .applyMatrix4(toWorld)
      .toArray(),
  );
}

/** The first three rows, as a `mat3x4` field holds them. */
export function affineRows(matrix: Matrix4): number[] {
  return matrix.clone().transpose().elements.slice(0, 12);
}

export function boundsInWorld({ toWorld, bounds: { min, max } }: Placed): Box3 {
  return new Box3(new Vector3(...min), new Vector3(...max)).applyMatrix4(toWorld);
}
