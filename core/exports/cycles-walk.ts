/**
 * The random walk of Blender Cycles in a half-space that is seen head on. Unlike the reference's, it reflects nothing
 * at the inside of the boundary, turns isotropic, and has a cap on its bounces. It is traced once without absorption
 * (white Monte Carlo), with lengths in units of 1/σs, and then weighted for any albedo.
 */
import type { Vec3 } from '../geometry/vector';
import { sampleHenyeyGreenstein } from '../optics/phase';
import { edgeOfFineBins, type ShadowEdge } from '../optics/shadow-edge';
import { seededRandom } from '../random';
import { binAt, FINE_BIN_EDGES } from '../transport/radial-bins';
import type { Sampling } from './target';

/** Cycles' BSSRDF_MAX_BOUNCES and SUBSURFACE_RANDOM_WALK_SIMILARITY_LEVEL. */
export const MAX_BOUNCES = 256;
const LAST_ANISOTROPIC_BOUNCE = 9;
/** Below this albedo, Cycles walks with this one and scales the result. */
const MIN_ALBEDO = 0.2;

/** This many paths give the total and the width to better than 1%, even for a dark colour. */
const PATHS = 300_000;
const PATHS_PER_SLICE = 10_000;
/** Russian roulette halves the paths after this many bounces, and again at each doubling. */
const ROULETTE_BOUNCES = 16;

/** This share of the paths is refracted in through GGX microfacets. The rest enter diffusely. */
export interface Refraction {
  share: number;
  ior: number;
  alpha: number;
}

export interface WalkSettings {
  g: number;
  refraction?: Refraction;
}

/** For each path that leaves: its length, the fine bin in which it does, and its weight from Russian roulette. */
export interface CyclesWalk {
  lengths: Float32Array;
  bins: Uint16Array;
  weights: Uint8Array;
}

/** The cosine at which a path enters, for a uniform u. Seen head on, every microfacet is visible. */
function entryCosine(u: number, refraction: Refraction | undefined): number {
  if (!refraction) return Math.sqrt(1 - u);
  const { share, ior, alpha } = refraction;
  if (u >= share) return Math.sqrt((1 - u) / (1 - share));
  const tilt = Math.atan(alpha * Math.sqrt(u / (share - u)));
  return Math.cos(tilt - Math.asin(Math.sin(tilt) / ior));
}

/** Traces one path, and writes it at `slot` if it leaves. Returns whether it did. */
function tracePath(walk: CyclesWalk, slot: number, cosine: number, g: number, random: () => number): boolean {
  const d: Vec3 = [Math.sqrt(1 - cosine * cosine), 0, cosine];
  for (let bounce = 0, x = 0, y = 0, z = 0, length = 0, weight = 1; bounce < MAX_BOUNCES; bounce++) {
    if (bounce === ROULETTE_BOUNCES * weight) {
      if (random() < 0.5) return false;
      weight *= 2;
    }
    const isIsotropic = bounce > LAST_ANISOTROPIC_BOUNCE;
    if (bounce > 0) sampleHenyeyGreenstein(d, isIsotropic ? 0 : g, random(), random());
    const freePath = -Math.log(1 - random()) / (isIsotropic ? 1 - g : 1);
    const leaves = z + freePath * d[2] < 0;
    const t = leaves ? -z / d[2] : freePath;
    x += t * d[0];
    y += t * d[1];
    z += t * d[2];
    length += t;
    if (!leaves) continue;
    walk.lengths[slot] = length;
    walk.bins[slot] = binAt('fine', x * x + y * y);
    walk.weights[slot] = weight;
    return true;
  }
  return false;
}

async function trace({ g, refraction }: WalkSettings, { seed, pause }: Sampling): Promise<CyclesWalk> {
  const random = seededRandom(seed);
  const walk = {
    lengths: new Float32Array(PATHS),
    bins: new Uint16Array(PATHS),
    weights: new Uint8Array(PATHS),
  };
  let count = 0;
  for (let path = 0; path < PATHS; path++) {
    if (path % PATHS_PER_SLICE === 0) await pause?.();
    if (tracePath(walk, count, entryCosine((path + random()) / PATHS, refraction), g, random)) count++;
  }
  return { ...walk, lengths: walk.lengths.subarray(0, count) };
}

const MAX_KEPT = 4;
const kept = new Map<string, Promise<CyclesWalk>>();

export function cyclesWalk(settings: WalkSettings, sampling: Sampling): Promise<CyclesWalk> {
  const key = JSON.stringify([settings, sampling.seed]);
  const walk = kept.get(key) ?? trace(settings, sampling);
  if (!kept.has(key) && kept.size >= MAX_KEPT) kept.clear();
  kept.set(key, walk);
  return walk;
}

function powersOf({ lengths, bins, weights }: CyclesWalk, albedo: number): Float64Array {
  const absorption = 1 / Math.max(albedo, MIN_ALBEDO) - 1;
  const scale = Math.min(albedo / MIN_ALBEDO, 1) / PATHS;
  const powers = new Float64Array(FINE_BIN_EDGES.length);
  for (let k = 0; k < lengths.length; k++)
    powers[bins[k]] += scale * weights[k] * Math.exp(-absorption * lengths[k]);
  return powers;
}

export function walkTotal(walk: CyclesWalk, albedo: number): number {
  return powersOf(walk, albedo).reduce((sum, power) => sum + power);
}

/** The shadow edge for σt = 1. */
export function walkEdge(walk: CyclesWalk, albedo: number): ShadowEdge {
  const powers = powersOf(walk, albedo);
  const edge = edgeOfFineBins((bin) => powers[bin]);
  return { ...edge, width: edge.width / Math.max(albedo, MIN_ALBEDO) };
}
