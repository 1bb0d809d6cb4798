/** The edge spread function of a radial profile: how light falls off across a straight shadow on a thick, flat object. */
import { FINE_BIN_EDGES } from '../transport/radial-bins';
import { findRoot } from './roots';

export interface Ring {
  radius: number;
  power: number;
}

export interface ShadowEdge {
  /** The total reflectance, which is the light far from the shadow. */
  total: number;
  /** How far into the shadow the light falls to a tenth of the total. It is 0 if there is no light. */
  width: number;
  /** The profile's shape: radii in units of the width, and powers that sum to 1. So `total` and `width` scale it. */
  rings: Ring[];
}

export const WIDTH_LEVEL = 0.1;

/** The power that lands beyond a line at the distance x ≥ 0 from the rings' centre. */
function powerBeyond(rings: Ring[], x: number): number {
  return rings.reduce(
    (sum, { radius, power }) => (radius > x ? sum + (power * Math.acos(x / radius)) / Math.PI : sum),
    0,
  );
}

/** The rings must be in order of radius. */
export function edgeOfRings(all: Ring[]): ShadowEdge {
  const rings = all.filter(({ power }) => power !== 0);
  const total = rings.reduce((sum, { power }) => sum + power, 0);
  if (!(total > 0)) return { total: 0, width: 0, rings: [] };
  const miss = (logX: number): number => powerBeyond(rings, Math.exp(logX)) / total - WIDTH_LEVEL;
  const [near, far] = [rings[0].radius / 2, rings[rings.length - 1].radius].map(Math.log);
  const width = Math.exp(findRoot(miss, [near, miss(near)], [far, miss(far)], 1e-8));
  return {
    total,
    width,
    rings: rings.map(({ radius, power }) => ({ radius: radius / width, power: power / total })),
  };
}

/** The edge of a profile that is given by its power in each of a tally's fine bins, the overflow bin included. */
export function edgeOfFineBins(powerIn: (bin: number) => number): ShadowEdge {
  return edgeOfRings(
    Array.from(FINE_BIN_EDGES, (inner, bin) => ({
      radius: (inner + (FINE_BIN_EDGES.at(bin + 1) ?? inner)) / 2,
      power: powerIn(bin),
    })),
  );
}

/** The light at the distance x into the shadow. On the lit side, x is negative. */
export function lightAt({ total, width, rings }: ShadowEdge, x: number): number {
  const beyond = powerBeyond(rings, Math.abs(x) / width);
  return total * (x < 0 ? 1 - beyond : beyond);
}
