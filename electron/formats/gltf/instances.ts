/** Where a glTF scene places its primitives, in its rest pose. */
import type { Document, Node, Scene, Skin } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  type InstancedMesh,
  KHRNodeVisibility,
  type Visibility,
} from '@gltf-transform/extensions';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { MAX_PARTS, requireAtMost } from '../../../core/limits';
import { ANIMATED_PROPERTIES } from '../../../core/scene/animation';
import { nonSingular } from '../../../core/scene/pose';
import type { MorphedMeshes } from './morphed-meshes';
import type { MeshPrimitive } from './primitive';

export interface PlacedPrimitive {
  name: string;
  primitive: MeshPrimitive;
  matrix: Matrix4;
  node?: Node;
  /** The node's skin, if the primitive has joints. */
  skin?: Skin;
  /** The instance's transform relative to its node (EXT_mesh_gpu_instancing). `matrix` includes it. */
  instance: Matrix4;
}

export function defaultScene(document: Document): Scene | undefined {
  return document.getRoot().getDefaultScene() ?? document.getRoot().listScenes().at(0);
}

/** The primitive instances of the default scene, or every primitive in a file with no scene. */
export function placedPrimitives(document: Document, meshes: MorphedMeshes): PlacedPrimitive[] {
  const scene = defaultScene(document);
  if (!scene)
    return document
      .getRoot()
      .listMeshes()
      .flatMap((mesh) =>
        meshes.primitivesOf(mesh).map((primitive) => ({
          name: mesh.getName(),
          primitive,
          matrix: new Matrix4(),
          instance: new Matrix4(),
        })),
      );
  const placed: PlacedPrimitive[] = [];
  scene.traverse((node) => {
    const mesh = node.getMesh();
    if (!mesh || !isVisible(node)) return;
    for (const instance of instancesOf(node)) {
      requireAtMost(placed.length, MAX_PARTS, 'parts');
      for (const primitive of meshes.primitivesOf(mesh, node)) {
        const skin = (primitive.hasJoints ? node.getSkin() : null) ?? undefined;
        const matrix = placementOf(node, skin).multiply(instance);
        placed.push({
          name: node.getName() || mesh.getName(),
          primitive,
          matrix,
          node,
          skin,
          instance,
        });
      }
    }
  });
  return placed;
}

export function hasAnimatedNodes(document: Document): boolean {
  const channels = document
    .getRoot()
    .listAnimations()
    .flatMap((animation) => animation.listChannels());
  return (
    defaultScene(document) !== undefined &&
    channels.some(
      (channel) =>
        channel.getTargetNode() &&
        channel.getSampler() &&
        ANIMATED_PROPERTIES.some((property) => property === channel.getTargetPath()),
    )
  );
}

/** The instances that become parts of a scene. An animation may give a size to one that has none at rest. */
export function partsAmong(placed: PlacedPrimitive[], document: Document): PlacedPrimitive[] {
  const isAnimated = hasAnimatedNodes(document);
  return placed.filter(
    ({ primitive, matrix, skin }) =>
      (nonSingular(matrix).determinant() !== 0 || (isAnimated && !skin)) && primitive.indices.length > 0,
  );
}

/** The file's indices of the materials in use, in the order of first use. glTF's default material has none. */
export function materialsOf(placed: PlacedPrimitive[]): (number | undefined)[] {
  return [...new Set(placed.map(({ primitive }) => primitive.material))];
}

function isVisible(node: Node | null): boolean {
  if (!node) return true;
  return (
    node.getExtension<Visibility>(KHRNodeVisibility.EXTENSION_NAME)?.getVisible() !== false &&
    isVisible(node.getParentNode())
  );
}

/** Each joint's skinning matrix in the rest pose: its world matrix times its inverse bind matrix. */
export function jointsAtRest(skin: Skin): Matrix4[] {
  const bind = skin.getInverseBindMatrices();
  return skin.listJoints().map((joint, k) => {
    const world = new Matrix4().fromArray(joint.getWorldMatrix());
    return bind ? world.multiply(new Matrix4().fromArray(bind.getElement(k, []))) : world;
  });
}

/** A mesh's world matrix. A skinned mesh takes its first joint's, since all joints agree in the bind pose. */
function placementOf(node: Node, skin?: Skin): Matrix4 {
  return (skin && jointsAtRest(skin).at(0)) ?? new Matrix4().fromArray(node.getWorldMatrix());
}

function instancesOf(node: Node): Matrix4[] {
  const instances = node.getExtension<InstancedMesh>(EXTMeshGPUInstancing.EXTENSION_NAME);
  if (!instances) return [new Matrix4()];
  const length = instances.listAttributes().at(0)?.getCount() ?? 0;
  requireAtMost(length, MAX_PARTS, 'parts');
  return Array.from({ length }, (_, index) => {
    const part = (name: string, otherwise: number[]): number[] =>
      instances.getAttribute(name)?.getElement(index, []) ?? otherwise;
    return new Matrix4().compose(
      new Vector3().fromArray(part('TRANSLATION', [0, 0, 0])),
      new Quaternion().fromArray(part('ROTATION', [0, 0, 0, 1])),
      new Vector3().fromArray(part('SCALE', [1, 1, 1])),
    );
  });
}
