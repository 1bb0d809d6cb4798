/** The samples of a measured profile, and what a radial model predicts for them. */
import { gaussRule, type QuadratureNode } from '../optics/quadrature';

/** A profile's mean over the annulus between two radii. For a point sample the radii are equal. */
export interface ProfileSample {
  inner: number;
  outer: number;
  value: number;
}

export interface Coefficients {
  sigmaA: number;
  sigmaS: number;
}

/** Rd at each radius, for each pair of coefficients, in one channel of a grey material. */
export type RadialModel = (
  media: Coefficients[],
  radii: number[],
  channel: number,
) => Promise<ArrayLike<number>[]>;

const GAUSS_LEGENDRE = gaussRule(3, 0, 1);
/** A bin is halved towards the beam at most this often, since the first may be far wider than the peak. */
const MAX_HALVINGS = 8;

/** The radii and weights that give a sample's mean. The factor r in a weight cancels a 1/r singularity. */
function quadratureOf({ inner, outer }: ProfileSample): QuadratureNode[] {
  if (inner === outer) return [{ x: outer, weight: 1 }];
  const edges = [outer];
  while (edges.length <= MAX_HALVINGS && edges[0] > 2 * inner) edges.unshift(edges[0] / 2);
  return edges.flatMap((to, k) => {
    const from = k === 0 ? inner : edges[k - 1];
    return GAUSS_LEGENDRE.map((node) => {
      const x = from + node.x * (to - from);
      return { x, weight: (2 * x * node.weight * (to - from)) / (outer * outer - inner * inner) };
    });
  });
}

/** Returns the function that predicts every sample, for each pair of coefficients. */
export function predictorOf(
  model: RadialModel,
  samples: ProfileSample[],
  channel: number,
): (media: Coefficients[]) => Promise<Float64Array[]> {
  const nodes = samples.flatMap((sample, index) => quadratureOf(sample).map((node) => ({ ...node, index })));
  const radii = nodes.map(({ x }) => x);
  return async (media) =>
    (await model(media, radii, channel)).map((values) => {
      const means = new Float64Array(samples.length);
      for (let k = 0; k < nodes.length; k++) means[nodes[k].index] += nodes[k].weight * values[k];
      return means;
    });
}

/** How far a radius may be from the centre of its bin, in bin widths, after rounding in a file. */
const CENTRE_TOLERANCE = 0.02;

/** The point samples as means over bins, if their radii are the centres of equal bins that start at the beam. */
export function asBinMeans(samples: ProfileSample[]): ProfileSample[] | undefined {
  const first = samples[0].outer;
  const width = (samples[samples.length - 1].outer - first) / (samples.length - 1);
  const firstBin = Math.floor(first / width);
  const areCentres = samples.every(
    ({ inner, outer }, k) =>
      inner === outer && Math.abs(outer / width - (firstBin + k + 0.5)) < CENTRE_TOLERANCE,
  );
  if (!areCentres) return undefined;
  return samples.map(({ value }, k) => ({
    inner: (firstBin + k) * width,
    outer: (firstBin + k + 1) * width,
    value,
  }));
}
