/**
 * How each version of Cycles turns the Subsurface Scattering node into a medium, and the inverse. The facts are from
 * its kernel/closure/bssrdf.h and kernel/integrator/subsurface*.h, at releases from 3.0 to 5.2.
 */
import { clamp } from '../numbers';
import type { Boundary } from '../optics/half-space';
import { findRoot } from '../optics/roots';
import type { ShadowEdge } from '../optics/shadow-edge';
import { vanDeHulstAlbedo } from '../optics/van-de-hulst';
import { cyclesWalk, type Refraction, walkEdge, walkTotal } from './cycles-walk';
import type { Sampling } from './target';

export interface CyclesVersion {
  label: string;
  /** The first release, and the name of the walk in its Python API. */
  first: [major: number, minor: number];
  method: string;
  refractsIn: boolean;
  albedoOf(color: number, g: number): number;
  /** The mean free path 1/σt for a radius of 1. */
  meanFreePath(g: number): number;
}

/** What every version takes. */
export const ANISOTROPY_LIMITS: [number, number] = [0, 0.9];
export const IOR_LIMITS: [number, number] = [1.01, 3.8];
const MAX_ALBEDO = 0.999999;

/** The polynomials in g of Wrenninge, Villemin and Hery, "Path Traced Subsurface Scattering" (2017). */
// prettier-ignore
const WRENNINGE = [
  [1.8260523782, -1.28451056436, -1.79904629312, 9.19393289202, -22.8215585862, 32.0234874259, -23.6264803333, 7.21067002658],
  [0, 31.1491581433, -201.847017512, 841.576016723, -2018.09288505, 2731.71560286, -1935.41424244, 559.009054474],
  [1.09686102424, -0.394704063468, 1.05258115941, -8.83963712726, 28.8643230661, -46.8802913581, 38.5402837518, -12.7181042538],
  [0.496310210422, 0.360146581622, -2.15139309747, 17.8896899217, -55.2984010333, 82.065982243, -58.5106008578, 15.8478295021],
  [0, 76.7316253952, -594.356773233, 2448.8834203, -5576.68528998, 7116.60171912, -4763.54467887, 1303.5318055],
  [2.40602999408, -2.51814844609, 9.18494908356, -79.2191708682, 259.082868209, -403.613804597, 302.85712436, -87.4370473567],
];

function wrenningeAlbedo(color: number, g: number): number {
  const [p, q, r, s, t, u] = WRENNINGE.map((terms) => terms.reduceRight((sum, term) => sum * g + term));
  const dark = p * Math.atan((4.98511194385 + 0.127355959438 * Math.exp(q)) * color) ** r;
  const bright = s * Math.atan((4.23190299701 + 0.00310603949088 * Math.exp(t)) * color) ** u;
  return dark + color ** 0.25 * (bright - dark);
}

const BEFORE_5_2 = {
  albedoOf: wrenningeAlbedo,
  meanFreePath: (g: number): number => (1 - g) / (4 * Math.PI),
};

// prettier-ignore
export const CYCLES_VERSIONS: CyclesVersion[] = [
  { label: '3.0 to 3.6', first: [3, 0], method: 'RANDOM_WALK_FIXED_RADIUS', refractsIn: false, ...BEFORE_5_2 },
  { label: '4.0 to 5.1', first: [4, 0], method: 'RANDOM_WALK', refractsIn: true, ...BEFORE_5_2 },
  { label: '5.2 and later', first: [5, 2], method: 'RANDOM_WALK', refractsIn: true, albedoOf: vanDeHulstAlbedo, meanFreePath: () => 1 },
];

/** One channel of the node, for a fixed version, anisotropy and index. */
export interface CyclesModel {
  total(color: number): number;
  /** The edge's width has the radius's unit. */
  edge(color: number, radius: number): ShadowEdge;
  /** The colour that shows this total, or the nearest to it. */
  colorFor(total: number): number;
}

export async function cyclesModel(
  version: CyclesVersion,
  { g, ior, share = 1, alpha = 1 }: Boundary & Partial<Refraction>,
  sampling: Sampling,
): Promise<CyclesModel> {
  const walk = await cyclesWalk(
    { g, refraction: version.refractsIn ? { share, ior, alpha } : undefined },
    sampling,
  );
  const albedoOf = (color: number): number =>
    color > 0 ? clamp(version.albedoOf(color, g), 0, MAX_ALBEDO) : 0;
  const total = (color: number): number => walkTotal(walk, albedoOf(color));
  const brightest = total(1);
  return {
    total,
    edge(color, radius) {
      const edge = walkEdge(walk, albedoOf(color));
      return { ...edge, width: edge.width * radius * version.meanFreePath(g) };
    },
    colorFor: (wanted) =>
      wanted >= brightest
        ? 1
        : findRoot((color) => total(color) - wanted, [1, brightest - wanted], [0, -wanted], 1e-5 * wanted),
  };
}
