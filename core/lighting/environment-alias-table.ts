/** Importance sampling of an environment in one lookup: Walker's alias method, over a coarse grid of the map. */
import { ENVIRONMENT_CELL } from '../gpu-layout/lighting';
import { aliasTable } from '../monte-carlo/alias-table';
import { clamp } from '../numbers';
import { solidAngleOf } from './environment';
import { downsample, luminanceAt, type Pixels } from './image';

const [COLUMNS, ROWS] = [512, 256];
/** The weight of a uniform pdf that is mixed in, relative to the luminance's, so that no direction has a pdf of 0. */
const UNIFORM_WEIGHT = 0.1;
/** The 3 × 3 weights with which bilinear filtering spreads a texel over its own and the adjacent cells. */
const BILINEAR_KERNEL = [1, 6, 1, 6, 36, 6, 1, 6, 1];

/** The sampling table. Each cell holds its acceptance probability, its alias, and its pdf per steradian. */
export function environmentAliasTable(map: Pixels): Pixels {
  const [width, height] = [Math.min(map.width, COLUMNS), Math.min(map.height, ROWS)];
  const values = filteredLuminance(downsample(map, width, height));
  const solidAngles = new Float64Array(values.length);
  let total = 0;
  for (let y = 0; y < height; y++)
    solidAngles.fill(solidAngleOf({ width, height }, y), y * width, (y + 1) * width);
  for (let cell = 0; cell < values.length; cell++) total += values[cell] * solidAngles[cell];

  const pdfs = values.map((value) =>
    total > 0 ? (value / total + UNIFORM_WEIGHT / (4 * Math.PI)) / (1 + UNIFORM_WEIGHT) : 1 / (4 * Math.PI),
  );
  const rgba = aliasTable(pdfs.map((pdf, cell) => pdf * solidAngles[cell]));
  const { stride, offsets } = ENVIRONMENT_CELL;
  for (let cell = 0; cell < pdfs.length; cell++) rgba[stride * cell + offsets.pdf] = pdfs[cell];
  return { width, height, rgba };
}

/** The luminance, convolved with BILINEAR_KERNEL. */
function filteredLuminance(coarse: Pixels): Float64Array {
  const { width, height } = coarse;
  const sums = new Float64Array(width * height);
  for (let k = 0; k < 9; k++)
    for (let y = 0; y < height; y++) {
      const [row, shift] = [width * clamp(y + Math.floor(k / 3) - 1, 0, height - 1), (k % 3) - 1 + width];
      for (let x = 0; x < width; x++)
        sums[y * width + x] += BILINEAR_KERNEL[k] * luminanceAt(coarse, row + ((x + shift) % width));
    }
  return sums;
}
