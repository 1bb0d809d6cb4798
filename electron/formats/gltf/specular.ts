/** KHR_materials_specular, as Disney's specular and specular tint. */
import type { GLTF } from '@gltf-transform/core';
import { dot, length, subtract, times, type Vec3 } from '../../../core/geometry/vector';
import { grey, rgb } from '../../../core/optics/rgb';
import { type Conversion, warningsWhere } from './conversion';
import { colorOf, extensionsOf, metallicRoughnessOf, saturate } from './extensions';

/** The weights by which Disney's tint has a brightness of 1. */
const TINT_WEIGHTS: Vec3 = [0.3, 0.6, 0.1];
const MAX_HUE_ERROR = 0.05;

export function specularOf(material: GLTF.IMaterial): Conversion {
  const {
    specularFactor = 1,
    specularColorFactor = grey(1),
    specularTexture,
    specularColorTexture,
  } = extensionsOf(material).KHR_materials_specular ?? {};
  const color = rgb((c) => Math.max(specularColorFactor[c], 0));
  const isGrey = color.every((value) => value === color[0]);
  const strength = saturate(specularFactor) * (isGrey ? color[0] : dot(color, TINT_WEIGHTS));
  const [wanted, base] = [hueOf(color), hueOf(colorOf(metallicRoughnessOf(material).baseColorFactor))];
  // The least-squares tint, since it can only lean towards the base colour.
  const specularTint = isGrey ? 0 : saturate(dot(wanted, base) / dot(base, base) || 0);
  return {
    settings: { specular: saturate(strength / 2), specularTint },
    warnings: warningsWhere(
      [specularTexture ?? specularColorTexture, 'its specular textures are left out'],
      [specularFactor < 1, 'its specular factor does not dim reflections at grazing angles'],
      [strength > 2, 'its specular colour is lowered to 2'],
      [
        strength > 0 && length(subtract(wanted, times(base, specularTint))) > MAX_HUE_ERROR,
        'its specular colour can only take the hue of the base colour',
      ],
    ),
  };
}

/** How a colour of brightness 1 differs from white. */
function hueOf(color: Vec3): Vec3 {
  const brightness = dot(color, TINT_WEIGHTS);
  return rgb((c) =>
    brightness > 0 && color.some((value) => value !== color[0]) ? color[c] / brightness - 1 : 0,
  );
}
