/** The polynomials' variables and terms. They must match those in bssrdfs/fitted-exponentials.bssrdf. */
import type { ReducedMedium } from '../../core/sweep/media';

export type Term = [x: number, y: number, t: number];

/** The exponents of a polynomial's terms, in the order of the model's Horner scheme. The constant term is last. */
export function termsOf(degree: number): Term[] {
  const terms: Term[] = [];
  for (let i = degree; i >= 0; i--)
    for (let j = degree - i; j >= 0; j--) for (let k = degree - i - j; k >= 0; k--) terms.push([i, j, k]);
  return terms;
}

/** The similarity parameter √(1 − α′), stretched towards the dark media. */
export function similarity({ albedo }: ReducedMedium): number {
  return Math.sqrt((1 - albedo) / (1 + albedo / 2));
}

/** The terms' values. Each variable runs from about −1 to 1 over the inner range. */
export function featuresOf(terms: Term[], x: number, { g, ior }: ReducedMedium): number[] {
  const [y, t] = [2 * g - 0.9, 3.5 * Math.sqrt(1.1 - 1 / ior ** 2) - 2.1];
  return terms.map(([i, j, k]) => x ** i * y ** j * t ** k);
}
