/** The differences between a model's bins and the reference's, as the residuals of a minimization. */
import { litChannels, type ModelBins, type ReferenceBins, BIN_COUNT } from '../sweep/bins';

/** The bins that hold the first and the last of this share of the reference's light give one residual together. */
const NEGLIGIBLE_SHARE = 1e-4;

/** One colour channel of one medium. The bins from `first` to before `end` each have a residual. */
interface Channel {
  medium: number;
  channel: number;
  first: number;
  end: number;
  /** What a power is multiplied by, so that the sum of all residuals' magnitudes is the mean profile error. */
  weight: number;
}

export type ResidualsOf = (bins: ModelBins[]) => Float64Array;

function channelsOf(references: ReferenceBins[]): Channel[] {
  return references.flatMap((reference, medium) =>
    litChannels(reference).map((channel, _, lit) => {
      const total = reference.total[channel];
      let sum = 0;
      const shares = Array.from(
        { length: BIN_COUNT },
        (_unused, bin) => (sum += reference.powers[3 * bin + channel] / total),
      );
      const first = Math.max(
        shares.findIndex((share) => share > NEGLIGIBLE_SHARE),
        0,
      );
      const end = shares.findLastIndex((share) => share < sum - NEGLIGIBLE_SHARE) + 2;
      const weight = 1 / (total * lit.length * references.length);
      return { medium, channel, first, end: Math.max(Math.min(end, BIN_COUNT), first), weight };
    }),
  );
}

/**
 * `profile` gives residuals whose L1 norm is the mean profile error. That error is flat while the two profiles do not
 * overlap, and then falls only as the model fades away. `cumulative` compares the power within each radius instead,
 * which draws a profile of the wrong width towards the right one.
 */
export function residualsAgainst(references: ReferenceBins[]): Record<'profile' | 'cumulative', ResidualsOf> {
  const channels = channelsOf(references);
  const length = channels.reduce((sum, { first, end }) => sum + end - first + 1, 0);
  const residualsOf = (bins: ModelBins[], isCumulative: boolean): Float64Array => {
    const residuals = new Float64Array(length);
    let at = 0;
    for (const { medium, channel, first, end, weight } of channels) {
      const [model, reference] = [bins[medium].powers, references[medium].powers];
      let [within, outside] = [0, 0];
      for (let bin = 0; bin < BIN_COUNT; bin++) {
        const difference = weight * (model[3 * bin + channel] - reference[3 * bin + channel]);
        within += difference;
        if (bin < first || bin >= end) outside += Math.abs(difference);
        else residuals[at++] = isCumulative ? within : difference;
      }
      residuals[at++] = outside;
    }
    return residuals;
  };
  return { profile: (bins) => residualsOf(bins, false), cumulative: (bins) => residualsOf(bins, true) };
}
