/** The media that maps give to the random walk. shaders/random-walk/mapped-medium.glsl does the same for each path. */
import type { Material } from '../optics/material';
import { referenceAlbedoCode, referenceCoAlbedo } from '../optics/reference-inversion';
import { rgb, type Rgb } from '../optics/rgb';
import { type LoadedMap, type MapRole, type Maps, MIN_MEAN_FREE_PATH_SCALE, unpackTexel } from './map';
import { mediumWith } from './mapped-medium';

/** A brighter colour is walked as this one, and scaled. */
export const MAX_WALK_REFLECTANCE = 0.95;
export const INVERSION_INTERVALS = 32;

/** A texel for each interval of the reflectance's square root, with the albedo's code at its two ends. */
export function inversionTexels(medium: Material, isDiffuse: boolean): number[] {
  const codeAt = (knot: number): number =>
    referenceAlbedoCode(MAX_WALK_REFLECTANCE * Math.min(knot / INVERSION_INTERVALS, 1) ** 2, {
      ...medium,
      isDiffuse,
    });
  return Array.from({ length: INVERSION_INTERVALS + 1 }, (_, k) => [codeAt(k), codeAt(k + 1), 0, 0]).flat();
}

/** A prime number of samples, so that they do not line up in a few columns. */
const MEAN_SAMPLES = 1021;

/** A map's mean, from some of its texels. Vertex colours are not known here, so a map of those has none. */
function meanOf(role: MapRole, map: LoadedMap | undefined): Rgb | undefined {
  const tiles =
    map?.layers.flatMap((layer) => layer?.tiles.map((tile) => ({ ...layer, ...tile })) ?? []) ?? [];
  if (tiles.length === 0) return undefined;
  return rgb((c) => {
    let sum = 0;
    for (const { texels, factor } of tiles)
      for (let k = 0; k < MEAN_SAMPLES; k++)
        sum += factor[c] * unpackTexel(role, texels[Math.floor((k / MEAN_SAMPLES) * texels.length)], c);
    return sum / MEAN_SAMPLES / tiles.length;
  });
}

/** The medium of the maps' mean values, which stands for them where light is guided and a walk's length is estimated. */
export function typicalMedium(medium: Material, maps: Maps): Material {
  const reflectance = meanOf('color', maps.color);
  const scale = Math.max(meanOf('meanFreePath', maps.meanFreePath)?.[0] ?? 1, MIN_MEAN_FREE_PATH_SCALE);
  const colored = reflectance
    ? mediumWith(
        medium,
        rgb((c) => referenceCoAlbedo(Math.min(reflectance[c], MAX_WALK_REFLECTANCE), medium)),
      )
    : medium;
  return {
    ...medium,
    sigmaA: rgb((c) => colored.sigmaA[c] / scale),
    sigmaS: rgb((c) => colored.sigmaS[c] / scale),
  };
}
