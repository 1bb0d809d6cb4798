import { Download } from 'lucide-react';
import { type ReactElement, useRef } from 'react';
import { shownEntry } from '../../../core/session/session';
import { Segmented } from '../../controls/choices';
import { IconButton } from '../../controls/IconButton';
import { saveCloud } from '../../store/files';
import { attempt } from '../../store/notices';
import { editGroup } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { compareWithRandomWalk } from '../../store/world';
import { CameraSection } from '../picture/CameraSection';
import { CloudSection } from '../picture/CloudSection';
import { LightSection } from '../picture/LightSection';
import { PictureFrame } from '../picture/PictureFrame';
import { useLiveView } from '../picture/use-live-view';
import { useScene } from '../picture/use-scene';
import { ONE_PICTURE } from '../picture/view-kinds';
import { useSize } from '../widget-context';
import { CloudStatus } from './CloudStatus';

export function CloudWidget(): ReactElement {
  const viewport = useRef<HTMLDivElement>(null);
  const { scene, absence } = useScene('cloud', useSession(shownEntry), useSize(viewport, 'device'));
  const status = useLiveView(
    viewport,
    ONE_PICTURE,
    scene,
    useSession((session) => session.tone),
  );
  const display = useSession((session) => session.cloud.display);
  const hasCloud = useStore((state) => state.geometry !== undefined);
  return (
    <PictureFrame
      name="Point-cloud"
      {...{ viewport, status, absence }}
      firstTool="orbit"
      toolbar={
        <>
          <IconButton
            icon={Download}
            label="Save the cloud as PTC"
            disabled={!hasCloud}
            onClick={() => attempt(saveCloud())}
          />
          <Segmented
            help="The finished picture, or the light that enters at each point"
            label="Display"
            options={{ radiance: 'Radiance', irradiance: 'Irradiance samples' }}
            value={display}
            onChange={(value) => editGroup('cloud', { display: value })}
          />
          <button
            type="button"
            className="text-button"
            title="The truth for the same mesh, light and camera"
            onClick={compareWithRandomWalk}
          >
            Compare with the random walk
          </button>
        </>
      }
      settings={
        <>
          <LightSection hasCloud />
          <CloudSection />
          <CameraSection />
        </>
      }
      statusBar={<CloudStatus status={status} />}
    />
  );
}
