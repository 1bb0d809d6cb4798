/** Which textures a glTF material has, and where they lie. */
import type { GLTF } from '@gltf-transform/core';
import { Matrix3 } from 'three';
import { extensionsOf, metallicRoughnessOf } from './extensions';
import { scatterOf } from './scatter';

/** A UV set and its transform. */
export interface UvMapping {
  set: number;
  transform: Matrix3;
}

/** The base colour, metallic-roughness, normal and emissive textures. A scatter colour stands in for the first. */
export function textureInfos(material: GLTF.IMaterial): (GLTF.ITextureInfo | undefined)[] {
  const [pbr, { normalTexture, emissiveTexture }] = [metallicRoughnessOf(material), material];
  const color = pbr.baseColorTexture ?? scatterOf(material)?.colorTexture;
  return [color, pbr.metallicRoughnessTexture, normalTexture, emissiveTexture];
}

/** A mesh keeps one set of UVs, to which the mapping of its material's first texture is applied. */
export function uvMappingOf(material: GLTF.IMaterial): UvMapping {
  return uvMappingIn(textureInfos(material).find(Boolean));
}

export function uvMappingIn(info?: GLTF.ITextureInfo): UvMapping {
  const {
    offset: [x, y] = [0, 0],
    rotation = 0,
    scale: [width, height] = [1, 1],
    texCoord,
  } = extensionsOf(info).KHR_texture_transform ?? {};
  const [cosine, sine] = [Math.cos(rotation), Math.sin(rotation)];
  return {
    set: texCoord ?? info?.texCoord ?? 0,
    transform: new Matrix3(cosine * width, sine * height, x, -sine * width, cosine * height, y, 0, 0, 1),
  };
}
