/** The media that the model is fitted to, and their references. */
import { mapConcurrently } from '../../core/concurrently';
import { logit } from '../../core/numbers';
import { pcgHash, seededRandom } from '../../core/random';
import { materialOfMedium, type ReducedMedium } from '../../core/sweep/media';
import { type ReferenceBins, BIN_COUNT, BIN_EDGES } from '../../core/sweep/bins';
import { CpuTracer } from '../../electron/services/cpu-tracer';
import { ReferenceCache } from '../../electron/services/reference-cache';

type MediumRange = Record<keyof ReducedMedium, [low: number, high: number]>;

export interface TrainingMedium extends ReducedMedium {
  isInner: boolean;
  total: number;
  /** The bins' edges, from 0 to infinity, and each bin's share of the light. */
  edges: number[];
  shares: number[];
}

/** The range in which the model must be accurate, and a wider one, weighted less, in which it degrades gently. */
const INNER: MediumRange = { albedo: [0.1, 0.9995], g: [0, 0.9], ior: [1, 1.8] };
const OUTER: MediumRange = { albedo: [0.005, 0.99995], g: [-0.6, 0.96], ior: [1, 2.6] };
const [INNER_NOISE, OUTER_NOISE] = [0.01, 0.025];

/** The steps of Roberts's low-discrepancy sequence in three dimensions: powers of the root of x⁴ = x + 1. */
const STEPS = [1, 2, 3].map((power) => 1.2207440846 ** -power);
const CORNERS = Array.from({ length: 8 }, (_, index) => [0, 1, 2].map((axis) => (index >> axis) & 1));
/** Bins are merged at both ends of a profile, until the first and the last hold this share of its light. */
const END_SHARE = 0.002;

function mediumAt({ albedo, g, ior }: MediumRange, [u, v, w]: number[]): ReducedMedium {
  const mix = ([low, high]: number[], t: number): number => low + t * (high - low);
  const round = (value: number): number => Number(value.toPrecision(7));
  return {
    albedo: round(1 / (1 + Math.exp(-mix(albedo.map(logit), u)))),
    g: round(mix(g, v)),
    ior: round(mix(ior, w)),
  };
}

/** Points in the unit cube that crowd towards its faces, as Chebyshev's nodes do, to keep a polynomial tame there. */
function pointsOf(count: number, random: () => number): number[][] {
  const offsets = STEPS.map(() => random());
  return Array.from({ length: count }, (_, index) =>
    STEPS.map((step, axis) => Math.sin((Math.PI / 2) * ((offsets[axis] + index * step) % 1)) ** 2),
  );
}

function shapeOf({ powers, total }: ReferenceBins): Pick<TrainingMedium, 'edges' | 'shares'> {
  const edges = [0];
  const shares: number[] = [];
  for (let bin = 0, before = 0, within = 0; bin < BIN_COUNT && before <= 1 - END_SHARE; bin++) {
    within += powers[3 * bin] / total[0];
    if (within < END_SHARE) continue;
    const isLast = within > 1 - END_SHARE;
    edges.push(isLast ? Infinity : BIN_EDGES[bin + 1]);
    shares.push((isLast ? 1 : within) - before);
    before = within;
  }
  return { edges, shares };
}

/** Two thirds of the media are in the inner range. Each has photons of its own, so that the noise averages out. */
export async function trainingSet(
  seed: number,
  count: number,
  onProgress: (fraction: number) => void,
): Promise<TrainingMedium[]> {
  const random = seededRandom(seed);
  const outerCount = Math.round(count / 3);
  const inner = [...CORNERS, ...pointsOf(count - outerCount - CORNERS.length, random)];
  const media = [
    ...inner.map((point) => ({ medium: mediumAt(INNER, point), isInner: true })),
    ...pointsOf(outerCount, random).map((point) => ({ medium: mediumAt(OUTER, point), isInner: false })),
  ];
  const tracer = new CpuTracer();
  const cache = new ReferenceCache(tracer);
  let done = 0;
  try {
    return await mapConcurrently(media, tracer.slots, async ({ medium, isInner }, index) => {
      const bins = await cache.load(materialOfMedium(medium), {
        seed: pcgHash(pcgHash(seed) + index),
        noise: isInner ? INNER_NOISE : OUTER_NOISE,
      });
      onProgress(++done / media.length);
      return { ...medium, isInner, total: bins.total[0], ...shapeOf(bins) };
    });
  } finally {
    tracer.dispose();
  }
}
