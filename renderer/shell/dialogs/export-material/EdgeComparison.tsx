import { type ReactElement, useMemo, useRef } from 'react';
import { ratiosOf } from '../../../../core/exports/loss';
import { formatNumber } from '../../../../core/numbers';
import { CHANNEL_NAMES, CHANNELS, rgb, toHex } from '../../../../core/optics/rgb';
import { lightAt, type ShadowEdge } from '../../../../core/optics/shadow-edge';
import { distancesIn, edgePlot } from '../../../../core/plot/edge-plot';
import type { Range } from '../../../../core/plot/plot';
import { Chart, chartMargins } from '../../../controls/Chart';
import { useSize } from '../../../widgets/widget-context';

interface Props {
  reference: ShadowEdge[];
  predicted: ShadowEdge[];
}

const HEIGHT = 200;
const STOPS = 120;
const ROWS = [
  { key: 'total', label: 'Total', help: 'The total reflectance' },
  { key: 'width', label: 'Width (mm)', help: 'How far into the shadow the light falls to a tenth' },
] as const;

/** The shadow's edge as it looks, over the same distances as the chart. */
function Strip({
  label,
  edges,
  range,
  width,
}: {
  label: string;
  edges: ShadowEdge[];
  range: Range;
  width?: number;
}): ReactElement {
  const { left, right } = chartMargins(width);
  const colors = distancesIn(range, STOPS).map((x) => toHex(rgb((c) => lightAt(edges[c], x))));
  return (
    <div className="edge-strip" style={{ gridTemplateColumns: `${left}px 1fr ${right}px` }}>
      <span className="muted">{label}</span>
      <span
        role="img"
        aria-label={`${label} shadow edge`}
        style={{ background: `linear-gradient(90deg, ${colors.join()})` }}
      />
    </div>
  );
}

function percent(ratio: number): string {
  const change = Math.round(100 * (ratio - 1));
  return `${change < 0 ? '−' : '+'}${Math.abs(change)}%`;
}

export function EdgeComparison({ reference, predicted }: Props): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const plot = useMemo(() => edgePlot(reference, predicted), [reference, predicted]);
  const ratios = ratiosOf(predicted, reference);
  return (
    <div>
      <Strip width={size?.width} label="Reference" edges={reference} range={plot.x.range} />
      <Strip width={size?.width} label="Predicted" edges={predicted} range={plot.x.range} />
      <div ref={element} role="img" aria-label="The light across a shadow's edge" style={{ height: HEIGHT }}>
        {size && <Chart plot={plot} width={size.width} height={HEIGHT} />}
      </div>
      <table className="edge-figures" aria-label="The reference, and the predicted difference">
        <thead>
          <tr>
            <th>Reference (dots), predicted (lines)</th>
            {CHANNEL_NAMES.map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {ROWS.map(({ key, label, help }) => (
            <tr key={key}>
              <th data-help={help}>{label}</th>
              {CHANNELS.map((c) => (
                <td key={c}>
                  {formatNumber(reference[c][key], 3)}{' '}
                  <span className="muted">{percent(ratios[key][c])}</span>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
