/**
 * A point cloud is gathered at four levels of reflectance at once, its *anchors*, and each pixel interpolates between
 * them. So they are placed where the colour map has its values.
 */
import { clamp } from '../numbers';
import { CHANNELS, rgb, type Rgb } from '../optics/rgb';
import { type LoadedMap, type MapLayer, MIN_MEAN_FREE_PATH_SCALE, type MapRole, unpackTexel } from './map';
import { levelOf, REFLECTANCE_LEVELS } from './reflectance-levels';

export const ANCHORS = 4;

/** Tables are made for mean free paths at most this factor apart, and are stretched to serve those between. */
const MAX_SCALE_RATIO = Math.SQRT2;
export const MAX_SCALE_LEVELS = scaleLevelCount(MIN_MEAN_FREE_PATH_SCALE, 1);

const SAMPLES_PER_MAP = 2 ** 14;
const BINS_PER_LEVEL = 4;
/**
 * The relative error of a pixel: per level beyond the outer anchors, and between them per unit of the product of its
 * distances from all four, as for any cubic. Both are those of the dipole on a back-lit plate.
 */
const [OUTER_ERROR, CUBIC_ERROR] = [0.15, 4e-4];

/** What a map holds at evenly spread texels. A layer that is null gives `undefined`. */
function valuesOf(role: MapRole, { layers }: LoadedMap): (Rgb | undefined)[] {
  const count = Math.ceil(SAMPLES_PER_MAP / layers.length);
  return layers.flatMap((layer) =>
    Array.from({ length: count }, (_, k) => (layer ? sampleOf(role, layer, k) : undefined)),
  );
}

function sampleOf(role: MapRole, { tiles, factor }: MapLayer, k: number): Rgb {
  if (tiles.length === 0) return factor;
  const { texels } = tiles[k % tiles.length];
  // Multiples of the golden ratio fall in step with no pattern.
  const texel = texels[Math.floor(((k * 0.6180339887498949) % 1) * texels.length)];
  return rgb((c) => factor[c] * unpackTexel(role, texel, c));
}

/** A histogram of each channel's levels. */
function histogramsOf(
  map: LoadedMap,
  vertexColors: Float32Array | undefined,
  own: Rgb | undefined,
): Float64Array[] {
  const histograms = CHANNELS.map(() => new Float64Array(BINS_PER_LEVEL * (REFLECTANCE_LEVELS - 1) + 1));
  for (const [k, value] of valuesOf('color', map).entries()) {
    const u = (k * 0.7548776662466927) % 1;
    for (const c of CHANNELS) {
      const tint = !map.usesVertexColors
        ? 1
        : (vertexColors?.[3 * Math.floor((u * vertexColors.length) / 3) + c] ?? 1);
      const reflectance = value ? tint * value[c] : own?.[c];
      if (reflectance === undefined) continue;
      // Counting the bins on both sides keeps a uniform map between two anchors.
      const place = BINS_PER_LEVEL * levelOf(reflectance);
      for (const bin of [Math.floor(place), Math.ceil(place)]) histograms[c][bin]++;
    }
  }
  return histograms;
}

/** The four ascending levels with the least squared error over a histogram. */
function bestAnchors(histogram: Float64Array): number[] {
  const bins = [...histogram.keys()].filter((bin) => histogram[bin] > 0);
  let [best, least] = [[0, 1, 2, 3], Infinity];
  for (let a = 0; a < REFLECTANCE_LEVELS; a++)
    for (let b = a + 1; b < REFLECTANCE_LEVELS; b++)
      for (let c = b + 1; c < REFLECTANCE_LEVELS; c++)
        for (let d = c + 1; d < REFLECTANCE_LEVELS; d++) {
          // The first term keeps anchors together when a map has so few values that several choices are exact.
          let cost = 1e-9 * (d - a);
          for (let k = 0; k < bins.length && cost < least; k++) {
            const x = bins[k] / BINS_PER_LEVEL;
            const beyond = Math.max(a - x, x - d);
            const error =
              beyond > 0 ? OUTER_ERROR * beyond : CUBIC_ERROR * (x - a) * (x - b) * (x - c) * (x - d);
            cost += histogram[bins[k]] * error * error;
          }
          if (cost < least) [best, least] = [[a, b, c, d], cost];
        }
  return best;
}

/** Each anchor's level in each channel. `own` is the reflectance of the places that the map leaves out. */
export function anchorsOf(map: LoadedMap | undefined, vertexColors?: Float32Array, own?: Rgb): Rgb[] {
  const levels = map && histogramsOf(map, vertexColors, own).map(bestAnchors);
  return Array.from({ length: ANCHORS }, (_, anchor) => rgb((c) => levels?.[c][anchor] ?? anchor));
}

function scaleLevelCount(smallest: number, largest: number): number {
  return 1 + Math.ceil(Math.log(largest / smallest) / Math.log(MAX_SCALE_RATIO));
}

/** The scales that get tables: from the largest of a mean free path map down to its smallest, in equal ratios. */
export function scaleLevelsOf(map: LoadedMap | undefined, maxCount = MAX_SCALE_LEVELS): number[] {
  const scales = map
    ? valuesOf('meanFreePath', map).map((value) => clamp(value?.[0] ?? 1, MIN_MEAN_FREE_PATH_SCALE, 1))
    : [1];
  const [smallest, largest] = [Math.min(...scales), Math.max(...scales)];
  const count = Math.min(scaleLevelCount(smallest, largest), maxCount);
  return Array.from({ length: count }, (_, k) => largest * (smallest / largest) ** (k / (count - 1) || 0));
}
