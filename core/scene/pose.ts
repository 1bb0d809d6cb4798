/** Poses an asset's parts at a given time. */
import { Matrix4, Vector3 } from 'three';
import { type BvhMesh, refitBvhMesh } from '../geometry/bvh-mesh';
import { skinned } from '../geometry/skin';
import { durationOf, nodeMatrices } from './animation';
import { type Asset, assetOf, type Assets, type Part } from './assets';
import type { Scene } from './scene';

export interface PosedPart {
  /** The transform from mesh space to object space. */
  matrix: Matrix4;
  mesh: BvhMesh;
  /** The key of the mesh's GPU allocation, which is the same in every pose. It is `mesh` unless that is skinned. */
  slot: BvhMesh;
}

interface Pose {
  time: number;
  nodes: Matrix4[];
  parts: Map<Part, PosedPart>;
  slots: Map<Part, BvhMesh>;
}

/** The latest pose of each clip that is played, so that a pose is computed only once. */
const poseCache = new WeakMap<Asset, Map<number | undefined, Pose>>();

/** The skinning matrix of each of a part's joints, or the matrix of its one node if it has no skin. */
export function jointMatrices({ joints = [] }: Part, nodes: Matrix4[]): Matrix4[] {
  return joints.map(({ node, bind }) => new Matrix4().fromArray(bind).premultiply(nodes[node]));
}

/** Makes a matrix that flattens one axis invertible, by giving that axis a tiny length. */
export function nonSingular(matrix: Matrix4): Matrix4 {
  const axes = [0, 1, 2].map((axis) => new Vector3().setFromMatrixColumn(matrix, axis));
  const flat = axes.findIndex((axis) => axis.lengthSq() === 0);
  if (flat < 0) return matrix;
  const [a, b] = [axes[(flat + 1) % 3], axes[(flat + 2) % 3]];
  axes[flat].crossVectors(a, b).setLength(1e-4 * a.length());
  return new Matrix4().makeBasis(axes[0], axes[1], axes[2]).copyPosition(matrix);
}

export function posedPart(asset: Asset, part: Part, wantedTime: number, clip?: number): PosedPart {
  const { rig, meshes, skins } = asset;
  const [mesh, rest] = [meshes[part.mesh], new Matrix4().fromArray(part.matrix)];
  if (!rig) return { matrix: nonSingular(rest), mesh, slot: mesh };

  const time = durationOf(rig, clip) > 0 ? wantedTime : 0;
  const byClip = poseCache.get(asset) ?? new Map<number | undefined, Pose>();
  let pose = byClip.get(clip);
  if (pose?.time !== time) {
    const toUnit = new Matrix4().fromArray(rig.toUnit);
    const nodes = nodeMatrices(rig, time, clip).map((matrix) => matrix.premultiply(toUnit));
    pose = { time, nodes, parts: new Map(), slots: pose?.slots ?? new Map<Part, BvhMesh>() };
    poseCache.set(asset, byClip.set(clip, pose));
  }
  const known = pose.parts.get(part);
  if (known) return known;

  const centred = new Matrix4().makeTranslation(...part.position).invert();
  const joints = jointMatrices(part, pose.nodes).map((matrix) => matrix.premultiply(centred));
  const skin = part.isSkinned ? skins?.[part.mesh] : undefined;
  let posed: PosedPart = { matrix: nonSingular(joints[0]), mesh, slot: mesh };
  if (skin) {
    // Skinning is done in the mesh's own coordinates, where its triangles are wound outwards.
    const toMesh = rest.clone().invert();
    const vertices = skinned(
      skin.vertices,
      skin,
      joints.map((matrix) => matrix.premultiply(toMesh)),
    );
    const slot = pose.slots.get(part) ?? { ...mesh };
    pose.slots.set(part, slot);
    posed = { matrix: rest, mesh: refitBvhMesh(mesh, skin.layout, vertices), slot };
  }
  pose.parts.set(part, posed);
  return posed;
}

/** The duration of the scene's longest animation, in seconds. */
export function sceneDuration({ objects }: Scene, assets: Assets): number {
  return objects.reduce((longest, { shape }) => {
    const rig = shape.kind === 'mesh' ? assetOf(shape, assets)?.rig : undefined;
    return rig && shape.kind === 'mesh' ? Math.max(longest, durationOf(rig, shape.clip)) : longest;
  }, 0);
}
