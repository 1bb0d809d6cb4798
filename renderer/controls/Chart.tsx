import { memo, type ReactElement } from 'react';
import { Area, CartesianGrid, ComposedChart, Line, XAxis, YAxis } from 'recharts';
import {
  type Axis,
  axisTitle,
  formatValue,
  type Plot,
  projection,
  projectSeries,
  ticksOf,
} from '../../core/plot/plot';

interface Props {
  plot: Plot;
  width: number;
  height: number;
  /** Hides the x axis's labels, for a chart stacked above another with the same x axis. */
  hidesX?: boolean;
}

/** The margins around the plot area, in CSS pixels. */
export function chartMargins(hidesX = false): { left: number; right: number; top: number; bottom: number } {
  return { left: 62, right: 16, top: 10, bottom: hidesX ? 8 : 38 };
}

const TEXT = { fill: 'var(--muted)', fontSize: 11 };

/** Recharts gets every axis as [0, 1], so that the chart and its export share one projection. */
function axisProps(axis: Axis, tickCount: number): object {
  const project = projection(axis);
  const labels = new Map(
    ticksOf(axis, Math.max(tickCount, 2)).map((tick) => [project(tick), formatValue(tick, 6)]),
  );
  return {
    type: 'number',
    domain: [0, 1],
    allowDataOverflow: true,
    interval: 0,
    ticks: [...labels.keys()],
    tickFormatter: (fraction: number) => labels.get(fraction) ?? '',
    tick: TEXT,
    stroke: 'var(--line)',
  };
}

export const Chart = memo(function Chart({ plot, width, height, hidesX }: Props): ReactElement {
  const { left, right, top, bottom } = chartMargins(hidesX);
  const drawn = plot.series.map((series) => ({ ...series, data: projectSeries(plot, series) }));
  const noAnimation = { isAnimationActive: false, activeDot: false };
  return (
    <ComposedChart
      width={width}
      height={height}
      margin={{ top, right, left: 0, bottom: 0 }}
      accessibilityLayer={false}
    >
      <CartesianGrid stroke="var(--raised)" />
      <XAxis
        {...axisProps(plot.x, (width - left) / 90)}
        {...(hidesX
          ? { tickFormatter: () => '' }
          : { label: { value: axisTitle(plot.x), position: 'insideBottom', offset: 3, ...TEXT } })}
        dataKey="x"
        height={bottom}
      />
      <YAxis
        {...axisProps(plot.y, (height - bottom) / 45)}
        label={{
          value: axisTitle(plot.y),
          angle: -90,
          position: 'insideLeft',
          offset: 12,
          textAnchor: 'middle',
          ...TEXT,
        }}
        width={left}
      />
      {drawn.map(
        ({ name, color, style, data }, index) =>
          style === 'band' && (
            <Area
              key={index}
              name={name}
              data={data}
              dataKey="band"
              stroke="none"
              fill={color}
              fillOpacity={0.22}
              {...noAnimation}
            />
          ),
      )}
      {drawn.map(({ name, color, style, data }, index) => (
        <Line
          key={index}
          name={name}
          data={data}
          dataKey="y"
          stroke={style === 'dots' ? 'none' : color}
          strokeWidth={1.5}
          dot={style === 'dots' && { r: 2.2, fill: color, stroke: 'none', clipDot: true }}
          {...noAnimation}
        />
      ))}
    </ComposedChart>
  );
});
