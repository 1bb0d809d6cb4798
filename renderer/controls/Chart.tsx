import { memo, type ReactElement } from 'react';
import { plotElements } from '../../core/plot/drawing';
import type { Plot } from '../../core/plot/plot';

interface Props {
  plot: Plot;
  width: number;
  height: number;
  /** Hides the x axis's labels, for a chart stacked above another with the same x axis. */
  hidesX?: boolean;
}

type Margins = Record<'left' | 'right' | 'top' | 'bottom', number>;

/** A narrower chart has smaller text and margins. Only the width counts, so that stacked charts line up. */
const COMPACT_WIDTH = 520;

/** The margins around the plot area of a chart of this width, in CSS pixels. */
export function chartMargins(width = Infinity, hidesX = false): Margins {
  return width < COMPACT_WIDTH
    ? { left: 50, right: 12, top: 6, bottom: hidesX ? 4 : 29 }
    : { left: 62, right: 16, top: 10, bottom: hidesX ? 8 : 38 };
}

export const Chart = memo(function Chart({ plot, width, height, hidesX }: Props): ReactElement {
  const { left, right, top, bottom } = chartMargins(width, hidesX);
  const isCompact = width < COMPACT_WIDTH;
  const area = { width: Math.max(width - left - right, 1), height: Math.max(height - top - bottom, 1) };
  const elements = plotElements(plot, area, {
    grid: 'var(--raised)',
    frame: 'var(--line)',
    colorOf: (color) => color,
    tickSpacing: isCompact ? { x: 60, y: 28 } : { x: 90, y: 45 },
    offsets: { xLabels: isCompact ? 13 : 16, xTitle: bottom - 5, yTitle: left - 13 },
    hidesX,
  });
  // One string replaces the drawing at each step of a drag. `plotElements` escapes all names and colours.
  return (
    <svg className="chart" width={width} height={height} fill="var(--muted)" fontSize={isCompact ? 10 : 11}>
      <g transform={`translate(${left} ${top})`} dangerouslySetInnerHTML={{ __html: elements.join('') }} />
    </svg>
  );
});
