/** The light across a straight shadow's edge: the reference's, beside another renderer's. */
import { CHANNEL_NAMES, CHANNELS } from '../optics/rgb';
import { lightAt, type ShadowEdge } from '../optics/shadow-edge';
import { CHANNEL_COLORS } from '../session/colors';
import type { Plot, Range, Series } from './plot';

const [DOTS, LINE_POINTS] = [36, 181];

/** From the lit side to well past the widest glow, in mm. */
export function edgeRange(edges: ShadowEdge[]): Range {
  const widest = Math.max(...edges.map(({ width }) => width)) || 1;
  return [-widest, 2.5 * widest];
}

/** `count` distances, evenly over the range. */
export function distancesIn([from, to]: Range, count: number): number[] {
  return Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
}

export function edgePlot(reference: ShadowEdge[], predicted: ShadowEdge[]): Plot {
  const all = [...reference, ...predicted];
  const range = edgeRange(all);
  const seriesOf = (edges: ShadowEdge[], isReference: boolean): Series[] =>
    CHANNELS.map((c) => ({
      name: `${isReference ? 'Reference' : 'Predicted'} ${CHANNEL_NAMES[c]}`,
      color: CHANNEL_COLORS[isReference ? 'pale' : 'full'][c],
      style: isReference ? 'dots' : 'line',
      points: distancesIn(range, isReference ? DOTS : LINE_POINTS).map((x) => ({
        x,
        y: lightAt(edges[c], x),
      })),
    }));
  return {
    x: { label: 'Distance into the shadow', unit: 'mm', scale: 'linear', range, signed: true },
    y: {
      label: 'Reflectance',
      unit: '',
      scale: 'sqrt',
      range: [0, Math.max(...all.map(({ total }) => total)) || 1],
    },
    series: [...seriesOf(predicted, false), ...seriesOf(reference, true)],
  };
}
