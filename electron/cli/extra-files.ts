/** The CSV and SVG forms of `profile`'s fluence, absorption and exit angles. */
import { csvFormatRows } from 'd3-dsv';
import { CHANNEL_NAMES, channelMask, CHANNELS, dotRgb, LUMINANCE, type Rgb } from '../../core/optics/rgb';
import { type AngleCurve, anglePlots } from '../../core/plot/angle-plot';
import { csvNumber, plotsToSvg, plotToCsv } from '../../core/plot/export';
import { fluenceToSvg } from '../../core/plot/fluence-figure';
import { type FluenceMap, fluenceToCsv } from '../../core/plot/fluence-map';
import { type PowerEstimate, SIDES } from '../../core/transport/tally';
import type { ExtraResults } from './extra-results';

type Results = Required<ExtraResults>;

/** Channels may share their photons, so their errors are added as if they did. */
function mixed(values: Rgb[], errors: Rgb[], weights: Rgb): PowerEstimate[] {
  return values.map((value, at) => ({ value: dotRgb(value, weights), error: dotRgb(errors[at], weights) }));
}

function mapOf(
  { radius, depth, boundaries, value, error }: Results['fluence'],
  layerCount: number,
  channel: string,
  weights: Rgb,
): FluenceMap {
  return {
    channel,
    radius: { width: 2 * radius[0], count: radius.length },
    depth: { width: 2 * depth[0], count: depth.length },
    cells: mixed(value.flat(), error.flat(), weights),
    boundaries,
    layerCount,
  };
}

/** A curve for the reflected light, and one for the transmitted light if there is any. */
function curvesOf(angles: Results['exitAngles'], weights: Rgb, channel?: string): AngleCurve[] {
  const sides = angles.transmittance.value.flat().some(Boolean) ? SIDES : SIDES.slice(0, 1);
  return sides.map((side) => ({
    name: [...(side === 'transmittance' ? [side] : []), ...(channel ? [channel] : [])].join(' '),
    intensities: mixed(angles[side].value, angles[side].error, weights),
    cosine: angles[side].cosine.map((value) => dotRgb(value, weights)),
  }));
}

function absorptionToCsv({ total, totalError, layers, layersError }: Results['absorption']): string {
  const row = (name: string, value: Rgb, error: Rgb): string[] => [
    name,
    ...CHANNELS.flatMap((c) => [csvNumber(value[c]), csvNumber(error[c])]),
  ];
  const rows = [
    ['Layer', ...CHANNEL_NAMES.flatMap((name) => [`absorbed ${name}`, `absorbed ${name} error`])],
    ...layers.map((value, layer) => row(String(layer + 1), value, layersError[layer])),
    row('total', total, totalError),
  ];
  return `${csvFormatRows(rows)}\n`;
}

/** The tables, each under the suffix of its file's name. */
export function extraTables({ fluence, absorption, exitAngles }: ExtraResults): Record<string, string> {
  const layerCount = absorption?.layers.length ?? 1;
  return {
    ...(fluence && {
      fluence: fluenceToCsv(
        CHANNELS.map((c) => mapOf(fluence, layerCount, CHANNEL_NAMES[c], channelMask(c))),
      ),
    }),
    ...(absorption && { absorption: absorptionToCsv(absorption) }),
    ...(exitAngles && {
      'exit-angles': plotToCsv(
        anglePlots(CHANNELS.flatMap((c) => curvesOf(exitAngles, channelMask(c), CHANNEL_NAMES[c]))).intensity,
      ),
    }),
  };
}

/** The figures, of the luminance, each under the suffix of its file's name. */
export function extraFigures({ fluence, absorption, exitAngles }: ExtraResults): Record<string, string> {
  const plots = exitAngles && anglePlots(curvesOf(exitAngles, LUMINANCE));
  return {
    ...(fluence && {
      fluence: fluenceToSvg(mapOf(fluence, absorption?.layers.length ?? 1, 'luminance', LUMINANCE)),
    }),
    ...(plots && { 'exit-angles': plotsToSvg([plots.intensity, plots.error]) }),
  };
}
