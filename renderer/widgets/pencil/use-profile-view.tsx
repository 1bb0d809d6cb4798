import { useDeferredValue, useMemo } from 'react';
import { plotsToSvg, plotToCsv } from '../../../core/plot/export';
import { type PencilInput, pencilPlots } from '../../../core/plot/pencil-plot';
import { niceCeil, suggestedRadius } from '../../../core/profiles/extent';
import { lastRadius } from '../../../core/profiles/measured';
import { referenceMedium } from '../../store/reference';
import { useSession } from '../../store/state';
import { type PencilView, PLOT_HINT, plotSize, useSide, useZoom } from './pencil-view';
import { PlotArea } from './PlotArea';
import { Ranking } from './Ranking';
import { useCurves, useReferenceCurve } from './use-curves';

/** The radial profiles of the models and of the reference. */
export function useProfileView(isShown: boolean): PencilView {
  const chosen = useSession((session) => session.plot);
  const side = useSide();
  const byChannel = useSession(({ solo }) => solo !== undefined);
  const materialExtent = useSession((session) => suggestedRadius(referenceMedium(session)));
  const [models, reference] = [useCurves(isShown), useReferenceCurve(side, isShown)];
  const [view, move] = useZoom(
    'zoom',
    [chosen.xScale, chosen.yScale, chosen.timesRadius, chosen.signed].join(),
  );

  // The plot's input is deferred, so that a slider stays smooth while the plot redraws.
  const input = useDeferredValue(
    useMemo((): PencilInput => {
      // Models describe reflected light only.
      const curves = side === 'reflectance' ? models : [];
      const extent = Math.max(
        materialExtent,
        ...curves.map(({ measured }) => (measured ? niceCeil(lastRadius(measured)) : 0)),
      );
      return { curves, reference, options: { ...chosen, side }, byChannel, extent, view: view ?? {} };
    }, [models, reference, chosen, side, byChannel, materialExtent, view]),
  );
  const { profile, error } = useMemo(() => pencilPlots(input), [input]);

  return {
    content: (
      <>
        <PlotArea label="Profiles" plot={profile} hidesX={error !== undefined} movesY onMove={move} />
        {error && <PlotArea label="Errors against the reference" plot={error} onMove={move} />}
        <Ranking input={input} />
      </>
    ),
    hint: PLOT_HINT,
    resetView: () => move(undefined),
    figure: {
      fileName: 'profiles',
      size: plotSize(error !== undefined),
      csv: () => plotToCsv(profile),
      svg: () => plotsToSvg(error ? [profile, error] : [profile]),
    },
  };
}
