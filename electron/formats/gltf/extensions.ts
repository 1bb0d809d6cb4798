/** The extensions of glTF materials and textures that are read, as they appear in a file. */
import type { GLTF } from '@gltf-transform/core';
import { clamp } from '../../../core/numbers';
import { rgb, type Rgb } from '../../../core/optics/rgb';
import { MATERIAL_SETTINGS } from '../../../core/scene/settings';

/** The drafts of volume scatter differ in their keys, and files mix them. */
interface Scatter {
  scatterStrengthFactor?: number;
  scatterStrengthTexture?: object;
  scatterAlbedo?: number[];
  multiscatterColor?: number[];
  multiscatterColorFactor?: number[];
  multiscatterColorTexture?: GLTF.ITextureInfo;
  scatterAnisotropy?: number;
}

export interface Extensions {
  KHR_materials_transmission?: { transmissionFactor?: number; transmissionTexture?: object };
  KHR_materials_diffuse_transmission?: {
    diffuseTransmissionFactor?: number;
    diffuseTransmissionTexture?: object;
    diffuseTransmissionColorFactor?: number[];
    diffuseTransmissionColorTexture?: GLTF.ITextureInfo;
  };
  KHR_materials_ior?: { ior?: number };
  KHR_materials_specular?: {
    specularFactor?: number;
    specularTexture?: object;
    specularColorFactor?: number[];
    specularColorTexture?: object;
  };
  KHR_materials_volume?: {
    attenuationColor?: number[];
    attenuationDistance?: number;
    thicknessFactor?: number;
  };
  KHR_materials_scatter?: Scatter;
  KHR_materials_volume_scatter?: Scatter;
  KHR_materials_clearcoat?: { clearcoatFactor?: number; clearcoatRoughnessFactor?: number };
  KHR_materials_sheen?: { sheenColorFactor?: number[] };
  KHR_materials_anisotropy?: { anisotropyStrength?: number };
  KHR_materials_emissive_strength?: { emissiveStrength?: number };
  KHR_materials_pbrSpecularGlossiness?: {
    diffuseFactor?: number[];
    diffuseTexture?: GLTF.ITextureInfo;
    glossinessFactor?: number;
  };
  KHR_materials_unlit?: object;
  KHR_texture_transform?: { offset?: number[]; rotation?: number; scale?: number[]; texCoord?: number };
  EXT_texture_webp?: { source?: number };
}

export function extensionsOf(owner?: { extensions?: object }): Extensions {
  return owner?.extensions ?? {};
}

/** An unlit or a specular-glossiness material is taken for a plain dielectric of its colour. */
export function metallicRoughnessOf(material: GLTF.IMaterial): GLTF.IMaterialPbrMetallicRoughness {
  const { pbrMetallicRoughness: pbr = {} } = material;
  const { KHR_materials_pbrSpecularGlossiness: specularGlossiness, KHR_materials_unlit: unlit } =
    extensionsOf(material);
  if (!specularGlossiness) return unlit ? { ...pbr, metallicFactor: 0, roughnessFactor: 1 } : pbr;
  const { diffuseFactor, diffuseTexture, glossinessFactor = 1 } = specularGlossiness;
  return {
    baseColorFactor: diffuseFactor,
    baseColorTexture: diffuseTexture,
    metallicFactor: 0,
    roughnessFactor: 1 - glossinessFactor,
  };
}

export function saturate(value = 0): number {
  return clamp(value, 0, 1);
}

export function colorOf(values = [1, 1, 1]): Rgb {
  return rgb((c) => saturate(values[c]));
}

export function iorOf(material: GLTF.IMaterial): number {
  // An index of 0 marks a converted specular-glossiness material.
  return clamp(extensionsOf(material).KHR_materials_ior?.ior || 1.5, ...MATERIAL_SETTINGS.ior.limits);
}

/** The factors of the two transmission extensions. Both are 0 for a material that is metal all over. */
export function transmissionsOf(material: GLTF.IMaterial): { specular: number; diffuse: number } {
  const { metallicFactor = 1, metallicRoughnessTexture } = metallicRoughnessOf(material);
  if (metallicFactor >= 1 && !metallicRoughnessTexture) return { specular: 0, diffuse: 0 };
  const { KHR_materials_transmission: specular, KHR_materials_diffuse_transmission: diffuse } =
    extensionsOf(material);
  return {
    specular: saturate(specular?.transmissionFactor),
    diffuse: saturate(diffuse?.diffuseTransmissionFactor),
  };
}
