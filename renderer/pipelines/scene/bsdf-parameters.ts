import type { Material } from '../../../core/optics/material';
import { rgb } from '../../../core/optics/rgb';
import type { SurfaceMaterial } from '../../../core/scene/scene';

/** A material as the BSDF sees it: the parameters that its kind does not use get neutral values. */
export function bsdfParameters(material: SurfaceMaterial, medium: Material): SurfaceMaterial {
  if (material.kind === 'disney') return material;
  const plain = { ...material, metallic: 0, anisotropic: 0, clearcoat: 0, transmission: 0 };
  if (material.kind === 'matte') return plain;
  const translucent = { ...plain, color: rgb(() => 1), emission: rgb(() => 0), ior: medium.ior };
  return material.kind === 'rough'
    ? { ...translucent, transmission: 1 }
    : { ...translucent, roughness: Number(material.kind === 'diffuse') };
}
