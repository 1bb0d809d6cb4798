/**
 * The total reflectance of plane layers, without noise, by adding-doubling. See Prahl, "The adding-doubling
 * method" (1995). Each matrix takes the flux in one stream (its column) to the flux in another (its row).
 */
import { fresnelReflectance, meanTransmittance } from './fresnel';
import { add, geometricSeries, type Matrix, matrix, multiply } from './matrix';
import { gaussRule, radauRule } from './quadrature';
import { redistribution } from './redistribution';

export interface OpticalLayer {
  /** The single-scattering albedo σs/σt, not the reduced one. */
  albedo: number;
  /** The mean cosine of the Henyey-Greenstein phase function. */
  g: number;
  /** σt times the thickness. It may be infinite. */
  opticalThickness: number;
}

export interface Stack {
  /** From the top down. Light that leaves the last layer is lost. */
  layers: readonly OpticalLayer[];
  /** The index of refraction of all the layers, relative to the space above them. */
  ior: number;
}

/** A cone of directions. The last stream is the normal. */
interface Stream {
  cosine: number;
  weight: number;
  /** The share of the stream that the boundary lets out. */
  escape: number;
}

interface Slab {
  reflection: Matrix;
  transmission: Matrix;
}

const THINNEST = 1 / 32;
/** Even a layer that absorbs nothing transmits next to nothing at this optical thickness. */
const THICKEST = 2 ** 24;
const OPAQUE = 1e-5;

/**
 * The diffuse reflectance for a beam along the normal, through all orders of scattering, per unit of the light
 * that the smooth boundary lets in. It is good to about 0.1%.
 */
export function totalReflectance({ layers, ior }: Stack): number {
  const streams = keptStreams(ior, layers.every(({ g }) => g === 0) ? 5 : 8);
  const n = streams.length;
  const below = layers.reduceRight(
    (reflection, layer) => reflectionOver(doubled(layer, streams), reflection),
    matrix(n, () => 0),
  );
  const mirror = matrix(n, (i, j) => (i === j ? 1 - streams[i].escape : 0));
  const upward = geometricSeries(multiply(below, mirror), below);
  return streams.reduce((sum, { escape }, i) => sum + escape * upward[i * n + n - 1], 0);
}

let kept: { ior: number; count: number; streams: Stream[] } | undefined;

/** Making the streams costs as much as solving with them, and callers solve many stacks of one index. */
function keptStreams(ior: number, count: number): Stream[] {
  if (kept?.ior !== ior || kept.count !== count) kept = { ior, count, streams: streamsOf(ior, count) };
  return kept.streams;
}

/** Makes `count` streams on each side of the critical angle, where the radiance has a kink. */
function streamsOf(ior: number, count: number): Stream[] {
  const split = ior > 1.005 ? Math.sqrt(1 - 1 / ior ** 2) : 0.4;
  const nodes = [...gaussRule(count, 0, split), ...radauRule(count, split, 1)];
  const escapes = nodes.map(({ x }) => 1 - fresnelReflectance(x, 1 / ior));
  // The transmittance rises as a square root from the critical angle, which the rule alone integrates poorly.
  const scale =
    meanTransmittance(1 / ior) /
    nodes.reduce((sum, { x, weight }, i) => sum + 2 * x * weight * escapes[i], 0);
  return nodes.map(({ x, weight }, i) => ({
    cosine: x,
    weight,
    escape: scale * escapes[i],
  }));
}

function doubled(layer: OpticalLayer, streams: Stream[]): Slab {
  const thickness = Math.min(layer.opticalThickness, THICKEST);
  const doublings = Math.max(0, Math.ceil(Math.log2(thickness / THINNEST)));
  let slab = thinSlab({ ...layer, opticalThickness: thickness / 2 ** doublings }, streams);
  for (let step = 0; step < doublings && slab.transmission.some((value) => value > OPAQUE); step++) {
    const { reflection, transmission } = slab;
    const downward = geometricSeries(multiply(reflection, reflection), transmission);
    slab = {
      reflection: add(reflection, multiply(transmission, multiply(reflection, downward))),
      transmission: multiply(transmission, downward),
    };
  }
  return slab;
}

/** Wiscombe's (1976) diamond initialization, which conserves energy exactly. */
function thinSlab({ albedo, g, opticalThickness }: OpticalLayer, streams: Stream[]): Slab {
  const n = streams.length;
  const { onward, back } = redistribution(g, streams);
  const identity = matrix(n, (i, j) => Number(i === j));
  const [sum, difference] = [1, -1].map((side) => {
    const gain = matrix(n, (i, j) => {
      const scattered = albedo * (onward[i * n + j] + side * back[i * n + j]);
      return ((scattered - Number(i === j)) * opticalThickness) / (2 * streams[j].cosine);
    });
    return geometricSeries(gain, add(identity, gain));
  });
  return {
    reflection: add(sum, difference, -1).map((value) => value / 2),
    transmission: add(sum, difference).map((value) => value / 2),
  };
}

function reflectionOver({ reflection, transmission }: Slab, below: Matrix): Matrix {
  const downward = geometricSeries(multiply(reflection, below), transmission);
  return add(reflection, multiply(transmission, multiply(below, downward)));
}
