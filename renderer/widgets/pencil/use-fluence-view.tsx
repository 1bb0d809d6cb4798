import { useDeferredValue, useMemo } from 'react';
import { clamp } from '../../../core/numbers';
import { FIGURE_SIZE, fluenceToSvg } from '../../../core/plot/fluence-figure';
import { fluenceMapOf, fluenceToCsv } from '../../../core/plot/fluence-map';
import { channelWeightsOf } from '../../../core/plot/pencil-plot';
import { FLUENCE_EXTENT } from '../../../core/session/pencil';
import { partsOf } from '../../../core/transport/tally';
import { fluenceExtent } from '../../store/reference';
import { editGroup } from '../../store/session';
import { getState, useSession } from '../../store/state';
import { useReference, useReferenceRun } from '../use-reference';
import { EnergyBalance } from './EnergyBalance';
import { FluenceArea } from './FluenceArea';
import type { PencilView } from './pencil-view';

function resetView(): void {
  editGroup('plot', { fluenceExtent: undefined });
}

function zoom(radialFactor: number, depthFactor: number): void {
  const { radius, depth } = fluenceExtent(getState().session);
  const limited = (extent: number): number =>
    clamp(Number(extent.toPrecision(4)), ...FLUENCE_EXTENT.radius.limits);
  editGroup('plot', {
    fluenceExtent: { radius: limited(radius * radialFactor), depth: limited(depth * depthFactor) },
  });
}

/** The fluence inside the medium, and where the light ends up. */
export function useFluenceView(isShown: boolean): PencilView {
  useReference(isShown, 'fluence');
  // The results are deferred, so that a slider stays smooth while the picture redraws.
  const traced = useDeferredValue(useReferenceRun('fluence').traced);
  const channel = useSession((session) => session.plot.channel);
  const shown = useMemo(() => {
    if (!traced || !isShown) return undefined;
    const parts = partsOf(traced.tallies, channelWeightsOf({ channel }));
    return { parts, medium: traced.medium, map: fluenceMapOf(parts, traced.medium, channel) };
  }, [traced, channel, isShown]);

  return {
    content: (
      <>
        <FluenceArea map={shown?.map} onZoom={zoom} onReset={resetView} />
        {shown && <EnergyBalance parts={shown.parts} medium={shown.medium} />}
      </>
    ),
    hint: 'Scroll to zoom, with Shift in depth alone; double-click to reset',
    resetView,
    figure: shown && {
      fileName: 'fluence',
      size: { width: 2 * FIGURE_SIZE.width, height: 2 * FIGURE_SIZE.height },
      csv: () => fluenceToCsv([shown.map]),
      svg: () => fluenceToSvg(shown.map),
    },
  };
}
