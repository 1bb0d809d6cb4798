/** Importance sampling of an environment in one lookup: Walker's alias method, over a coarse grid of the map. */
import { clamp } from '../numbers';
import { luminanceAt } from './capped-environment';
import { type Pixels, resampled } from './image';

const [COLUMNS, ROWS] = [512, 256];
/** Every direction gets this share of the mean, so that none is left out. */
const FLOOR = 0.1;
/** How bilinear filtering spreads a texel over the cells around it. */
const SPREAD = [1, 6, 1, 6, 36, 6, 1, 6, 1];

/**
 * For each cell: the chance of keeping it, the cell to take otherwise, and its density for each steradian.
 * With a `cap`, the density follows the luminance above it, as in MIS compensation (Karlík et al. 2019).
 */
export function skyGrid(map: Pixels, cap = 0): Pixels {
  const [width, height] = [Math.min(map.width, COLUMNS), Math.min(map.height, ROWS)];
  const excess = (x: number, y: number, c: number): number =>
    c === 0 ? Math.max(luminanceAt(map, y * map.width + x) - cap, 0) : 0;
  const values = spread(resampled(map, excess, width, height));
  const solidAngles = new Float64Array(values.length);
  let total = 0;
  for (let y = 0; y < height; y++) {
    const band = Math.cos((Math.PI * y) / height) - Math.cos((Math.PI * (y + 1)) / height);
    solidAngles.fill((2 * Math.PI * band) / width, y * width, (y + 1) * width);
  }
  for (let cell = 0; cell < values.length; cell++) total += values[cell] * solidAngles[cell];

  const [rgba, shares] = [new Float32Array(4 * values.length), new Float64Array(values.length)];
  const [poor, rich]: number[][] = [[], []];
  for (let cell = 0; cell < values.length; cell++) {
    const density =
      total > 0 ? (values[cell] / total + FLOOR / (4 * Math.PI)) / (1 + FLOOR) : 1 / (4 * Math.PI);
    shares[cell] = density * solidAngles[cell] * values.length;
    (shares[cell] < 1 ? poor : rich).push(cell);
    rgba[4 * cell] = 1;
    rgba[4 * cell + 1] = cell;
    rgba[4 * cell + 2] = density;
  }
  for (let cell; rich.length > 0 && (cell = poor.pop()) !== undefined;) {
    const donor = rich[rich.length - 1];
    rgba[4 * cell] = shares[cell];
    rgba[4 * cell + 1] = donor;
    shares[donor] -= 1 - shares[cell];
    if (shares[donor] < 1) poor.push(...rich.splice(-1));
  }
  return { width, height, rgba };
}

/** The first channel, weighted by SPREAD. */
function spread({ width, height, rgba }: Pixels): Float64Array {
  const sums = new Float64Array(width * height);
  for (let k = 0; k < 9; k++)
    for (let y = 0; y < height; y++) {
      const [row, shift] = [width * clamp(y + Math.floor(k / 3) - 1, 0, height - 1), (k % 3) - 1 + width];
      for (let x = 0; x < width; x++)
        sums[y * width + x] += SPREAD[k] * rgba[4 * (row + ((x + shift) % width))];
    }
  return sums;
}
