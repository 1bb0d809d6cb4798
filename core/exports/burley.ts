/** The shadow edge of normalized diffusion (Christensen and Burley 2015), by which Unity and Unreal blur the screen. */
import { edgeOfFineBins, type ShadowEdge } from '../optics/shadow-edge';
import { FINE_BIN_EDGES } from '../transport/radial-bins';

/** The share of the light that leaves beyond r, for d = 1. */
function tail(r: number): number {
  return (Math.exp(-r) + 3 * Math.exp(-r / 3)) / 4;
}

/** With a `cutoff`, in units of d, the profile ends there and is normalized again. */
export function burleyEdge(total: number, d: number, cutoff = Infinity): ShadowEdge {
  const beyond = (edge: number): number => tail(Math.min(FINE_BIN_EDGES.at(edge) ?? Infinity, cutoff));
  const unscaled = edgeOfFineBins((bin) => beyond(bin) - beyond(bin + 1));
  return { ...unscaled, total, width: d * unscaled.width };
}

/** The d that gives this edge's width. */
export function burleyDistance({ width }: ShadowEdge): number {
  return width / burleyEdge(1, 1).width;
}

export const SCREEN_BLUR =
  'its profile has another shape, and a blur on the screen misses the light that the camera does not see';
