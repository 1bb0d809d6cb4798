import { Document, NodeIO } from '@gltf-transform/core';
import { KHRMaterialsTransmission, KHRMaterialsVolume } from '@gltf-transform/extensions';
import { BoxGeometry } from 'three';
import { pngOf } from './image-files';

/**
 * Four squares that face +Z, in two rows within ±4. They share one mesh's accessors: a painted one at the upper left,
 * an emissive one at the upper right, a normal-mapped one at the lower left, and glass at the lower right.
 */
export function gltfScene({ isDamaged = false } = {}) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const square = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.of(-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0)))
    .setAttribute('TEXCOORD_0', accessor('VEC2', Float32Array.of(0, 1, 1, 1, 1, 0, 0, 0)))
    .setIndices(accessor('SCALAR', Uint16Array.of(0, 1, 2, 0, 2, 3)));
  const texture = (colorAt) =>
    document
      .createTexture()
      .setMimeType('image/png')
      .setImage(pngOf(16, 16, colorAt).subarray(0, isDamaged ? 40 : undefined));
  const matte = (name) => document.createMaterial(name).setMetallicFactor(0).setRoughnessFactor(0.5);
  const materials = [
    matte('Painted').setBaseColorTexture(texture((x, y) => (x < 8 && y < 8 ? [255, 0, 0] : [0, 0, 188]))),
    matte('Glowing')
      .setBaseColorFactor([0, 0, 0, 1])
      .setEmissiveFactor([0, 0.5, 0])
      .setEmissiveTexture(texture(() => [188, 188, 188])),
    matte('Bumped').setNormalTexture(texture((x) => (x < 8 ? [128, 218, 218] : [128, 38, 218]))),
    matte('Glass')
      .setExtension(
        'KHR_materials_transmission',
        document.createExtension(KHRMaterialsTransmission).createTransmission().setTransmissionFactor(1),
      )
      .setExtension(
        'KHR_materials_volume',
        document
          .createExtension(KHRMaterialsVolume)
          .createVolume()
          .setAttenuationDistance(2)
          .setAttenuationColor([1, 0.5, 0]),
      ),
  ];
  const scene = document.createScene();
  for (const [k, material] of materials.entries()) {
    const mesh = document.createMesh().addPrimitive(square.clone().setMaterial(material));
    scene.addChild(
      document
        .createNode(`${material.getName()} square`)
        .setMesh(mesh)
        .setScale([2, 2, 2])
        .setTranslation([k % 2 ? 2 : -2, k < 2 ? 2 : -2, 7]),
    );
  }
  return new NodeIO()
    .registerExtensions([KHRMaterialsTransmission, KHRMaterialsVolume])
    .writeBinary(document);
}

/** A cube whose faces are shared among `materials` primitives. */
export function gltfCube({ materials = 1, isInsideOut = false, scale = [1, 1, 1] } = {}) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const { attributes, index } = new BoxGeometry();
  const [mesh, corners] = [document.createMesh(), isInsideOut ? index.array.toReversed() : index.array];
  for (let k = 0, each = corners.length / materials; k < materials; k++) {
    const primitive = document.createPrimitive().setMaterial(document.createMaterial());
    primitive.setAttribute('POSITION', accessor('VEC3', attributes.position.array));
    mesh.addPrimitive(primitive.setIndices(accessor('SCALAR', corners.slice(k * each, (k + 1) * each))));
  }
  document.createScene().addChild(document.createNode().setMesh(mesh).setScale(scale));
  return new NodeIO().writeBinary(document);
}
