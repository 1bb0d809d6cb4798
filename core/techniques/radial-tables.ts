/** A profile in cells of equal ratio, as shaders/techniques/profile.glsl reads it. Radii are in units of the reach. */
import { CHANNELS, rgb, type Rgb } from '../optics/rgb';
import type { CumulativeProfile } from './cumulative-profile';

export const CELLS_PER_OCTAVE = 32;
export const RADIAL_CELLS = 28 * CELLS_PER_OCTAVE;
export const QUANTILES = 2048;

/** The inner radius of a cell. The first cell is a disc. */
function innerRadius(cell: number): number {
  return cell === 0 ? 0 : 2 ** ((cell - RADIAL_CELLS) / CELLS_PER_OCTAVE);
}

function cellArea(cell: number): number {
  return Math.PI * (innerRadius(cell + 1) ** 2 - innerRadius(cell) ** 2);
}

const CELLS = Array.from({ length: RADIAL_CELLS }, (_, cell) => cell);

function energyBetween(profile: CumulativeProfile, reach: number, from: number, to: number): Rgb {
  return rgb(
    (c) => profile.within(reach * innerRadius(to), c) - profile.within(reach * innerRadius(from), c),
  );
}

/** Two rows of RGB: the mean of Rd in each cell, and its integral from the cell's inner radius out to the reach. */
export function radialTable(profile: CumulativeProfile, reach: number): number[] {
  return [
    ...CELLS.flatMap((cell) =>
      energyBetween(profile, reach, cell, cell + 1).map((energy) => energy / cellArea(cell)),
    ),
    ...CELLS.flatMap((cell) => energyBetween(profile, reach, cell, RADIAL_CELLS)),
  ];
}

export interface DiscSampling {
  /** The probability of a radius below each cell's inner one. */
  cdf: number[];
  /** The radius at the middle of each of `QUANTILES` equal steps in probability, and its pdf over area. */
  quantiles: { radius: number; pdf: number }[];
}

/** The distribution of the disc's samples: a mixture of every channel of the profiles. */
export function discSampling(profiles: CumulativeProfile[], reach: number): DiscSampling {
  // The tiny uniform part leaves a pdf for a profile that is 0.
  const masses = CELLS.map((cell) => 1e-9 * cellArea(cell));
  for (const profile of profiles) {
    const energies = CELLS.map((cell) => energyBetween(profile, reach, cell, cell + 1));
    const importances = profile.importances(reach);
    for (const c of CHANNELS) {
      const total = energies.reduce((sum, energy) => sum + Math.abs(energy[c]), 0) || 1;
      for (const cell of CELLS) masses[cell] += (importances[c] * Math.abs(energies[cell][c])) / total;
    }
  }
  const total = masses.reduce((sum, mass) => sum + mass);
  let [sum, cell] = [0, 0];
  const cdf = [0, ...masses.map((mass) => (sum += mass) / total)];
  const quantiles = Array.from({ length: QUANTILES }, (_, k) => {
    while (cdf[cell + 1] < (k + 0.5) / QUANTILES) cell++;
    return {
      radius: (innerRadius(cell) + innerRadius(cell + 1)) / 2,
      pdf: masses[cell] / total / cellArea(cell),
    };
  });
  return { cdf, quantiles };
}
