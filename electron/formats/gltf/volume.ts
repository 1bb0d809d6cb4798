/** A glTF material that scatters in its volume, as a random walk. */
import type { GLTF } from '@gltf-transform/core';
import type { MapSources } from '../../../core/session/schemas';
import { type Conversion, warningsWhere } from './conversion';
import { extensionsOf, metallicRoughnessOf, transmissionsOf } from './extensions';
import { hasDiffuseBoundary, mediumOf, type Scatter } from './scatter';
import { textureInfos } from './uv-mapping';

/** Up to this roughness a microfacet lobe is as narrow as it can be, and a smooth boundary converges faster. */
const MAX_SMOOTH_ROUGHNESS = 0.032;

/** The medium's coefficients are per `unit`, which is a length in the file. */
export function randomWalkOf(
  material: GLTF.IMaterial,
  scatter: Scatter,
  unit: number,
  hasVertexColors: boolean,
): Conversion {
  const { metallicFactor = 1, roughnessFactor = 1 } = metallicRoughnessOf(material);
  const kind = hasDiffuseBoundary(material)
    ? 'diffuse'
    : roughnessFactor > MAX_SMOOTH_ROUGHNESS
      ? 'rough'
      : 'smooth';
  const [color, roughness, normal] = textureInfos(material);
  const maps: MapSources = {
    ...((color !== undefined || hasVertexColors) && { color: 'auto' }),
    ...(normal && kind !== 'diffuse' && { normal: 'auto' }),
    ...(roughness && kind === 'rough' && { roughness: 'auto' }),
  };
  const { specular, diffuse } = transmissionsOf(material);
  const {
    KHR_materials_clearcoat: coat,
    KHR_materials_sheen: sheen,
    KHR_materials_anisotropy: anisotropy,
    KHR_materials_specular: highlight,
    KHR_materials_diffuse_transmission: translucency,
  } = extensionsOf(material);
  const lost = warningsWhere(
    [kind === 'diffuse', 'highlight'],
    [metallicFactor > 0, 'metal'],
    [specular < 1 && diffuse < 1, 'opaque share'],
    [Object.keys(highlight ?? {}).length, 'specular factors'],
    [coat?.clearcoatFactor, 'clearcoat'],
    [sheen?.sheenColorFactor?.some(Boolean), 'sheen'],
    [anisotropy?.anisotropyStrength, 'anisotropy'],
    [material.emissiveFactor?.some(Boolean), 'emission'],
    [translucency?.diffuseTransmissionColorTexture, 'diffuse transmission texture'],
  );
  return {
    settings: {
      kind,
      medium: mediumOf(material, scatter, unit),
      maps: Object.keys(maps).length > 0 ? maps : undefined,
      textures: undefined,
    },
    warnings: warningsWhere([
      lost.length > 0,
      `a scattering material is drawn without its ${lost.join(', ')}`,
    ]),
  };
}
