import { type ReactElement, useMemo, useRef } from 'react';
import { CHANNEL_NAMES, CHANNELS } from '../../../core/optics/rgb';
import { formatValue, type Plot } from '../../../core/plot/plot';
import { niceCeil } from '../../../core/profiles/extent';
import type { Fit } from '../../../core/profiles/fit';
import { CHANNEL_COLORS, REFERENCE_COLOR } from '../../../core/session/colors';
import { Chart } from '../../controls/Chart';
import { useSize } from '../widget-context';

function channelsOf({ sigmaS }: Fit): { c: number; name: string; color: string }[] {
  if (sigmaS.every((value) => value === sigmaS[0])) return [{ c: 0, name: 'all', color: REFERENCE_COLOR }];
  return CHANNELS.map((c) => ({ c, name: CHANNEL_NAMES[c], color: CHANNEL_COLORS.full[c] }));
}

function residualPlot(fit: Fit): Plot {
  const series = channelsOf(fit).map(({ c, name, color }) => {
    const points = fit.radius.map((x, index) => ({ x, y: 100 * (fit.residuals[index][c] ?? NaN) }));
    return { name, color, style: 'dots' as const, points };
  });
  const limit = niceCeil(
    series.flatMap(({ points }) => points).reduce((most, { y }) => Math.max(most, Math.abs(y) || 0), 0.01),
  );
  return {
    x: {
      label: 'Radius',
      unit: 'mm',
      scale: 'linear',
      range: [0, niceCeil(fit.radius[fit.radius.length - 1])],
    },
    y: { label: 'Residual', unit: '%', scale: 'linear', range: [-limit, limit] },
    series,
  };
}

export function FitResult({ fit }: { fit: Fit }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const plot = useMemo(() => residualPlot(fit), [fit]);
  const withError = (value: number, error: number): string =>
    `${formatValue(value, 3)} ± ${formatValue((100 * error) / value, 1)}%`;
  return (
    <>
      <table className="fit" aria-label="Fitted coefficients">
        <thead>
          <tr>
            <th>Channel</th>
            <th>σa (/mm)</th>
            <th>σs (/mm)</th>
            <th data-help="The RMS of the residuals">RMS</th>
          </tr>
        </thead>
        <tbody>
          {channelsOf(fit).map(({ c, name }) => (
            <tr key={c}>
              <th scope="row">{name}</th>
              <td>{withError(fit.sigmaA[c], fit.sigmaAError[c])}</td>
              <td>{withError(fit.sigmaS[c], fit.sigmaSError[c])}</td>
              <td>{formatValue(100 * fit.residual[c], 2)}%</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div ref={element} className="plot residuals" role="figure" aria-label="Residuals">
        {size && <Chart plot={plot} {...size} />}
      </div>
      <p className="hint">
        With η {formatValue(fit.ior)} and g {formatValue(fit.g)}. The uncertainty is one standard error, and
        assumes that the model is right.
      </p>
      {fit.warnings.map((warning) => (
        <p key={warning} className="hint warning">
          {warning}
        </p>
      ))}
    </>
  );
}
