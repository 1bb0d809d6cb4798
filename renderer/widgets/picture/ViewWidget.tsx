import type { ReactElement } from 'react';
import { samplesOf } from '../../../core/monte-carlo/samples';
import { countOf, formatCount } from '../../../core/numbers';
import { shownEntry } from '../../../core/session/session';
import { isGroundTruth, isSphere, isTechnique, isTraced, type View, VIEWS } from '../../../core/views';
import { useSession } from '../../store/state';
import { AssetProgress } from '../LoadProgress';
import { ReferenceProgress } from '../ReferenceProgress';
import { CameraSection } from './CameraSection';
import { LightSection } from './LightSection';
import { PictureFrame } from './PictureFrame';
import { ModelName, RenderProgress } from './status';
import { TechniqueTools } from './TechniqueTools';
import { useView } from './use-view';
import { ViewSections } from './ViewSections';

/** The widget of every view that needs no tools of its own. It is built from the view's entry in `VIEWS`. */
export function ViewWidget({ view }: { view: View }): ReactElement {
  const picture = useView({ view });
  const { job, status } = picture;
  const entry = useSession(shownEntry);
  const showsGroundTruth = isGroundTruth(view);
  const budget = job && samplesOf(job);
  return (
    <PictureFrame
      name={VIEWS[view].label}
      {...picture}
      initialTool={isSphere(view) ? 'light' : 'orbit'}
      toolbar={isTechnique(view) && <TechniqueTools view={view} />}
      settings={
        <>
          <LightSection views={[view]} />
          <ViewSections views={[view]} />
          <CameraSection />
        </>
      }
      statusBar={
        <>
          {showsGroundTruth ? (
            <span className="status-model">
              Random walks{entry?.material && ` in the material of ${entry.name}`}
            </span>
          ) : (
            <ModelName entry={entry} />
          )}
          <span className="status-text" role="status" aria-label="Samples">
            {budget !== undefined && (
              <>
                {status.working && `${formatCount(Math.floor(status.progress * budget))} of `}
                {countOf(budget, showsGroundTruth ? 'path' : 'sample')} in each pixel
              </>
            )}
          </span>
          {!showsGroundTruth && entry?.kind === 'reference' && <ReferenceProgress />}
          <AssetProgress concerns={() => isTraced(view)}>
            <RenderProgress status={status} />
          </AssetProgress>
        </>
      }
    />
  );
}
