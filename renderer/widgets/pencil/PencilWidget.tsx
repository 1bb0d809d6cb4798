import { type ReactElement, useDeferredValue, useMemo, useState } from 'react';
import { plotsToSvg, plotToCsv } from '../../../core/plot/export';
import { type PencilInput, pencilPlots } from '../../../core/plot/pencil-plot';
import { niceCeil, suggestedRadius } from '../../../core/profiles/extent';
import { lastRadius } from '../../../core/profiles/measured';
import { transmits } from '../../../core/transport/medium';
import { stillOfSvg } from '../../pipelines/still';
import { saveFile } from '../../store/files';
import { attempt } from '../../store/notices';
import { referenceMedium } from '../../store/reference';
import { editGroup } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { ReferenceProgress } from '../ReferenceProgress';
import { PencilSettings } from './PencilSettings';
import { PencilToolbar } from './PencilToolbar';
import { PlotArea } from './PlotArea';
import { Ranking } from './Ranking';
import { useCurves, useReferenceCurve } from './use-curves';

type View = PencilInput['view'];

export function PencilWidget(): ReactElement {
  const [showsSettings, setShowsSettings] = useState(true);
  const chosen = useSession((session) => session.plot);
  const side = useSession((session) =>
    transmits(referenceMedium(session)) ? session.plot.side : 'reflectance',
  );
  const byChannel = useSession(({ solo }) => solo !== undefined);
  const materialExtent = useSession((session) => suggestedRadius(referenceMedium(session)));
  const referenceError = useStore((state) => state.referenceError);
  const [models, reference] = [useCurves(), useReferenceCurve(side)];

  // The user's zoom applies only to the axis settings under which it was chosen.
  const axes = [chosen.xScale, chosen.yScale, chosen.timesRadius, chosen.signed].join();
  const view = chosen.zoom?.axes === axes ? chosen.zoom : undefined;
  const setView = (next: View | undefined): void => editGroup('plot', { zoom: next && { ...next, axes } });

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
  const exporters = {
    csv: () => plotToCsv(profile),
    svg: () => plotsToSvg(error ? [profile, error] : [profile]),
  };

  return (
    <div className="widget">
      <PencilToolbar
        onResetView={() => setView(undefined)}
        onExport={(format) => attempt(saveFile(`profiles.${format}`, exporters[format]()))}
        view={() => ({
          name: 'Pencil plot',
          size: { width: 1812, height: error ? 1336 : 904 },
          still: stillOfSvg(exporters.svg()),
        })}
        showsSettings={showsSettings}
        onShowSettings={setShowsSettings}
      />
      <div className="widget-body">
        <div className="pencil">
          <PlotArea
            label="Profiles"
            plot={profile}
            hidesX={error !== undefined}
            movesY
            onMove={(change) => setView(change && { ...view, ...change })}
          />
          {error && (
            <PlotArea
              label="Errors against the reference"
              plot={error}
              onMove={(change) => setView(change && { ...view, ...change })}
            />
          )}
          <Ranking input={input} />
        </div>
        {showsSettings && <PencilSettings />}
      </div>
      <div className="status-bar">
        <span className="status-text">
          {referenceError ? (
            <span className="field-error" role="alert">
              {referenceError}
            </span>
          ) : (
            'Drag to pan, scroll to zoom, double-click to reset'
          )}
        </span>
        <ReferenceProgress />
      </div>
    </div>
  );
}
