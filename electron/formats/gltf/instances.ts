/** A glTF scene's triangles, in its rest pose. */
import type { Accessor, Document, Node, Primitive, Scene, Skin } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  type InstancedMesh,
  KHRNodeVisibility,
  type Visibility,
} from '@gltf-transform/extensions';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import { MAX_PARTS, requireAtMost } from '../../../core/limits';

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

export interface PlacedPrimitive {
  name: string;
  primitive: Primitive;
  matrix: Matrix4;
  node?: Node;
  /** Only if the primitive has joints. */
  skin?: Skin;
  /** The part of `matrix` that lies below its node. */
  instance: Matrix4;
}

export function defaultScene(document: Document): Scene | undefined {
  return document.getRoot().getDefaultScene() ?? document.getRoot().listScenes().at(0);
}

/** Those of the default scene or, in a file with no scene, all. */
export function placedPrimitives(document: Document): PlacedPrimitive[] {
  const scene = defaultScene(document);
  if (!scene)
    return document
      .getRoot()
      .listMeshes()
      .flatMap((mesh) =>
        mesh.listPrimitives().map((primitive) => ({
          name: mesh.getName(),
          primitive,
          matrix: new Matrix4(),
          instance: new Matrix4(),
        })),
      );
  const placed: PlacedPrimitive[] = [];
  scene.traverse((node) => {
    const mesh = node.getMesh();
    for (const instance of mesh && isVisible(node) ? instancesOf(node) : []) {
      requireAtMost(placed.length, MAX_PARTS, 'parts');
      for (const primitive of mesh?.listPrimitives() ?? []) {
        const skin = (primitive.getAttribute('JOINTS_0') && node.getSkin()) ?? undefined;
        const matrix = placementOf(node, skin).multiply(instance);
        placed.push({
          name: node.getName() || (mesh?.getName() ?? ''),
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

function isVisible(node: Node | null): boolean {
  if (!node) return true;
  return (
    node.getExtension<Visibility>(KHRNodeVisibility.EXTENSION_NAME)?.getVisible() !== false &&
    isVisible(node.getParentNode())
  );
}

/** From the pose that the mesh was bound in to where each joint stands. */
export function jointsAtRest(skin: Skin): Matrix4[] {
  const bind = skin.getInverseBindMatrices();
  return skin.listJoints().map((joint, k) => {
    const world = new Matrix4().fromArray(joint.getWorldMatrix());
    return bind ? world.multiply(new Matrix4().fromArray(bind.getElement(k, []))) : world;
  });
}

/** A skinned mesh is placed by its joints, which agree in the pose that it was bound in; the first stands for them. */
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

/** Quantized numbers come back as what they stand for. */
export function valuesOf(accessor: Accessor | null): Float32Array | undefined {
  if (!accessor) return undefined;
  const values = new Float32Array(accessor.getCount() * accessor.getElementSize());
  for (let k = 0, element: number[] = []; k < accessor.getCount(); k++)
    values.set(accessor.getElement(k, element), k * accessor.getElementSize());
  return values;
}

export function* trianglesOf(primitive: Primitive): Generator<number[]> {
  const vertexCount = primitive.getAttribute('POSITION')?.getCount() ?? 0;
  const list = primitive.getIndices()?.getArray();
  const [mode, count] = [primitive.getMode(), list?.length ?? vertexCount];
  for (let k = 0; k + 2 < count && mode >= TRIANGLES; k += mode === TRIANGLES ? 3 : 1) {
    const corners =
      mode === FAN
        ? [0, k + 1, k + 2]
        : mode === STRIP && k % 2 === 1
          ? [k + 1, k, k + 2]
          : [k, k + 1, k + 2];
    const triangle = corners.map((corner) => list?.[corner] ?? corner);
    if (triangle.some((vertex) => vertex >= vertexCount))
      throw new InputError('a triangle uses a vertex that is not there');
    yield triangle;
  }
}
