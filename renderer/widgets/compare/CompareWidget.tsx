import { type ReactElement, useMemo, useRef, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { isSphere, isTraced, isTruth } from '../../../core/views';
import { Segmented } from '../../controls/choices';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';
import { CameraSection } from '../picture/CameraSection';
import { CloudSection } from '../picture/CloudSection';
import { LightSection } from '../picture/LightSection';
import { type Place, placeOf } from '../picture/navigation';
import { PictureFrame } from '../picture/PictureFrame';
import { SphereSection } from '../picture/SphereSection';
import { RenderProgress } from '../picture/status';
import { TracingSection } from '../picture/TracingSection';
import { useLiveView } from '../picture/use-live-view';
import { useScene } from '../picture/use-scene';
import { TWO_PICTURES } from '../picture/view-kinds';
import { useReference } from '../use-reference';
import { useSize } from '../widget-context';
import { ErrorSummary, NoiseSummary, PixelReadOut } from './Figures';
import { Overlay } from './Overlay';
import { Ranking } from './Ranking';
import { entriesOf, titleOf } from './sides';
import { SidesSection } from './SidesSection';
import { useRanked } from './use-ranked';
import { WalkSection } from './WalkSection';

const MIDDLE: Place = [0.5, 0.5];

/** Any two views under one light and camera. A background is the same in both and would only dilute the error, so there is none. */
export function CompareWidget(): ReactElement {
  const viewport = useRef<HTMLDivElement>(null);
  const size = useSize(viewport, 'device');
  const display = useSession(useShallow(({ tone, compare }) => ({ tone, compare })));
  const { sides, mode, showsSecond } = display.compare;
  const entries = useSession(useShallow(entriesOf));
  const views = sides.map(({ view }) => view);
  const first = useScene(views[0], entries[0], size, views[1]);
  const second = useScene(views[1], entries[1], size, views[0]);
  const ranks = (views[0] === 'cloud' || views[0] === 'sphere-model') && isTruth(views[1]);
  const ranked = useRanked(ranks ? first.scene : undefined);
  const pair = useMemo(
    () => size && first.scene && second.scene && { ...size, scenes: [first.scene, second.scene], ranked },
    [size, first.scene, second.scene, ranked],
  );
  const status = useLiveView(viewport, TWO_PICTURES, pair, display);
  const [place, setPlace] = useState(MIDDLE);
  // Tracing the reference takes every core, so it waits for the first figures.
  const hasReference = useSession(({ models }) =>
    models.some(({ kind, enabled }) => kind === 'reference' && enabled),
  );
  useReference(ranks && hasReference && status.comparison?.isRanking === true);

  return (
    <PictureFrame
      name="Comparison"
      {...{ viewport, status }}
      absence={first.absence ?? second.absence}
      firstTool="light"
      handlers={{
        onPointerMove: (event) => setPlace(placeOf(event)),
        onPointerLeave: () => setPlace(MIDDLE),
      }}
      toolbar={
        <>
          <Segmented
            help="Both pictures side by side, in turn, or as a coloured difference"
            label="Comparison"
            options={{ wipe: 'Wipe', flip: 'Flip', difference: 'Difference' }}
            value={mode}
            onChange={(value) => editGroup('compare', { mode: value })}
          />
          {mode === 'flip' && (
            <button
              type="button"
              className="text-button"
              title="Space flips again"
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
          {status.comparison && <PixelReadOut comparison={status.comparison} place={place} />}
        </>
      }
      footer={ranks && <Ranking ranking={status.comparison?.ranking} shown={entries[0]?.path} />}
      settings={
        <>
          <SidesSection />
          <LightSection
            hasCloud={views.every((view) => view === 'cloud')}
            hasBackground={false}
            takesCoat={!views.some(isTraced)}
          />
          {views.includes('cloud') && <CloudSection />}
          {views.some(isSphere) && <SphereSection views={views} />}
          {views.includes('scene') && <TracingSection />}
          {views.includes('random-walk') && <WalkSection hasSamples={!views.includes('scene')} />}
          <CameraSection />
        </>
      }
      statusBar={
        <>
          <ErrorSummary comparison={status.comparison} />
          <NoiseSummary comparison={status.comparison} />
          <RenderProgress status={status} />
        </>
      }
    />
  );
}
