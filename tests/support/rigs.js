/** Animated glTF files, and their poses as three.js computes them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { AnimationMixer, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { assetKey, assetsOf } from '../../core/scene/assets';
import { loadFile } from '../../electron/formats/registry';
import { loadAsset } from '../../electron/services/geometry';
import { bundledSessions } from '../../electron/services/paths';
import { ROOT } from './files';
import { bundledModel } from './models';

export const ANEMONE = join(ROOT, 'models', 'anemone.glb');

/** Each mesh's triangle vertices as three.js poses them, in the file's coordinates. No `time` gives the rest pose. */
export async function posedByThree(path, time, clip = 0) {
  const { scene, animations } = await new GLTFLoader().parseAsync(
    Uint8Array.from(readFileSync(path)).buffer,
    '',
  );
  if (time !== undefined) {
    const mixer = new AnimationMixer(scene);
    mixer.clipAction(animations[clip]).play();
    mixer.setTime(time);
  }
  scene.updateMatrixWorld(true);
  return scene
    .getObjectsByProperty('isMesh', true)
    .map((mesh) =>
      Array.from(mesh.geometry.index.array, (vertex) =>
        mesh.getVertexPosition(vertex, new Vector3()).applyMatrix4(mesh.matrixWorld),
      ),
    );
}

/** A bundled example as settings for `renderScene`. */
export async function example(name) {
  const { session } = await loadFile(bundledSessions().find((each) => each.name === name));
  const assets = {};
  for (const request of assetsOf(session.world))
    assets[assetKey(request)] = await loadAsset({ path: request.path, name }, request.whole);
  const { world, camera, time, material, scale } = session;
  return { world, camera, time, assets, model: bundledModel('dipole'), ...(material && { material, scale }) };
}

/**
 * A tetrahedron on two joints and a rigid one, under a turned parent in centimetres, as character tools write them.
 * `damage` may change the pieces before they are written.
 */
export function gltfRig(interpolation = 'LINEAR', damage = () => undefined) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const tetrahedron = () =>
    document
      .createPrimitive()
      .setAttribute('POSITION', accessor('VEC3', Float32Array.of(0, 0, 0, 50, 0, 0, 0, 170, 0, 0, 0, 40)))
      .setIndices(accessor('SCALAR', Uint16Array.of(0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3)));
  const nodeOf = (primitive) => document.createNode().setMesh(document.createMesh().addPrimitive(primitive));

  const [hip, knee] = [document.createNode('hip'), document.createNode('knee').setTranslation([0, 80, 0])];
  const bind = (height) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -height, 0, 1];
  const binds = accessor('MAT4', Float32Array.of(...bind(0), ...bind(80)));
  const joints = accessor('VEC4', Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0));
  const weights = accessor('VEC4', Uint8Array.of(255, 0, 0, 0, 204, 51, 0, 0, 255, 0, 0, 0, 51, 204, 0, 0));
  const body = nodeOf(
    tetrahedron().setAttribute('JOINTS_0', joints).setAttribute('WEIGHTS_0', weights.setNormalized(true)),
  ).setSkin(document.createSkin().addJoint(hip).addJoint(knee).setInverseBindMatrices(binds));
  const held = nodeOf(tetrahedron()).setTranslation([30, 20, 0]).setScale([-0.3, 0.2, 0.4]);
  const armature = document
    .createNode()
    .setScale([0.01, 0.01, 0.01])
    .setRotation([Math.SQRT1_2, 0, 0, Math.SQRT1_2]);
  document.createScene().addChild(armature.addChild(body).addChild(hip.addChild(knee.addChild(held))));

  const times = accessor('SCALAR', Float32Array.of(0.25, 1, 2));
  const animate = (animation, node, path, keys) => {
    const tangents = (key) => [
      key.map((value) => 0.3 * value),
      key,
      key.toReversed().map((value) => -0.2 * value),
    ];
    const values = interpolation === 'CUBICSPLINE' ? keys.flatMap(tangents) : keys;
    const output = accessor(`VEC${keys[0].length}`, Float32Array.from(values.flat()));
    const sampler = document
      .createAnimationSampler()
      .setInput(times)
      .setOutput(output)
      .setInterpolation(interpolation);
    const channel = document
      .createAnimationChannel()
      .setTargetNode(node)
      .setTargetPath(path)
      .setSampler(sampler);
    animation.addSampler(sampler).addChannel(channel);
  };
  const [kick, hop] = ['Kick', 'Hop'].map((name) => document.createAnimation(name));
  animate(kick, knee, 'rotation', [
    [0, 0, 0, 1],
    [0.6, 0, 0, 0.8],
    [0, 0, -0.8, -0.6],
  ]);
  animate(kick, hip, 'translation', [
    [0, 0, 0],
    [10, 40, 0],
    [90, 0, -30],
  ]);
  animate(kick, held, 'scale', [
    [-0.3, 0.2, 0.4],
    [-0.6, 0.1, 0.4],
    [-0.2, 0.5, 0.1],
  ]);
  animate(hop, hip, 'translation', [
    [0, 0, 0],
    [0, 0, 70],
    [0, 0, 5],
  ]);
  damage({ times, binds, joints, weights });
  return new NodeIO().writeBinary(document);
}
