/** Fits the model's total reflectance, through its odds R / (1 − R). */
import { featuresOf, similarity, termsOf } from './basis';
import { type Coefficients, outputsOf, regress } from './regression';
import type { TrainingMedium } from './training-set';

const TERMS = termsOf(5);
const OUTER_WEIGHT = 0.03;
const [ITERATIONS, RIDGE] = [20, 1e-7];

function features(medium: TrainingMedium): number[] {
  return featuresOf(TERMS, 2 * similarity(medium) - 1, medium);
}

function reflectanceOf([output]: number[], { albedo, ior }: TrainingMedium): number {
  const returned = (albedo * Math.exp(output)) / ior ** 3;
  return returned / (returned + Math.sqrt(1 - albedo));
}

export function fitTotal(media: TrainingMedium[]): Coefficients {
  const samples = media.map((medium) => ({
    features: features(medium),
    residuals(outputs: number[]) {
      const [reflectance, weight] = [reflectanceOf(outputs, medium), medium.isInner ? 1 : OUTER_WEIGHT];
      return [
        { value: weight * Math.log(reflectance / medium.total), gradient: [weight * (1 - reflectance)] },
      ];
    },
  }));
  return regress(samples, [TERMS.map(() => 0)], ITERATIONS, RIDGE);
}

export function totalError(coefficients: Coefficients, medium: TrainingMedium): number {
  return Math.abs(reflectanceOf(outputsOf(coefficients, features(medium)), medium) / medium.total - 1);
}
