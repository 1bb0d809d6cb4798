// Writes models/anemone.glb: five skinned arms that sway, a ball that circles them, and a ring that rolls.
// Its animation lasts four seconds and loops.
import { fileURLToPath } from 'node:url';
import { Document, NodeIO } from '@gltf-transform/core';
import {
  BufferAttribute,
  Euler,
  LatheGeometry,
  Matrix4,
  Quaternion,
  SphereGeometry,
  TorusGeometry,
  Vector2,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';

const [ARMS, JOINTS, ARM_LENGTH] = [5, 5, 1];
const [SECONDS, KEYS] = [4, 32];
const BONE = ARM_LENGTH / JOINTS;

const document = new Document();
const buffer = document.createBuffer();
const scene = document.createScene();
const animation = document.createAnimation('Sway');
const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
const turn = (...angles) => new Quaternion().setFromEuler(new Euler(...angles, 'YXZ')).toArray();
const times = accessor(
  'SCALAR',
  Float32Array.from({ length: KEYS + 1 }, (_, key) => (SECONDS * key) / KEYS),
);

/** Adds a looping animation channel to a node. `valueAt` takes a phase from 0 to 2π. */
function animate(node, path, valueAt) {
  const values = Array.from({ length: KEYS + 1 }, (_, key) => valueAt((2 * Math.PI * key) / KEYS));
  const output = accessor(`VEC${values[0].length}`, Float32Array.from(values.flat()));
  const sampler = document.createAnimationSampler().setInput(times).setOutput(output);
  const channel = document
    .createAnimationChannel()
    .setTargetNode(node)
    .setTargetPath(path)
    .setSampler(sampler);
  animation.addSampler(sampler).addChannel(channel);
}

function nodeOf(name, { attributes, index }) {
  const primitive = document.createPrimitive().setIndices(accessor('SCALAR', index.array));
  const semantics = { position: 'POSITION', normal: 'NORMAL', joints: 'JOINTS_0', weights: 'WEIGHTS_0' };
  for (const [key, { itemSize, array }] of Object.entries(attributes))
    if (key in semantics) primitive.setAttribute(semantics[key], accessor(`VEC${itemSize}`, array));
  return document.createNode(name).setMesh(document.createMesh(name).addPrimitive(primitive));
}

const skin = document.createSkin();
const binds = [];
const arms = Array.from({ length: ARMS }, (_, arm) => {
  const around = (2 * Math.PI * arm) / ARMS;
  let parent = scene;
  for (let k = 0; k < JOINTS; k++) {
    const joint = document
      .createNode()
      .setTranslation(k ? [0, BONE, 0] : [0.17 * Math.sin(around), 0, 0.17 * Math.cos(around)]);
    parent.addChild(joint.setRotation(turn(0, k ? 0 : around, 0)));
    skin.addJoint((parent = joint));
    binds.push(new Matrix4().fromArray(joint.getWorldMatrix()));
    const wave = (angle) => angle - 0.9 * k + around;
    animate(joint, 'rotation', (angle) =>
      k ? turn(0.17 + 0.22 * Math.sin(wave(angle)), 0, 0.2 * Math.cos(wave(angle))) : turn(0, around, 0),
    );
  }

  const outline = Array.from({ length: 41 }, (__, step) => {
    const height = (1 - Math.cos((Math.PI * step) / 40)) / 2;
    return new Vector2(
      (0.105 - 0.06 * height) * Math.sqrt(1 - Math.abs(2 * height - 1) ** 12),
      ARM_LENGTH * height,
    );
  });
  const geometry = new LatheGeometry(outline, 20);
  const { position } = geometry.attributes;
  const [joints, weights] = [new Uint8Array(4 * position.count), new Float32Array(4 * position.count)];
  for (let vertex = 0; vertex < position.count; vertex++) {
    // The skin weights are a quadratic B-spline over three joints, so the arm bends without a crease.
    const place = position.getY(vertex) / BONE;
    const t = place % 1;
    joints.set(
      [-1, 0, 1].map((step) => JOINTS * arm + Math.min(Math.max(Math.floor(place) + step, 0), JOINTS - 1)),
      4 * vertex,
    );
    weights.set([(1 - t) ** 2 / 2, 0.5 + t * (1 - t), t ** 2 / 2], 4 * vertex);
    for (const [from, to] of [
      [2, 1],
      [1, 0],
    ].map((pair) => pair.map((k) => 4 * vertex + k))) {
      if (joints[from] === joints[to])
        [weights[to], weights[from], joints[from]] = [weights[to] + weights[from], 0, 0];
    }
  }
  return geometry
    .setAttribute('joints', new BufferAttribute(joints, 4))
    .setAttribute('weights', new BufferAttribute(weights, 4))
    .applyMatrix4(binds[JOINTS * arm]);
});
skin.setInverseBindMatrices(
  accessor('MAT4', Float32Array.from(binds.flatMap((bind) => bind.invert().toArray()))),
);
scene.addChild(nodeOf('Arms', mergeGeometries(arms)).setSkin(skin));

const ball = nodeOf('Ball', new SphereGeometry(0.13, 40, 20)).setTranslation([0.5, 0.13, 0]);
animate(ball, 'translation', (angle) => [
  0.55 * Math.cos(angle),
  0.13 + 0.22 * Math.sin(2 * angle) ** 2,
  0.55 * Math.sin(angle),
]);
const ring = nodeOf('Ring', new TorusGeometry(0.13, 0.04, 16, 40).rotateY(Math.PI / 2)).setTranslation([
  -0.46, 0.17, 0,
]);
const pivot = document.createNode().addChild(ring);
animate(pivot, 'rotation', (angle) => turn(0, -angle, 0));
scene.addChild(ball).addChild(pivot);

await new NodeIO().write(fileURLToPath(new URL('../models/anemone.glb', import.meta.url)), document);
