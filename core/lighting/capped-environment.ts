/**
 * Splits an environment map at a luminance cap, for the random walk. The excess above the cap is sampled as a
 * light (next-event estimation); the rest is gathered by paths that escape.
 */
import { EXCESS_ENTRY, MAP_PIXEL } from '../gpu-layout/lighting';
import { aliasTable } from '../monte-carlo/alias-table';
import { radians } from '../numbers';
import { downsample, luminanceAt, type Pixels } from './image';

/** Both are multiples of the mean luminance. A map whose peak is below MIN_PEAK needs no light sampling. */
const [MIN_PEAK, CAP] = [2, 4];
export const [BLURRED_COLUMNS, BLURRED_ROWS] = [64, 32];
/** The blur's radius in degrees. Refraction widens a kernel of 15° inside a medium to about this. */
const BLUR_RADIUS = 20;

export interface CappedEnvironment {
  /** The luminance to which each pixel is clamped before the map is interpolated. */
  cap: number;
  /**
   * An alias table of the pixels above the cap. An entry's last two floats are its pixel and its alias's, as
   * a packed MAP_PIXEL.
   */
  excess: Float32Array;
  /** The integral over all directions of the luminance over the cap. */
  excessPower: number;
  /**
   * The capped map as RGBA, blurred by an Epanechnikov kernel. It is absent if the map is coarser than the
   * blur's grid.
   */
  blurred?: Float32Array;
}

export function cappedEnvironment(map: Pixels): CappedEnvironment | undefined {
  let [sum, weights, peak] = [0, 0, 0];
  for (let y = 0; y < map.height; y++) {
    const weight = midpointSolidAngle(map, y);
    weights += weight * map.width;
    for (let x = 0; x < map.width; x++) {
      const value = luminanceAt(map, y * map.width + x);
      sum += weight * value;
      peak = Math.max(peak, value);
    }
  }
  if (peak <= (MIN_PEAK * sum) / weights) return undefined;
  const cap = (CAP * sum) / weights;
  const isCoarse = map.width < BLURRED_COLUMNS || map.height < BLURRED_ROWS;
  const blurred = isCoarse ? undefined : blur(downsample(map, BLURRED_COLUMNS, BLURRED_ROWS, cap));
  return { cap, ...excessOver(cap, map), blurred };
}

/**
 * A pixel's solid angle by the midpoint rule. The shader divides by the same sine when it samples the excess,
 * so the exact solid angle would bias the result.
 */
function midpointSolidAngle({ width, height }: Pixels, y: number): number {
  return (2 * Math.PI ** 2 * Math.sin((Math.PI * (y + 0.5)) / height)) / (width * height);
}

function excessOver(cap: number, map: Pixels): Pick<CappedEnvironment, 'excess' | 'excessPower'> {
  const [pixels, powers]: number[][] = [[], []];
  for (let y = 0; y < map.height; y++) {
    const weight = midpointSolidAngle(map, y);
    for (let x = 0; x < map.width; x++) {
      const excessLuminance = luminanceAt(map, y * map.width + x) - cap;
      if (excessLuminance <= 0) continue;
      pixels.push(MAP_PIXEL.pack({ x, y }));
      powers.push(weight * excessLuminance);
    }
  }
  const excess = aliasTable(Float64Array.from(powers));
  const { stride, offsets } = EXCESS_ENTRY;
  for (let entry = 0; entry < pixels.length; entry++) {
    excess[stride * entry + offsets.pixel] = pixels[entry];
    excess[stride * entry + offsets.aliasPixel] = pixels[excess[stride * entry + offsets.alias]];
  }
  return { excess, excessPower: powers.reduce((sum, power) => sum + power, 0) };
}

function blur({ width, height, rgba }: Pixels): Float32Array {
  const versine = 1 - Math.cos(radians(BLUR_RADIUS));
  const blurred = new Float32Array(rgba.length);
  for (let row = 0; row < height; row++)
    for (let other = 0; other < height; other++) {
      const [a, b] = [row, other].map((each) => (Math.PI * (each + 0.5)) / height);
      for (let shift = 0; shift < width; shift++) {
        const cosine =
          Math.cos(a) * Math.cos(b) + Math.sin(a) * Math.sin(b) * Math.cos((2 * Math.PI * shift) / width);
        const weight = Math.sin(b) * (1 - (1 - cosine) / versine);
        for (let x = 0; weight > 0 && x < width; x++)
          for (let c = 0; c < 4; c++)
            blurred[4 * (row * width + x) + c] +=
              weight * rgba[4 * (other * width + ((x + shift) % width)) + c];
      }
    }
  return blurred.map((value, at) => value / blurred[at | 3]);
}
