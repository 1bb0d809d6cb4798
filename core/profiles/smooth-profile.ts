/**
 * A smooth profile through a noisy tally, as a penalized spline (Eilers and Marx's P-spline) fitted by Poisson
 * regression. Noise from bin to bin would give a fit false minima, and an empty bin would give it no slope to follow.
 *
 * The spline is ln(r²·Rd) over t = ln r + κr/2, where κ is the rate at which light decays. That is nearly a straight
 * line both near the beam and far from it, so it extends well to radii that no photon reached.
 */
import { clamp, sumOf, upperBound } from '../numbers';
import { newtonMinimum, type TermVisitor } from '../optimization/newton';
import { dotProduct } from '../optimization/normal-equations';
import { areaBetween, FINE_BIN_EDGES } from '../transport/radial-bins';
import { powerIn, type Tally } from '../transport/tally';
import type { Coefficients } from './samples';

const KNOT_SPACING = 0.6;
/** The spline starts at this many mean free paths, and ends after at most this many knots. */
const [MIN_OPTICAL_RADIUS, MAX_KNOTS] = [1e-4, 72];
/** The expected second difference of the spline's coefficients at the profile's shoulder, and far from it. */
const [MAX_BEND, MIN_BEND] = [0.25, 0.003];
/** Fine bins are merged until they span this share of the way between two knots. */
const MIN_BIN_WIDTH = 0.12;
const MIN_EFFECTIVE_PHOTONS = 3;

/** The four cubic B-splines that are not zero at a fraction `f` of the way between two knots. */
function basisAt(f: number): number[] {
  const g = 1 - f;
  return [(g * g * g) / 6, 2 / 3 - f * f * (1 - f / 2), 2 / 3 - g * g * (1 - g / 2), (f * f * f) / 6];
}

function splineAt(coefficients: number[], position: number): number {
  const inside = clamp(position, 0, coefficients.length - 3);
  const knot = Math.min(Math.floor(inside), coefficients.length - 4);
  const basis = basisAt(inside - knot);
  let value = 0;
  for (let k = 0; k < 4; k++) value += basis[k] * coefficients[knot + k];
  const end = position < 0 ? 0 : coefficients.length - 3;
  return value + ((position - inside) * (coefficients[end + 2] - coefficients[end])) / 2;
}

interface Bin {
  radius: number;
  /** The position along the spline, in knots. */
  position: number;
  /** The bin's area over r². */
  area: number;
  power: number;
  variance: number;
}

/** Returns ln Rd as a function of the radius, for a tally in the fine bins of a half-space of this medium. */
export function smoothProfile(
  tally: Tally,
  { sigmaA, sigmaS }: Coefficients,
  g: number,
): (radius: number) => number {
  const extinction = sigmaA + sigmaS;
  // The decay rate matches diffusion theory at a high albedo, and Beer's law at a low one.
  const decay = Math.min(Math.sqrt(sigmaA * (sigmaA + 3 * sigmaS * (1 - g))), extinction);
  const positionOf = (radius: number): number =>
    (Math.log((radius * extinction) / MIN_OPTICAL_RADIUS) + (decay * radius) / 2) / KNOT_SPACING;

  const all: Bin[] = [];
  let from = upperBound(FINE_BIN_EDGES, MIN_OPTICAL_RADIUS / extinction);
  for (let to = from + 1; to < FINE_BIN_EDGES.length; to++) {
    const [inner, outer] = [FINE_BIN_EDGES[from], FINE_BIN_EDGES[to]];
    if (positionOf(outer) >= MAX_KNOTS) break;
    if (positionOf(outer) - positionOf(inner) < MIN_BIN_WIDTH) continue;
    const radius = (inner + outer) / 2;
    const { value, error } = powerIn(tally, { side: 'reflectance' }, from, to);
    const area = areaBetween(inner, outer) / radius ** 2;
    all.push({ radius, position: positionOf(radius), area, power: value, variance: error * error });
    from = to;
  }
  const last = all.findLast(({ variance }) => variance > 0);
  if (!last) return () => -Infinity;
  const spans = Array.from({ length: Math.floor(last.position) + 1 }, (): Bin[] => []);
  for (const bin of all) spans.at(Math.floor(bin.position))?.push(bin);

  const bendAt = (knot: number): number => {
    const { radius } = all.find(({ position }) => position >= knot) ?? last;
    return (
      MIN_BEND + (MAX_BEND * Math.min(3 * extinction * radius, 1) ** 0.7) / (1 + (decay * radius) / 3) ** 1.5
    );
  };
  const coefficients = fitSpline(withoutSparseTail(spans), bendAt);
  return (radius) => splineAt(coefficients, positionOf(radius)) - 2 * Math.log(radius);
}

