/** The differences between a model's rings and the reference's, as the residuals of a minimization. */
import { litChannels, type ModelRings, type ReferenceRings, RING_COUNT } from '../sweep/rings';

/** The rings that hold the first and the last of this share of the reference's light give one residual together. */
const NEGLIGIBLE_SHARE = 1e-4;

/** One colour channel of one medium. The rings from `first` to before `end` each have a residual. */
interface Channel {
  medium: number;
  channel: number;
  first: number;
  end: number;
  /** What a power is multiplied by, so that the sum of all residuals' magnitudes is the mean profile error. */
  weight: number;
}

export type ResidualsOf = (rings: ModelRings[]) => Float64Array;

function channelsOf(references: ReferenceRings[]): Channel[] {
  return references.flatMap((reference, medium) =>
    litChannels(reference).map((channel, _, lit) => {
      const total = reference.total[channel];
      let sum = 0;
      const shares = Array.from(
        { length: RING_COUNT },
        (_unused, ring) => (sum += reference.powers[3 * ring + channel] / total),
      );
      const first = Math.max(
        shares.findIndex((share) => share > NEGLIGIBLE_SHARE),
        0,
      );
      const end = shares.findLastIndex((share) => share < sum - NEGLIGIBLE_SHARE) + 2;
      const weight = 1 / (total * lit.length * references.length);
      return { medium, channel, first, end: Math.max(Math.min(end, RING_COUNT), first), weight };
    }),
  );
}

/**
 * `profile` gives residuals whose L1 norm is the mean profile error. That error is flat while the two profiles do not
 * overlap, and then falls only as the model fades away. `cumulative` compares the power within each radius instead,
 * which draws a profile of the wrong width towards the right one.
 */
export function residualsAgainst(
  references: ReferenceRings[],
): Record<'profile' | 'cumulative', ResidualsOf> {
  const channels = channelsOf(references);
  const length = channels.reduce((sum, { first, end }) => sum + end - first + 1, 0);
  const residualsOf = (rings: ModelRings[], isCumulative: boolean): Float64Array => {
    const residuals = new Float64Array(length);
    let at = 0;
    for (const { medium, channel, first, end, weight } of channels) {
      const [model, reference] = [rings[medium].powers, references[medium].powers];
      let [within, outside] = [0, 0];
      for (let ring = 0; ring < RING_COUNT; ring++) {
        const difference = weight * (model[3 * ring + channel] - reference[3 * ring + channel]);
        within += difference;
        if (ring < first || ring >= end) outside += Math.abs(difference);
        else residuals[at++] = isCumulative ? within : difference;
      }
      residuals[at++] = outside;
    }
    return residuals;
  };
  return { profile: (rings) => residualsOf(rings, false), cumulative: (rings) => residualsOf(rings, true) };
}
