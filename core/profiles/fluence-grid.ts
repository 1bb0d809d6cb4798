/** The choice of a grid for the reference's fluence. */
import { InputError } from '../errors';
import { formatNumber, sumOf } from '../numbers';
import { CHANNELS } from '../optics/rgb';
import { extentOf, type FluenceGrid } from '../transport/fluence';
import { layerTable } from '../transport/layer-table';
import { experimentOn, type Medium, MIN_THICKNESS } from '../transport/medium';
import { suggestedRadius } from './extent';

/** The size of a fluence grid, in mm. */
export interface FluenceExtent {
  radius: number;
  depth: number;
}

/** A grid is refused if it makes a photon take over this many steps, and this many times as many as without it. */
const [MAX_STEPS, MAX_SLOWDOWN] = [1e5, 50];

/**
 * The default extent reaches as far as the profile, and as deep again below any clear layers, or to the bottom if
 * that is near.
 */
export function suggestedExtent(medium: Medium): FluenceExtent {
  const radius = suggestedRadius(medium);
  const clear = medium.layers.filter(({ sigmaA, sigmaS }) => ![...sigmaA, ...sigmaS].some(Boolean));
  const reach = radius + sumOf(clear.map(({ thickness }) => thickness ?? 0));
  const whole = sumOf(medium.layers.map(({ thickness }) => thickness ?? Infinity));
  const depth = whole <= 2 * reach ? whole : reach;
  return traceableExtent(medium, { radius, depth: Number(depth.toPrecision(14)) });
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
function isTraceable(medium: Medium, extent: FluenceExtent): boolean {
  return CHANNELS.every((channel) => {
    const experiment = experimentOn(medium, channel, 0);
    const limit = Math.max(MAX_STEPS, MAX_SLOWDOWN * layerTable(experiment).stepsPerPhoton);
    return layerTable(experiment, gridOver(extent, [1, 1], false)).stepsPerPhoton <= limit;
  });
}

/** Halves the longer side of an extent until it can be traced. */
function traceableExtent(medium: Medium, extent: FluenceExtent): FluenceExtent {
  const longer = Math.max(extent.radius, extent.depth);
  if (longer < MIN_THICKNESS || isTraceable(medium, extent)) return extent;
  const half = Number((longer / 2).toPrecision(2));
  return traceableExtent(medium, {
    radius: Math.min(extent.radius, half),
    depth: Math.min(extent.depth, half),
  });
}

export function checkGrid(medium: Medium, grid: FluenceGrid): void {
  const extent = { radius: extentOf(grid.radius), depth: extentOf(grid.depth) };
  if (isTraceable(medium, extent)) return;
  const { radius, depth } = traceableExtent(medium, extent);
  throw new InputError(
    `the fluence grid spans too many mean free paths of a medium that absorbs almost nothing; one of ${formatNumber(radius)} by ${formatNumber(depth)} mm can be traced`,
  );
}
