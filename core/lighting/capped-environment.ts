/** A random walk samples the brightest parts of an environment as lights. It finds the rest, under a cap, by chance. */
import { clamp, radians } from '../numbers';
import { luminance, type Rgb } from '../optics/rgb';
import { type Pixels, resampled } from './image';

/** In units of the mean luminance. An environment with nothing above the first is found well enough by chance. */
const [MIN_PEAK, CAP] = [2, 4];
export const [BLURRED_COLUMNS, BLURRED_ROWS] = [64, 32];
/** In degrees. Refraction widens a kernel of 15° inside a medium to about this. */
const BLUR_RADIUS = 20;
/** The steps of Roberts' R2 sequence. */
const R2 = [0.7548776662, 0.569840291];

export interface CappedEnvironment {
  /** A luminance. */
  cap: number;
  /** RGBA of what lies under the cap, blurred by Epanechnikov's kernel. A map that is coarser than this has none. */
  blurred?: Float32Array;
}

export function luminanceAt({ rgba }: Pixels, pixel: number): number {
  return luminance([rgba[4 * pixel], rgba[4 * pixel + 1], rgba[4 * pixel + 2]]);
}

export function cappedEnvironment(map: Pixels): CappedEnvironment | undefined {
  let [sum, weights, peak] = [0, 0, 0];
  for (let y = 0; y < map.height; y++) {
    const weight = Math.sin((Math.PI * (y + 0.5)) / map.height);
    weights += weight * map.width;
    for (let x = 0; x < map.width; x++) {
      const value = luminanceAt(map, y * map.width + x);
      sum += weight * value;
      peak = Math.max(peak, value);
    }
  }
  if (peak <= (MIN_PEAK * sum) / weights) return undefined;
  const cap = (CAP * sum) / weights;
  if (map.width < BLURRED_COLUMNS || map.height < BLURRED_ROWS) return { cap };
  const rgb: Rgb = [0, 0, 0];
  const capped = (x: number, y: number, c: number): number => {
    // The shaders cap the interpolated map, which keeps more light than capping its pixels would.
    const index = y * map.width + x;
    if (c === 0) interpolate(map, x + ((index * R2[0]) % 1) - 0.5, y + ((index * R2[1]) % 1) - 0.5, rgb);
    return rgb[c] * Math.min(cap / luminance(rgb), 1);
  };
  return { cap, blurred: blur(resampled(map, capped, BLURRED_COLUMNS, BLURRED_ROWS)) };
}

/** As lookAlong in shaders/lighting/environment.glsl. */
function interpolate({ width, height, rgba }: Pixels, x: number, y: number, into: Rgb): void {
  const [left, bottom] = [Math.floor(x), Math.floor(y)];
  into.fill(0);
  for (let corner = 0; corner < 4; corner++) {
    const [column, row] = [left + (corner & 1), bottom + (corner >> 1)];
    const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
    const at = 4 * (clamp(row, 0, height - 1) * width + ((column + width) % width));
    for (let c = 0; c < 3; c++) into[c] += weight * rgba[at + c];
  }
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
