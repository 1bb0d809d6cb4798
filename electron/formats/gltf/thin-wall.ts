/** Thin-walled glass, diffuse transmission and thin-walled scatter, as Disney's thin surface. */
import type { GLTF } from '@gltf-transform/core';
import { rgb } from '../../../core/optics/rgb';
import { sameValue } from '../../../core/same-value';
import { type Conversion, warningsWhere } from './conversion';
import { colorOf, extensionsOf, metallicRoughnessOf, transmissionsOf } from './extensions';
import { scatterOf } from './scatter';
import { textureInfos } from './uv-mapping';

export function thinWallOf(material: GLTF.IMaterial): Conversion {
  const { specular, diffuse } = transmissionsOf(material);
  const { KHR_materials_volume: volume, KHR_materials_diffuse_transmission: extension } =
    extensionsOf(material);
  const hasVolume = (volume?.thicknessFactor ?? 0) > 0;
  if (specular + diffuse === 0 || (hasVolume && specular > 0))
    return {
      settings: {},
      warnings: warningsWhere([
        diffuse > 0 && specular < 1,
        'the diffuse transmission of its solid glass is left out',
      ]),
    };

  const { strength = 0, g = 0, color: scattered = colorOf(), colorTexture } = scatterOf(material) ?? {};
  const base = colorOf(metallicRoughnessOf(material).baseColorFactor);
  const tint = colorOf(extension?.diffuseTransmissionColorFactor);
  // The shares of the light below the highlight. Scatter takes from the glass, and splits that between the two sides.
  const transmission = specular * (1 - strength);
  const [reflected, passed] = [(1 - specular) * (1 - diffuse), (1 - specular) * diffuse];
  const [backwards, forwards] = [(specular * strength * (1 - g)) / 2, (specular * strength * (1 + g)) / 2];
  // Disney's glass and its diffuse reflection have one colour.
  const color = rgb((c) => blend(base[c], reflected + transmission, scattered[c], backwards));
  const warnings = warningsWhere([
    transmission > 0 && !sameValue(color, base),
    'its thin glass and its scattered light share one colour',
  ]);
  if (passed + forwards === 0) return { settings: { thin: true, transmission, color }, warnings };

  // Only the base colour can have a texture, so it stands in for a transmitted colour that has one.
  const [baseTexture] = textureInfos(material);
  const ownTexture = (passed > 0 ? extension?.diffuseTransmissionColorTexture : undefined) ?? colorTexture;
  const transmitted = rgb((c) => blend(tint[c], passed, scattered[c], forwards));
  const isBase = ownTexture?.index === baseTexture?.index && sameValue(transmitted, color);
  return {
    settings: {
      thin: true,
      transmission,
      color,
      diffuseTransmission: (passed + forwards) / (passed + forwards + reflected + backwards),
      diffuseTransmissionColor: isBase || (ownTexture && baseTexture) ? undefined : transmitted,
    },
    warnings: [
      ...warnings,
      ...warningsWhere(
        [
          ownTexture && !isBase,
          baseTexture
            ? 'its diffuse transmission takes the base colour in place of its own texture'
            : "the texture of its diffuse transmission's colour is left out",
        ],
        [
          hasVolume && volume?.attenuationDistance,
          'the volume behind its diffuse transmission absorbs no light',
        ],
      ),
    ],
  };
}

/** A weighted mean, which is exactly `a` where `b` has no weight. */
function blend(a: number, weightOfA: number, b: number, weightOfB: number): number {
  if (weightOfB === 0) return a;
  return weightOfA === 0 ? b : a + ((b - a) * weightOfB) / (weightOfA + weightOfB);
}
