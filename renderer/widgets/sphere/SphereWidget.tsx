import { type ReactElement, useRef } from 'react';
import { countOf, formatCount } from '../../../core/numbers';
import { shownEntry } from '../../../core/session/session';
import { VIEW_NAMES } from '../../../core/views';
import { useSession } from '../../store/state';
import { CameraSection } from '../picture/CameraSection';
import { LightSection } from '../picture/LightSection';
import { PictureFrame } from '../picture/PictureFrame';
import { SphereSection } from '../picture/SphereSection';
import { ModelName, RenderProgress } from '../picture/status';
import { useLiveView } from '../picture/use-live-view';
import { useScene } from '../picture/use-scene';
import { ONE_PICTURE } from '../picture/view-kinds';
import { ReferenceProgress } from '../ReferenceProgress';
import { useSize } from '../widget-context';

export function SphereWidget({ view }: { view: 'sphere-model' | 'sphere-reference' }): ReactElement {
  const viewport = useRef<HTMLDivElement>(null);
  const entry = useSession(shownEntry);
  const { scene, absence } = useScene(view, entry, useSize(viewport, 'device'));
  const status = useLiveView(
    viewport,
    ONE_PICTURE,
    scene,
    useSession((session) => session.tone),
  );
  const isModel = view === 'sphere-model';
  const budget = useSession(({ sphere }) => (isModel ? sphere.modelSamples : sphere.referenceSamples));
  const counted = countOf(budget, isModel ? 'sample' : 'path');
  return (
    <PictureFrame
      name={VIEW_NAMES[view]}
      {...{ viewport, status, absence }}
      firstTool="light"
      settings={
        <>
          <LightSection hasCloud={false} />
          <SphereSection views={[view]} />
          <CameraSection />
        </>
      }
      statusBar={
        <>
          {isModel ? (
            <ModelName entry={entry} />
          ) : (
            <span className="status-model">
              Random walks{entry?.material && ` in the material of ${entry.name}`}
            </span>
          )}
          <span className="status-text" role="status" aria-label="Samples">
            {status.working ? `${formatCount(Math.floor(status.progress * budget))} of ${counted}` : counted}{' '}
            in each pixel
          </span>
          {isModel && entry?.kind === 'reference' && <ReferenceProgress />}
          <RenderProgress status={status} />
        </>
      }
    />
  );
}
