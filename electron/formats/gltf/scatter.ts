/** KHR_materials_scatter, and its earlier draft KHR_materials_volume_scatter. */
import type { GLTF } from '@gltf-transform/core';
import { clamp } from '../../../core/numbers';
import { totalReflectance } from '../../../core/optics/adding-doubling';
import type { Material } from '../../../core/optics/material';
import { rgb, type Rgb } from '../../../core/optics/rgb';
import { vanDeHulstAlbedo } from '../../../core/optics/van-de-hulst';
import { QUANTITIES } from '../../../core/session/quantities';
import { colorOf, extensionsOf, iorOf, metallicRoughnessOf, saturate, transmissionsOf } from './extensions';

/** These keep the extinction of a black channel finite, and the mean free path of a white one. */
const ATTENUATION_LIMITS = [1e-30, 1 - 1e-9] as const;

export interface Scatter {
  strength: number;
  /** The multiple-scattering albedo. */
  color: Rgb;
  colorTexture?: GLTF.ITextureInfo;
  g: number;
  /** Whether a medium scatters. Otherwise a thin wall does. */
  isVolume: boolean;
}

/** Undefined if the material does not scatter, as when no light enters it. */
export function scatterOf(material: GLTF.IMaterial): Scatter | undefined {
  const {
    KHR_materials_scatter: later,
    KHR_materials_volume_scatter: earlier,
    KHR_materials_volume: volume,
  } = extensionsOf(material);
  const scatter = later ?? earlier;
  if (!scatter) return undefined;
  const {
    multiscatterColorFactor,
    multiscatterColor,
    scatterAlbedo,
    multiscatterColorTexture: colorTexture,
  } = scatter;
  // By default, the later draft is switched off by its strength and the earlier by its colour.
  const strength = saturate(scatter.scatterStrengthFactor ?? (later ? 0 : 1));
  const color = colorOf(
    multiscatterColorFactor ?? multiscatterColor ?? scatterAlbedo ?? (later ? [1, 1, 1] : [0, 0, 0]),
  );
  // The earlier draft has no thin mode, and its example states no thickness.
  const isVolume = !later || (volume?.thicknessFactor ?? 0) > 0;
  const { specular, diffuse } = transmissionsOf(material);
  const attenuates =
    (volume?.attenuationDistance ?? 0) > 0 && colorOf(volume?.attenuationColor).some((value) => value < 1);
  const scatters = isVolume ? attenuates && specular + diffuse > 0 && color.some(Boolean) : specular > 0;
  const g = clamp(scatter.scatterAnisotropy ?? 0, -1, 1);
  return scatters && strength > 0 ? { strength, color, colorTexture, g, isVolume } : undefined;
}

/** Whether more light enters the material by diffuse transmission than by refraction. */
export function hasDiffuseBoundary(material: GLTF.IMaterial): boolean {
  const { specular, diffuse } = transmissionsOf(material);
  return (1 - specular) * diffuse > specular;
}

/** The walk's boundary has no colour, so the tint that the file gives to entering light goes into the medium's. */
function multiscatterAlbedoOf(material: GLTF.IMaterial, { strength, color }: Scatter): Rgb {
  const tint = colorOf(
    hasDiffuseBoundary(material)
      ? extensionsOf(material).KHR_materials_diffuse_transmission?.diffuseTransmissionColorFactor
      : metallicRoughnessOf(material).baseColorFactor,
  );
  return rgb((c) => tint[c] * strength * color[c]);
}

/** The coefficients are per `unit`, which is a length in the file. */
export function mediumOf(material: GLTF.IMaterial, scatter: Scatter, unit: number): Material {
  const { attenuationColor, attenuationDistance = Infinity } =
    extensionsOf(material).KHR_materials_volume ?? {};
  const g = clamp(scatter.g, ...QUANTITIES.g.limits);
  const albedo = multiscatterAlbedoOf(material, scatter).map((value) => vanDeHulstAlbedo(value, g));
  const sigmaT = colorOf(attenuationColor).map(
    (value) => (-Math.log(clamp(value, ...ATTENUATION_LIMITS)) * unit) / attenuationDistance,
  );
  return {
    sigmaA: rgb((c) => (1 - albedo[c]) * sigmaT[c]),
    sigmaS: rgb((c) => albedo[c] * sigmaT[c]),
    g,
    ior: iorOf(material),
  };
}

/** The total reflectance of the medium. A refracting boundary makes it darker than the file's colour. */
export function mediumReflectanceOf(material: GLTF.IMaterial, scatter: Scatter): Rgb {
  if (hasDiffuseBoundary(material)) return multiscatterAlbedoOf(material, scatter);
  const { sigmaA, sigmaS, g, ior } = mediumOf(material, scatter, 1);
  return rgb((c) =>
    totalReflectance({
      layers: [{ albedo: sigmaS[c] / (sigmaS[c] + sigmaA[c]), g, opticalThickness: Infinity }],
      ior,
    }),
  );
}
