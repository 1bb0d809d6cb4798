/** Fits the weights, widths and depths of the model's lobes to each bin's share of the light. */
import { sumOf } from '../../core/numbers';
import { seededRandom } from '../../core/random';
import { featuresOf, similarity, type Term, termsOf } from './basis';
import { type Coefficients, outputsOf, regress, type Residual, type Sample } from './regression';
import type { TrainingMedium } from './training-set';

interface Fit {
  terms: Term[];
  coefficients: Coefficients;
}

const LOBES = [0, 1, 2, 3, 4];
/** The lobes before this one lie at the surface. A fit that is free to sink them does not. */
const FIRST_DEEP = 3;

/** The outputs are logarithms. The first lobe's weight is 1 before the weights are normalized. */
const weightAt = (lobe: number): number => lobe - 1;
const widthAt = (lobe: number): number => 4 + lobe;
const depthAt = (lobe: number): number => 9 + lobe - FIRST_DEEP;
export const OUTPUT_NAMES = [
  ...LOBES.slice(1).map((lobe) => `weight ${lobe}`),
  ...LOBES.map((lobe) => `width ${lobe}`),
  ...LOBES.slice(FIRST_DEEP).map((lobe) => `depth ${lobe}`),
];

const DEGREE = 3;
/**
 * The degree rises from stage to stage, which leads the fit past poor minima. Each stage goes on with the best fits
 * of the one before, and the early ones need fewer media.
 */
const STAGES = [
  { degree: 1, fits: 16, iterations: 25, stride: 7 },
  { degree: 2, fits: 8, iterations: 25, stride: 4 },
  { degree: DEGREE, fits: 3, iterations: 25, stride: 2 },
  { degree: DEGREE, fits: 1, iterations: 40, stride: 1 },
];
const [OUTER_WEIGHT, RIDGE] = [0.1, 1e-4];
/** A bin's variance goes with its share of the light. This keeps the emptiest bins from ruling the fit. */
const MIN_SHARE = 0.003;

function features(terms: Term[], medium: TrainingMedium): number[] {
  return featuresOf(terms, 2 * Math.sqrt(similarity(medium)) - 1, medium);
}

/** The share of the light that leaves beyond each radius, with its derivatives. */
function tailsOf(outputs: number[], radii: number[]): Residual[] {
  const unnormalized = LOBES.map((lobe) => (lobe === 0 ? 1 : Math.exp(outputs[weightAt(lobe)])));
  const weights = unnormalized.map((weight) => weight / sumOf(unnormalized));
  const widths = LOBES.map((lobe) => Math.exp(outputs[widthAt(lobe)]));
  const depths = LOBES.map((lobe) => (lobe < FIRST_DEEP ? 0 : Math.exp(outputs[depthAt(lobe)])));
  return radii.map((radius) => {
    const gradient = outputs.map(() => 0);
    if (radius === 0 || radius === Infinity) return { value: radius === 0 ? 1 : 0, gradient };
    const tails = LOBES.map((lobe) => {
      const distance = Math.sqrt(radius * radius + depths[lobe] ** 2);
      const exponent = (distance - depths[lobe]) / widths[lobe];
      const tail = weights[lobe] * Math.exp(-exponent);
      gradient[widthAt(lobe)] = tail * exponent;
      if (lobe >= FIRST_DEEP) gradient[depthAt(lobe)] = (tail * exponent * depths[lobe]) / distance;
      return tail;
    });
    const value = sumOf(tails);
    for (const lobe of LOBES.slice(1)) gradient[weightAt(lobe)] = tails[lobe] - weights[lobe] * value;
    return { value, gradient };
  });
}

function binResiduals(
  outputs: number[],
  medium: TrainingMedium,
  weightOf: (share: number) => number,
): Residual[] {
  const tails = tailsOf(outputs, medium.edges);
  return medium.shares.map((share, bin) => {
    const [inner, outer, weight] = [tails[bin], tails[bin + 1], weightOf(share)];
    return {
      value: weight * (inner.value - outer.value - share),
      gradient: inner.gradient.map((slope, output) => weight * (slope - outer.gradient[output])),
    };
  });
}

/** A random first guess, about widths in a geometric series, of which the wider grow with the albedo. */
function guessOf(random: () => number): Fit {
  const terms = termsOf(1);
  const logWidth = (lobe: number): number => lobe - 2.5;
  const outputs = [
    ...LOBES.slice(1).map(() => ({ constant: 1, slope: 0 })),
    ...LOBES.map((lobe) => ({ constant: logWidth(lobe), slope: -0.45 * lobe })),
    ...LOBES.slice(FIRST_DEEP).map((lobe) => ({ constant: logWidth(lobe) - 1, slope: 0 })),
  ];
  const coefficients = outputs.map(({ constant, slope }) =>
    terms.map((term) => (sumOf(term) === 0 ? constant : slope * term[0]) + random() - 0.5),
  );
  return { terms, coefficients };
}

function withTerms({ terms: old, coefficients }: Fit, terms: Term[]): Coefficients {
  const sources = terms.map((term) => old.findIndex((other) => other.join() === term.join()));
  return coefficients.map((row) => sources.map((source) => (source < 0 ? 0 : row[source])));
}

export function fitLobes(media: TrainingMedium[], seed: number): Coefficients {
  const random = seededRandom(seed);
  const inner = media.filter(({ isInner }) => isInner);
  let best = Array.from({ length: STAGES[0].fits }, () => guessOf(random));
  for (const { degree, fits, iterations, stride } of STAGES) {
    const terms = termsOf(degree);
    const samples = media.filter((_, index) => index % stride === 0).map((medium) => sampleOf(terms, medium));
    best = best
      .slice(0, fits)
      .map((fit) => {
        const coefficients = regress(samples, withTerms(fit, terms), iterations, RIDGE);
        const cost = sumOf(inner.map((medium) => shapeError(coefficients, medium, terms) ** 2));
        return { terms, coefficients, cost };
      })
      .toSorted((a, b) => a.cost - b.cost);
  }
  return best[0].coefficients;
}

function sampleOf(terms: Term[], medium: TrainingMedium): Sample {
  const weightOf = (share: number): number =>
    (medium.isInner ? 1 : OUTER_WEIGHT) / Math.sqrt(share + MIN_SHARE);
  return {
    features: features(terms, medium),
    residuals: (outputs) => binResiduals(outputs, medium, weightOf),
  };
}

/** The profile error that the lobes would have with an exact total. */
export function shapeError(
  coefficients: Coefficients,
  medium: TrainingMedium,
  terms = termsOf(DEGREE),
): number {
  const outputs = outputsOf(coefficients, features(terms, medium));
  return sumOf(binResiduals(outputs, medium, () => 1).map(({ value }) => Math.abs(value)));
}
