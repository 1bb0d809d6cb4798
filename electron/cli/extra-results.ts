/** The fluence, absorption and exit angles in a result of `profile`. */
import { z } from 'zod';
import { channelMask, CHANNELS, rgb, type Rgb } from '../../core/optics/rgb';
import { binAngles } from '../../core/plot/angle-plot';
import { binCentres } from '../../core/plot/fluence-map';
import { tallyFilterOf } from '../../core/session/pencil';
import { absorbedIn, exitAnglesOf, fluenceIn, powerInAngles } from '../../core/transport/estimates';
import type { FluenceGrid } from '../../core/transport/fluence';
import { boundariesOf, exitIor, type Medium, tracedThicknesses } from '../../core/transport/medium';
import {
  type ChannelTally,
  type ExtraTallies,
  partsOf,
  type PowerEstimate,
  type Side,
  type SpectralTally,
} from '../../core/transport/tally';

export const COLOR = z.tuple([z.number(), z.number(), z.number()]);
const [colors, numbers] = [z.array(COLOR), z.array(z.number())];
const side = z.object({
  value: colors,
  error: colors,
  cosine: colors,
  unscattered: COLOR,
  unscatteredError: COLOR,
});

/** The keys that the reference's curve gains. `merge` reads them back. */
export const EXTRA_RESULTS = z.object({
  fluence: z
    .object({
      radius: numbers.min(1),
      depth: numbers.min(1),
      boundaries: numbers,
      value: z.array(colors),
      error: z.array(colors),
    })
    .optional(),
  absorption: z.object({ total: COLOR, totalError: COLOR, layers: colors, layersError: colors }).optional(),
  exitAngles: z.object({ angle: numbers.min(1), reflectance: side, transmittance: side }).optional(),
});
export type ExtraResults = z.output<typeof EXTRA_RESULTS>;

/** Each channel's independent tallies. */
type Channels = SpectralTally['parts'][];

function inChannels(
  channels: Channels,
  estimateOf: (parts: Channels[number], channel: number) => PowerEstimate,
): { value: Rgb; error: Rgb } {
  const estimates = channels.map(estimateOf);
  return { value: rgb((c) => estimates[c].value), error: rgb((c) => estimates[c].error) };
}

function fluenceResults(channels: Channels, grid: FluenceGrid, medium: Medium): ExtraResults {
  const [radius, depth] = [binCentres(grid.radius), binCentres(grid.depth)];
  const rows = depth.map((_, row) =>
    radius.map((__, ring) => inChannels(channels, (parts) => fluenceIn(parts, row * radius.length + ring))),
  );
  const total = inChannels(channels, (parts) => absorbedIn(parts));
  const layers = tracedThicknesses(medium).map((_, layer) =>
    inChannels(channels, (parts) => absorbedIn(parts, layer)),
  );
  return {
    fluence: {
      radius,
      depth,
      boundaries: boundariesOf(medium),
      value: rows.map((row) => row.map(({ value }) => value)),
      error: rows.map((row) => row.map(({ error }) => error)),
    },
    absorption: {
      total: total.value,
      totalError: total.error,
      layers: layers.map(({ value }) => value),
      layersError: layers.map(({ error }) => error),
    },
  };
}

function angleResults(
  channels: Channels,
  count: number,
  medium: Medium,
  multipleOnly: boolean,
): ExtraResults {
  const angle = binAngles(count);
  const resultOf = (name: Side): z.output<typeof side> => {
    const curves = channels.map((parts) =>
      exitAnglesOf(parts, tallyFilterOf(multipleOnly, name), exitIor(medium, name)),
    );
    const unscattered = inChannels(channels, (parts) =>
      powerInAngles(parts, { side: name, orders: multipleOnly ? [] : ['unscattered'] }, 0, count),
    );
    return {
      value: angle.map((_, bin) => rgb((c) => curves[c].intensities[bin].value)),
      error: angle.map((_, bin) => rgb((c) => curves[c].intensities[bin].error)),
      cosine: angle.map((_, bin) => rgb((c) => curves[c].cosine[bin])),
      unscattered: unscattered.value,
      unscatteredError: unscattered.error,
    };
  };
  return {
    exitAngles: { angle, reflectance: resultOf('reflectance'), transmittance: resultOf('transmittance') },
  };
}

export function extraResults(
  tallies: ChannelTally[],
  { fluence, angleBins }: ExtraTallies,
  medium: Medium,
  multipleOnly: boolean,
): ExtraResults {
  const channels = CHANNELS.map((c) => partsOf(tallies, channelMask(c)));
  return {
    ...(fluence && fluenceResults(channels, fluence, medium)),
    ...(angleBins !== undefined && angleResults(channels, angleBins, medium, multipleOnly)),
  };
}
