import { useMemo } from 'react';
import { anglePlots } from '../../../core/plot/angle-plot';
import { plotsToSvg, plotToCsv } from '../../../core/plot/export';
import { channelWeightsOf } from '../../../core/plot/pencil-plot';
import { formatValue } from '../../../core/plot/plot';
import { tallyFilterOf } from '../../../core/session/pencil';
import { formatPercent } from '../../../core/sweep/sweep';
import { exitAnglesOf } from '../../../core/transport/estimates';
import { exitIor } from '../../../core/transport/medium';
import { partsOf } from '../../../core/transport/tally';
import { useSession } from '../../store/state';
import { useReference, useReferenceRun } from '../use-reference';
import { type PencilView, PLOT_HINT, plotSize, useSide, useZoom } from './pencil-view';
import { PlotArea } from './PlotArea';
import { Name } from './Ranking';

/** The light that leaves over its angle, beside the Fresnel-weighted cosine. */
export function useAnglesView(isShown: boolean): PencilView {
  useReference(isShown, 'angles');
  const { traced } = useReferenceRun('angles');
  const channel = useSession((session) => session.plot.channel);
  const multipleOnly = useSession((session) => session.reference.multipleOnly);
  const side = useSide();
  const [view, move] = useZoom('angleZoom', side);

  const curve = useMemo(
    () =>
      traced &&
      exitAnglesOf(
        partsOf(traced.tallies, channelWeightsOf({ channel })),
        tallyFilterOf(multipleOnly, side),
        exitIor(traced.medium, side),
      ),
    [traced, channel, multipleOnly, side],
  );
  const { intensity, error } = useMemo(() => anglePlots(curve ? [curve] : [], view), [curve, view]);
  const [reference, cosine] = intensity.series;

  return {
    content: (
      <>
        <PlotArea label="Exit angles" plot={intensity} hidesX movesY maxX={90} onMove={move} />
        <PlotArea label="The cosine's error against the reference" plot={error} maxX={90} onMove={move} />
        {curve && (
          <div className="ranking">
            <table aria-label="Exit angles">
              <thead>
                <tr>
                  <th>Distribution</th>
                  <th data-help="Unscattered light leaves in one direction, and is left out">
                    Scattered {side}
                  </th>
                  <th data-help="∫|cosine − reference| over ∫reference, over the solid angle">
                    Angular error
                  </th>
                </tr>
              </thead>
              <tbody>
                <tr>
                  <Name {...reference} />
                  <td>{formatValue(curve.total)}</td>
                  <td aria-hidden />
                </tr>
                <tr>
                  <Name {...cosine} name={`${cosine.name}, as the models assume`} />
                  <td>{formatValue(curve.total)}</td>
                  <td>{formatPercent(curve.angularError)}</td>
                </tr>
              </tbody>
            </table>
          </div>
        )}
      </>
    ),
    hint: PLOT_HINT,
    resetView: () => move(undefined),
    figure: curve && {
      fileName: 'exit-angles',
      size: plotSize(true),
      csv: () => plotToCsv(intensity),
      svg: () => plotsToSvg([intensity, error]),
    },
  };
}
