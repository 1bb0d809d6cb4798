import { type ReactElement, useContext, useMemo, useRef, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { isGroundTruth, isTraced } from '../../../core/views';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';
import { AssetProgress } from '../LoadProgress';
import { CameraSection } from '../picture/CameraSection';
import { LightSection } from '../picture/LightSection';
import { type Place, placeOf } from '../picture/navigation';
import { PictureFrame } from '../picture/PictureFrame';
import { RenderProgress } from '../picture/status';
import { useJob } from '../picture/use-job';
import { useLiveView } from '../picture/use-live-view';
import { TWO_PICTURES } from '../picture/view-kinds';
import { ViewSections } from '../picture/ViewSections';
import { SettingButtons } from '../SettingField';
import { useReference } from '../use-reference';
import { useSize, WidgetContext } from '../widget-context';
import { ErrorSummary, NoiseSummary, PixelReadOut } from './Figures';
import { Overlay } from './Overlay';
import { Ranking } from './Ranking';
import { sideEntries, titleOf } from './sides';
import { SidesSection } from './SidesSection';
import { useRanked } from './use-ranked';
import { useOtherViews } from './use-other-views';

const MIDDLE: Place = [0.5, 0.5];

/** Compares two views under one light and camera. The background is left out, since it would dilute the error. */
export function CompareWidget(): ReactElement {
  const viewport = useRef<HTMLDivElement>(null);
  const size = useSize(viewport, 'device');
  const display = useSession(useShallow(({ tone, compare }) => ({ tone, compare })));
  const { sides, mode, showsSecond } = display.compare;
  const entries = useSession(useShallow(sideEntries));
  const views = sides.map(({ view }) => view);
  const request = { view: views[0], beside: views[1], entry: entries[0] };
  const first = useJob(request, size);
  const second = useJob({ view: views[1], beside: views[0], entry: entries[1] }, size);
  const { isShort } = useContext(WidgetContext);
  const ranks = !isShort && !isGroundTruth(views[0]) && !isTraced(views[0]) && isGroundTruth(views[1]);
  const ranked = useRanked(ranks ? first.job : undefined);
  const otherViews = useOtherViews(request, ranks ? size : undefined);
  const pair = useMemo(
    () =>
      size &&
      first.job &&
      second.job && { ...size, jobs: [first.job, second.job], ranked: { ...otherViews, ...ranked } },
    [size, first.job, second.job, ranked, otherViews],
  );
  const status = useLiveView(viewport, TWO_PICTURES, pair, display);
  const [place, setPlace] = useState(MIDDLE);
  // Tracing the reference takes every core, so it waits until the ranking of the models has begun.
  const hasReference = useSession(({ models }) =>
    models.some(({ kind, enabled }) => kind === 'reference' && enabled),
  );
  useReference(ranks && hasReference && status.comparison?.isRanking === true);

  return (
    <PictureFrame
      name="Comparison"
      {...{ viewport, status }}
      job={first.job}
      emptyMessage={first.emptyMessage ?? second.emptyMessage}
      initialTool="light"
      handlers={{
        onPointerMove: (event) => setPlace(placeOf(event)),
        onPointerLeave: () => setPlace(MIDDLE),
      }}
      toolbar={
        <>
          <SettingButtons of="compare.mode" />
          {mode === 'flip' && (
            <button
              type="button"
              className="text-button"
              data-help="Space flips again"
              onClick={() => editGroup('compare', { showsSecond: !showsSecond })}
            >
              Show {showsSecond ? 'A' : 'B'}
            </button>
          )}
        </>
      }
      overlay={
        <>
          <Overlay titles={sides.map((side, k) => titleOf(side, entries[k]))} />
          {status.comparison && !(isShort && place === MIDDLE) && (
            <PixelReadOut comparison={status.comparison} place={place} />
          )}
        </>
      }
      footer={
        ranks && <Ranking ranking={status.comparison?.ranking} shown={entries[0]?.path} view={views[0]} />
      }
      settings={
        <>
          <SidesSection />
          <LightSection views={views} />
          <ViewSections views={views} />
          <CameraSection />
        </>
      }
      statusBar={
        <>
          <ErrorSummary comparison={status.comparison} />
          <NoiseSummary comparison={status.comparison} />
          <AssetProgress>
            <RenderProgress status={status} />
          </AssetProgress>
        </>
      }
    />
  );
}
