/** glTF's metallic-roughness materials and their Khronos extensions, in the terms of the Disney BSDF. */
import type { GLTF } from '@gltf-transform/core';
import { clamp } from '../../../core/numbers';
import { rgb } from '../../../core/optics/rgb';
import type { Asset } from '../../../core/scene/assets';
import { SURFACE_MATERIAL, type SurfaceMaterial } from '../../../core/scene/scene';
import { MATERIAL_SETTINGS } from '../../../core/scene/settings';
import { colorOf, extensionsOf, metallicRoughnessOf, saturate } from './extensions';
import type { GltfTextures } from './textures';
import { textureInfos, uvMappingIn } from './uv-mapping';

/** Warnings about the features of a material that the conversion to the Disney BSDF loses. */
export function conversionWarningsOf(material: GLTF.IMaterial): string[] {
  const extensions = extensionsOf(material);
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
  const extensions = extensionsOf(source);
  const { KHR_materials_volume: volume, KHR_materials_clearcoat: coat } = extensions;
  const uses = [];
  for (const info of textureInfos(source)) uses.push(info ? await textures.use(info.index) : null);

  const material = SURFACE_MATERIAL.parse({
    name: name?.slice(0, 200) || `Material ${own.material + 1}`,
    color: colorOf(pbr.baseColorFactor),
    metallic: saturate(pbr.metallicFactor ?? 1),
    roughness: saturate(pbr.roughnessFactor ?? 1),
    anisotropic: saturate(extensions.KHR_materials_anisotropy?.anisotropyStrength),
    sheen: Math.max(...colorOf(extensions.KHR_materials_sheen?.sheenColorFactor ?? [0, 0, 0])),
    // Burley's coat is a quarter as strong as glTF's.
    clearcoat: saturate(4 * (coat?.clearcoatFactor ?? 0)),
    clearcoatGloss: saturate(1 - 10 * saturate(coat?.clearcoatRoughnessFactor) ** 2),
    transmission: saturate(extensions.KHR_materials_transmission?.transmissionFactor),
    // An index of 0 marks a converted specular-glossiness material.
    ior: clamp(extensions.KHR_materials_ior?.ior || 1.5, ...MATERIAL_SETTINGS.ior.limits),
    extinction: colorOf(volume?.attenuationColor),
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
