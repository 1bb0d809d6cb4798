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
  const coarse = resampled(map, excess, width, height);
  const brightness = (x: number, y: number): number =>
    coarse.rgba[4 * (clamp(y, 0, height - 1) * width + ((x + width) % width))];
  const values = Float64Array.from({ length: width * height }, (_, cell) => {
    let sum = 0;
    for (let k = 0; k < 9; k++)
      sum +=
        SPREAD[k] *
        brightness((cell % width) + (k % 3) - 1, Math.floor(cell / width) + Math.floor(k / 3) - 1);
    return sum;
  });
  const solidAngles = values.map((_, cell) => {
    const y = Math.floor(cell / width);
    return (
      (2 * Math.PI * (Math.cos((Math.PI * y) / height) - Math.cos((Math.PI * (y + 1)) / height))) / width
    );
  });
  const total = values.reduce((sum, value, cell) => sum + value * solidAngles[cell], 0);
  const densities = values.map((value) =>
    total > 0 ? (value / total + FLOOR / (4 * Math.PI)) / (1 + FLOOR) : 1 / (4 * Math.PI),
  );

  const shares = densities.map((density, cell) => density * solidAngles[cell] * values.length);
  const [poor, rich] = [true, false].map((isPoor) =>
    [...shares.keys()].filter((cell) => shares[cell] < 1 === isPoor),
  );
  const rgba = new Float32Array(4 * values.length);
  for (const [cell, density] of densities.entries()) rgba.set([1, cell, density], 4 * cell);
  for (let cell; rich.length > 0 && (cell = poor.pop()) !== undefined;) {
    const donor = rich[rich.length - 1];
    rgba.set([shares[cell], donor], 4 * cell);
    shares[donor] -= 1 - shares[cell];
    if (shares[donor] < 1) poor.push(...rich.splice(-1));
  }
  return { width, height, rgba };
}
