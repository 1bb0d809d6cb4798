/** A glTF scene's triangles, in its rest pose. */
import type { Document, Node, Primitive } from '@gltf-transform/core';
import { EXTMeshGPUInstancing, type InstancedMesh } from '@gltf-transform/extensions';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { InputError } from '../../../core/errors';

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

export interface PlacedPrimitive {
  name: string;
  primitive: Primitive;
  matrix: Matrix4;
}

/** Those of the default scene or, in a file with no scene, all. */
export function placedPrimitives(document: Document): PlacedPrimitive[] {
  const root = document.getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  if (!scene)
    return root
      .listMeshes()
      .flatMap((mesh) =>
        mesh
          .listPrimitives()
          .map((primitive) => ({ name: mesh.getName(), primitive, matrix: new Matrix4() })),
      );
  const placed: PlacedPrimitive[] = [];
  scene.traverse((node) => {
    const mesh = node.getMesh();
    for (const matrix of placementsOf(node))
      for (const primitive of mesh?.listPrimitives() ?? [])
        placed.push({ name: node.getName() || (mesh?.getName() ?? ''), primitive, matrix });
  });
  return placed;
}

/** A skinned mesh is placed by its joints, which at rest all agree; the first stands for them. */
function placementsOf(node: Node): Matrix4[] {
  const skin = node.getSkin();
  const joint = skin?.listJoints().at(0);
  const world = new Matrix4().fromArray((joint ?? node).getWorldMatrix());
  const bind = skin?.getInverseBindMatrices();
  if (bind) world.multiply(new Matrix4().fromArray(bind.getElement(0, [])));

  const instances = node.getExtension<InstancedMesh>(EXTMeshGPUInstancing.EXTENSION_NAME);
  if (!instances) return [world];
  return Array.from({ length: instances.listAttributes().at(0)?.getCount() ?? 0 }, (_, index) => {
    const part = (name: string, otherwise: number[]): number[] =>
      instances.getAttribute(name)?.getElement(index, []) ?? otherwise;
    const [move, scale] = [
      new Vector3().fromArray(part('TRANSLATION', [0, 0, 0])),
      new Vector3().fromArray(part('SCALE', [1, 1, 1])),
    ];
    return new Matrix4()
      .compose(move, new Quaternion().fromArray(part('ROTATION', [0, 0, 0, 1])), scale)
      .premultiply(world);
  });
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
