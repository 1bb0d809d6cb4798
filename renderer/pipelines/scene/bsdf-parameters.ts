import type { Material } from '../../../core/optics/material';
import { grey, rgb, type Rgb } from '../../../core/optics/rgb';
import type { SurfaceMaterial } from '../../../core/scene/scene';
import { MATERIAL_SETTINGS } from '../../../core/scene/settings';

const NEUTRAL_SPECULAR = MATERIAL_SETTINGS.specular.default;

/** A material as the BSDF sees it: the parameters that its kind does not use get neutral values. */
export function bsdfParameters(
  surface: SurfaceMaterial,
  medium: Material,
): SurfaceMaterial & { diffuseTransmissionColor: Rgb } {
  const material = { ...surface, diffuseTransmissionColor: surface.diffuseTransmissionColor ?? grey(-1) };
  if (material.kind === 'disney') return material;
  const plain = {
    ...material,
    metallic: 0,
    anisotropic: 0,
    clearcoat: 0,
    transmission: 0,
    specular: NEUTRAL_SPECULAR,
    specularTint: 0,
    thin: false,
  };
  if (material.kind === 'matte') return plain;
  const translucent = { ...plain, color: rgb(() => 1), emission: rgb(() => 0), ior: medium.ior };
  return material.kind === 'rough'
    ? { ...translucent, transmission: 1 }
    : { ...translucent, roughness: Number(material.kind === 'diffuse') };
}

/** The defines by which shaders/bsdf leaves out what none of these materials uses. */
export function bsdfDefines(
  materials: SurfaceMaterial[],
): Record<'HAS_MICROFACETS' | 'HAS_SPECULAR_CONTROLS' | 'HAS_THIN_SURFACES', boolean> {
  const disney = materials.filter(({ kind }) => kind === 'disney');
  return {
    HAS_MICROFACETS: disney.length > 0 || materials.some(({ kind }) => kind === 'rough'),
    HAS_SPECULAR_CONTROLS: disney.some(
      ({ specular, specularTint }) => specular !== NEUTRAL_SPECULAR || specularTint > 0,
    ),
    HAS_THIN_SURFACES: disney.some(({ thin }) => thin),
  };
}
