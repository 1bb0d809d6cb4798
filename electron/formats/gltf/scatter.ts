/** KHR_materials_scatter, and its earlier draft KHR_materials_volume_scatter. */
import type { GLTF } from '@gltf-transform/core';
import type { Rgb } from '../../../core/optics/rgb';
import { colorOf, extensionsOf, saturate } from './extensions';

export interface Scatter {
  strength: number;
  /** The multiple-scattering albedo. */
  color: Rgb;
  colorTexture?: GLTF.ITextureInfo;
  g: number;
}

/** Undefined if the material does not scatter. The later draft is off by its strength, the earlier by its colour. */
export function scatterOf(material: GLTF.IMaterial): Scatter | undefined {
  const { KHR_materials_scatter: later, KHR_materials_volume_scatter: earlier } = extensionsOf(material);
  const scatter = later ?? earlier;
  if (!scatter) return undefined;
  const { multiscatterColorTexture: colorTexture, scatterAnisotropy: g = 0 } = scatter;
  const strength = saturate(scatter.scatterStrengthFactor ?? (later ? 0 : 1));
  const color = colorOf(
    scatter.multiscatterColorFactor ??
      scatter.multiscatterColor ??
      scatter.scatterAlbedo ??
      (later ? [1, 1, 1] : [0, 0, 0]),
  );
  return strength > 0 && (later || color.some(Boolean)) ? { strength, color, colorTexture, g } : undefined;
}
