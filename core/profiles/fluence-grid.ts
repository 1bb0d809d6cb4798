/** The choice of a grid for the reference's fluence. */
import { InputError } from '../errors';
import { sumOf } from '../numbers';
import { CHANNELS } from '../optics/rgb';
import type { FluenceGrid } from '../transport/fluence';
import { layerTable } from '../transport/layer-table';
import { experimentOn, type Medium } from '../transport/medium';
import { suggestedRadius } from './extent';

/** In mm. */
export interface FluenceExtent {
  radius: number;
  depth: number;
}

/** A grid is refused if it makes a photon take over this many steps, and this many times as many as without it. */
const [MAX_STEPS, MAX_SLOWDOWN] = [1e5, 50];

/** As far as the profile reaches, and as deep again below any clear layers, or to the bottom if that is near. */
export function suggestedExtent(medium: Medium): FluenceExtent {
  const radius = suggestedRadius(medium);
  const clear = medium.layers.filter(({ sigmaA, sigmaS }) => ![...sigmaA, ...sigmaS].some(Boolean));
  const reach = radius + sumOf(clear.map(({ thickness }) => thickness ?? 0));
  const whole = sumOf(medium.layers.map(({ thickness }) => thickness ?? Infinity));
  const depth = whole <= 2 * reach ? whole : reach;
  return { radius, depth: Number(depth.toPrecision(14)) };
}

export function gridOver(
  { radius, depth }: FluenceExtent,
  [radialCount, depthCount]: [number, number],
  multipleOnly: boolean,
): FluenceGrid {
  return {
    radius: { width: radius / radialCount, count: radialCount },
    depth: { width: depth / depthCount, count: depthCount },
    minScatterings: multipleOnly ? 2 : 0,
  };
}

/** Photons cannot walk on spheres within a grid, so a vast one in a medium that hardly absorbs would take days. */
export function checkGrid(medium: Medium, grid: FluenceGrid): void {
  for (const channel of CHANNELS) {
    const experiment = experimentOn(medium, channel, 0);
    const limit = Math.max(MAX_STEPS, MAX_SLOWDOWN * layerTable(experiment).stepsPerPhoton);
    if (layerTable(experiment, grid).stepsPerPhoton > limit) {
      throw new InputError(
        'the fluence grid spans too many mean free paths of a medium that absorbs almost nothing; make it smaller',
      );
    }
  }
}
