/** How a target's picture will differ from the reference, in figures and in a sentence. */
import { CHANNEL_NAMES, rgb, type Rgb } from '../optics/rgb';
import type { ShadowEdge } from '../optics/shadow-edge';
import type { ExportTarget, Prediction } from './target';

export interface Ratios {
  total: Rgb;
  width: Rgb;
}

/** A difference within these counts as a match. They are about three times the noise of the tracing. */
const TOLERANCES = { total: 0.01, width: 0.03 };
const WORDS = { total: ['dark', 'bright'], width: ['narrow', 'wide'] };

/** A channel that is black in the reference has no ratio, and counts as a match. */
export function ratiosOf(edges: ShadowEdge[], reference: ShadowEdge[]): Ratios {
  const ratios = (key: keyof Ratios): Rgb =>
    rgb((c) => (reference[c][key] > 0 ? edges[c][key] / reference[c][key] : 1));
  return { total: ratios('total'), width: ratios('width') };
}

/** Such as "8% too dark in red", for the worst channel of the total and of the width. */
function missesOf(ratios: Ratios): string[] {
  return (['total', 'width'] as const).flatMap((key) => {
    const errors = ratios[key].map((ratio) => Math.abs(ratio - 1));
    const worst = errors.indexOf(Math.max(...errors));
    const word = WORDS[key][Number(ratios[key][worst] > 1)];
    return errors[worst] > TOLERANCES[key]
      ? `${Math.round(100 * errors[worst])}% too ${word} in ${CHANNEL_NAMES[worst]}`
      : [];
  });
}

export function isMatch(ratios: Ratios): boolean {
  return missesOf(ratios).length === 0;
}

export function describeLoss(
  name: string,
  { loses }: ExportTarget,
  { limit }: Prediction,
  ratios: Ratios,
): string {
  return isMatch(ratios)
    ? `${name} will show the reference's total and width, but ${loses}.`
    : `${name} does not reach this material: it will be ${missesOf(ratios).join(' and ')}, because ${limit}.`;
}
