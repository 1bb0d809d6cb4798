import { type ReactElement, type Ref, useImperativeHandle, useMemo, useRef } from 'react';
import { brdfCurve, brdfPlot } from '../../../core/brdf/plots';
import { PLOT_ASPECT, plotsToSvg } from '../../../core/plot/export';
import type { Series } from '../../../core/plot/plot';
import type { BrdfView } from '../../../core/session/brdf-view';
import { materialOf, shownEntry } from '../../../core/session/session';
import { Chart, chartMargins } from '../../controls/Chart';
import { onSharedGpu } from '../../pipelines/gpu/shared-gpu';
import { probe } from '../../pipelines/model/evaluate';
import { stillOfSvg } from '../../pipelines/still';
import { type Exportable, useSession, useStore } from '../../store/state';
import { useLatest } from '../use-latest';
import { useSize } from '../widget-context';

export function BrdfPlot({
  view,
  exportable,
}: {
  view: BrdfView;
  exportable: Ref<(() => Exportable | undefined) | undefined>;
}): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const [brdfs, library] = [useSession((session) => session.brdfs), useStore((state) => state.library)];
  const material = useSession((session) => materialOf(session, shownEntry(session)));
  const { value: drawn, error } = useLatest(
    useMemo(
      () => async () => {
        const series: Series[] = [];
        for (const entry of brdfs.filter(({ enabled }) => enabled)) {
          const model = library[entry.path]?.model;
          const instance = model && { model, material, parameters: entry.parameters };
          if (instance)
            series.push({
              name: entry.name,
              color: entry.color,
              style: 'line',
              points: await brdfCurve((pairs) => onSharedGpu((gpu) => probe(gpu, instance, pairs)), view),
            });
        }
        return { series, view };
      },
      [brdfs, library, material, view],
    ),
  );

  useImperativeHandle(
    exportable,
    () => () =>
      drawn && {
        name: 'BRDF plot',
        size: { width: 1812, height: 904 },
        still: stillOfSvg(plotsToSvg([brdfPlot(drawn.series, drawn.view, PLOT_ASPECT)])),
      },
  );
  const { left, right, top, bottom } = chartMargins(size?.width);
  const message =
    error ?? (drawn?.series.length === 0 ? 'Enable a BRDF, or drop a .brdf or MERL file here.' : undefined);
  return (
    <div ref={element} className="plot brdf-plot" role="figure" aria-label="BRDF plot">
      {message ? (
        <p className="viewport-message">{message}</p>
      ) : (
        size &&
        drawn && (
          <Chart
            plot={brdfPlot(
              drawn.series,
              drawn.view,
              Math.max((size.width - left - right) / (size.height - top - bottom), 0.1),
            )}
            {...size}
          />
        )
      )}
    </div>
  );
}