function sumsOf(bins: Bin[]): Pick<Bin, 'area' | 'power' | 'variance'> {
  const sum = (key: keyof Bin): number => sumOf(bins.map((bin) => bin[key]));
  return { area: sum('area'), power: sum('power'), variance: sum('variance') };
}

/**
 * The spans up to the first beyond the peak that has too few photons. Further out, reweighted photons differ in
 * weight by many orders of magnitude, and the heavy ones that hold most of the light are usually missing.
 */
function withoutSparseTail(spans: Bin[][]): Bin[][] {
  const counts = spans.map(sumsOf).map(({ power, variance }) => (variance > 0 ? power ** 2 / variance : 0));
  const peak = counts.indexOf(Math.max(...counts));
  const end = counts.findIndex((count, span) => span > peak && count < MIN_EFFECTIVE_PHOTONS);
  return end < 0 ? spans : spans.slice(0, end);
}

/** Maximizes the penalized likelihood by Newton's method. `spans` holds the bins between each two knots. */
function fitSpline(spans: Bin[][], bendAt: (knot: number) => number): number[] {
  const sums = spans.map(sumsOf);
  const lit = [...sums.keys()].filter((span) => sums[span].variance > 0);
  const nearestLit = (span: number): (typeof sums)[number] =>
    sums[lit.reduce((a, b) => (Math.abs(b - span) < Math.abs(a - span) ? b : a))];
  // Photons carry unequal weights, so a bin's power counts as this many photons for each unit.
  const countsPerPower = spans.map((_, span) => {
    const logs = [-2, -1, 0, 1, 2]
      .map((k) => nearestLit(span + k))
      .map((n) => Math.log(n.power / n.variance));
    return Math.exp(logs.reduce((sum, value) => sum + value) / logs.length);
  });
  const stiffness = Array.from({ length: spans.length + 1 }, (_, knot) => bendAt(knot) ** -2);
  const bases = spans.map((bins, span) => bins.map(({ position }) => basisAt(position - span)));

  /** Calls `visit` with each term of the negative log likelihood and the penalty, and its first two derivatives. */
  const forEachTerm = (coefficients: number[], visit: TermVisitor): void => {
    for (const [span, bins] of spans.entries()) {
      const [local, counts] = [coefficients.slice(span, span + 4), countsPerPower[span]];
      for (const [k, { area, power }] of bins.entries()) {
        const logDensity = dotProduct(bases[span][k], local);
        const expected = counts * area * Math.exp(logDensity);
        visit(
          span,
          bases[span][k],
          expected - counts * power * logDensity,
          expected - counts * power,
          expected,
        );
      }
    }
    for (const [knot, weight] of stiffness.entries()) {
      const bend = coefficients[knot] - 2 * coefficients[knot + 1] + coefficients[knot + 2];
      visit(knot, [1, -2, 1], (weight * bend * bend) / 2, weight * bend, weight);
    }
  };
  const start = Array.from({ length: spans.length + 3 }, (_, k) => {
    const { power, area } = nearestLit(k - 1.5);
    return Math.log(power / area);
  });
  return newtonMinimum(forEachTerm, start);
}
