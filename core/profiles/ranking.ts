import type { Rgb } from '../optics/rgb';
import { ringAt, ringCount, SECTORS } from '../transport/rings';
import type { Light } from './light';
import { lastRadius, type MeasuredProfile } from './measured';

/** Rings a fifth as wide as their radius: narrow enough to see the shape, wide enough to average the noise. */
const JOINED_RINGS = 8;
const HALF_A_RING = 1.01;

export interface Score {
  total: number;
  /** The total over the reference's, less 1. */
  totalError: number;
  /** ∫ |Rd − reference| over ∫ reference: the share of the light that is missing, extra or in the wrong place. */
  profileError: number;
}

/** The edges, as fine rings, within which two profiles are compared. A measured one says nothing finer or further than its samples. */
export function comparisonEdges(measured?: MeasuredProfile): number[] {
  const nearest = (radius: number): number => ringAt('fine', (radius * HALF_A_RING) ** 2);
  if (measured?.edges) return [...new Set(measured.edges.map(nearest))];
  const [first, last] = measured
    ? [measured.radius[0], lastRadius(measured)].map(nearest)
    : [0, ringCount('fine')];
  return [
    ...Array.from({ length: Math.ceil((last - first) / JOINED_RINGS) }, (_, k) => first + JOINED_RINGS * k),
    last,
  ];
}

/** Under oblique light each sector is compared by itself. */
export function score(
  light: Light,
  reference: Light,
  mix: Rgb,
  isOblique: boolean,
  measured?: MeasuredProfile,
): Score {
  const edges = comparisonEdges(measured);
  let [difference, compared] = [0, 0];
  for (let k = 1; k < edges.length; k++) {
    for (const sector of isOblique ? SECTORS : [undefined]) {
      const expected = reference(mix, edges[k - 1], edges[k], sector).value;
      difference += Math.abs(light(mix, edges[k - 1], edges[k], sector).value - expected);
      compared += expected;
    }
  }
  const total = measured?.total ?? light(mix).value;
  return { total, totalError: total / reference(mix).value - 1, profileError: difference / compared };
}
