/** glTF's metallic-roughness materials and their Khronos extensions, in the terms of the Disney BSDF. */
import type { GLTF } from '@gltf-transform/core';
import { Matrix3 } from 'three';
import { clamp } from '../../../core/numbers';
import { rgb, type Rgb } from '../../../core/optics/rgb';
import type { Asset } from '../../../core/scene/assets';
import { SURFACE_MATERIAL, type SurfaceMaterial } from '../../../core/scene/scene';
import { MATERIAL_SETTINGS } from '../../../core/scene/settings';
import type { GltfTextures } from './textures';

interface Extensions {
  KHR_materials_transmission?: { transmissionFactor?: number; transmissionTexture?: object };
  KHR_materials_ior?: { ior?: number };
  KHR_materials_volume?: {
    attenuationColor?: number[];
    attenuationDistance?: number;
    thicknessFactor?: number;
  };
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
}

/** A UV set and its transform. A mesh keeps only one, so all of a material's textures use that of the first. */
export interface UvMapping {
  set: number;
  transform: Matrix3;
}

/** An unlit or a specular-glossiness material is taken for a plain dielectric of its colour. */
function metallicRoughnessOf({
  pbrMetallicRoughness: pbr = {},
  extensions,
}: GLTF.IMaterial): GLTF.IMaterialPbrMetallicRoughness {
  const { KHR_materials_pbrSpecularGlossiness: specularGlossiness, KHR_materials_unlit: unlit } =
    (extensions ?? {}) as Extensions;
  if (!specularGlossiness) return unlit ? { ...pbr, metallicFactor: 0, roughnessFactor: 1 } : pbr;
  const { diffuseFactor, diffuseTexture, glossinessFactor = 1 } = specularGlossiness;
  return {
    baseColorFactor: diffuseFactor,
    baseColorTexture: diffuseTexture,
    metallicFactor: 0,
    roughnessFactor: 1 - glossinessFactor,
  };
}

function textureInfos(material: GLTF.IMaterial): (GLTF.ITextureInfo | undefined)[] {
  const [pbr, { normalTexture, emissiveTexture }] = [metallicRoughnessOf(material), material];
  return [pbr.baseColorTexture, pbr.metallicRoughnessTexture, normalTexture, emissiveTexture];
}

export function uvMappingOf(material: GLTF.IMaterial): UvMapping {
  return uvMappingIn(textureInfos(material).find(Boolean));
}

function uvMappingIn(info?: GLTF.ITextureInfo): UvMapping {
  const {
    offset: [x, y] = [0, 0],
    rotation = 0,
    scale: [width, height] = [1, 1],
    texCoord,
  } = (info?.extensions as Extensions | undefined)?.KHR_texture_transform ?? {};
  const [cosine, sine] = [Math.cos(rotation), Math.sin(rotation)];
  return {
    set: texCoord ?? info?.texCoord ?? 0,
    transform: new Matrix3(cosine * width, sine * height, x, -sine * width, cosine * height, y, 0, 0, 1),
  };
}

/** Warnings about the features of a material that the conversion to the Disney BSDF loses. */
export function conversionWarningsOf(material: GLTF.IMaterial): string[] {
  const extensions = (material.extensions ?? {}) as Extensions;
  const {
    KHR_materials_transmission: glass,
    KHR_materials_volume: volume,
    KHR_materials_ior: index,
  } = extensions;
  const mappings = textureInfos(material).flatMap((info) =>
    info ? [JSON.stringify(uvMappingIn(info))] : [],
  );
  const [, maxIor] = MATERIAL_SETTINGS.ior.limits;
  const [, maxEmission] = MATERIAL_SETTINGS.emission.limits;
  const warnings: [unknown, string][] = [
    [(material.alphaMode ?? 'OPAQUE') !== 'OPAQUE', 'its transparent materials are drawn opaque'],
    [glass?.transmissionFactor && !volume?.thicknessFactor, 'its thin-walled glass is drawn as solid glass'],
    [glass?.transmissionTexture, 'its transmission textures are left out'],
    [new Set(mappings).size > 1, "all of a material's textures are placed as its first is"],
    [
      (extensions.KHR_materials_clearcoat?.clearcoatFactor ?? 0) > 0.25,
      'its clearcoat is weakened to a factor of 0.25',
    ],
    [(index?.ior ?? 0) > maxIor, `its index of refraction is lowered to ${maxIor}`],
    [
      (extensions.KHR_materials_emissive_strength?.emissiveStrength ?? 0) > maxEmission,
      `its emission is lowered to ${maxEmission}`,
    ],
  ];
  return warnings.flatMap(([applies, text]) => (applies ? [text] : []));
}

/** Converts a glTF material. `size` is the length in the file that becomes one scene unit. */
export async function convertMaterial(
  source: GLTF.IMaterial,
  own: NonNullable<SurfaceMaterial['textures']>,
  size: number,
  textures: GltfTextures,
): Promise<Asset['materials'][number]> {
  const { name, emissiveFactor = [0, 0, 0], normalTexture } = source;
  const pbr = metallicRoughnessOf(source);
  const extensions = (source.extensions ?? {}) as Extensions;
  const { KHR_materials_volume: volume, KHR_materials_clearcoat: coat } = extensions;
  const saturate = (value = 0): number => clamp(value, 0, 1);
  const color = (values = [1, 1, 1]): Rgb => rgb((c) => saturate(values[c]));
  const uses = [];
  for (const info of textureInfos(source)) uses.push(info ? await textures.use(info.index) : null);

  const material = SURFACE_MATERIAL.parse({
    name: name?.slice(0, 200) || `Material ${own.material + 1}`,
    color: color(pbr.baseColorFactor),
    metallic: saturate(pbr.metallicFactor ?? 1),
    roughness: saturate(pbr.roughnessFactor ?? 1),
    anisotropic: saturate(extensions.KHR_materials_anisotropy?.anisotropyStrength),
    sheen: Math.max(...color(extensions.KHR_materials_sheen?.sheenColorFactor ?? [0, 0, 0])),
    // Burley's coat is a quarter as strong as glTF's.
    clearcoat: saturate(4 * (coat?.clearcoatFactor ?? 0)),
    clearcoatGloss: saturate(1 - 10 * saturate(coat?.clearcoatRoughnessFactor) ** 2),
    transmission: saturate(extensions.KHR_materials_transmission?.transmissionFactor),
    // An index of 0 marks a converted specular-glossiness material.
    ior: clamp(extensions.KHR_materials_ior?.ior || 1.5, ...MATERIAL_SETTINGS.ior.limits),
    extinction: color(volume?.attenuationColor),
    extinctionDistance: clamp(
      (volume?.attenuationDistance ?? Infinity) / size,
      ...MATERIAL_SETTINGS.extinctionDistance.limits,
    ),
    emission: rgb((c) =>
      clamp(
        emissiveFactor[c] * (extensions.KHR_materials_emissive_strength?.emissiveStrength ?? 1),
        ...MATERIAL_SETTINGS.emission.limits,
      ),
    ),
    textures: uses.some(Boolean) ? own : undefined,
  });
  return { material, textures: { uses, normalScale: normalTexture?.scale ?? 1 } };
}
