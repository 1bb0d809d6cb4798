/** The fields of a material's record that shaders/bsdf reads, as the struct `Material`. */
export const BSDF_FIELDS = {
  color: 'vec3',
  kind: 'int',
  metallic: 'float',
  roughness: 'float',
  anisotropic: 'float',
  subsurface: 'float',
  sheen: 'float',
  sheenTint: 'float',
  clearcoat: 'float',
  clearcoatGloss: 'float',
  emission: 'vec3',
  /** The index of refraction on the far side, over that on the near side. */
  eta: 'float',
  transmission: 'float',
  specular: 'float',
  specularTint: 'float',
  thin: 'bool',
  /** Negative where diffuse transmission has the base colour. */
  diffuseTransmissionColor: 'vec3',
  diffuseTransmission: 'float',
} as const;
