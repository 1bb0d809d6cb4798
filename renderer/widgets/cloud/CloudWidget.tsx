import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../../controls/IconButton';
import { saveCloud } from '../../store/files';
import { attempt } from '../../store/notices';
import { useStore } from '../../store/state';
import { CameraSection } from '../picture/CameraSection';
import { CompareButton } from '../picture/CompareButton';
import { LightSection } from '../picture/LightSection';
import { PictureFrame } from '../picture/PictureFrame';
import { useView } from '../picture/use-view';
import { ViewSections } from '../picture/ViewSections';
import { SettingButtons } from '../SettingField';
import { CloudStatus } from './CloudStatus';

export function CloudWidget(): ReactElement {
  const picture = useView({ view: 'cloud' });
  const hasCloud = useStore((state) => state.geometry !== undefined);
  return (
    <PictureFrame
      name="Point-cloud"
      {...picture}
      initialTool="orbit"
      toolbar={
        <>
          <IconButton
            icon={Download}
            label="Save the cloud as PTC"
            disabled={!hasCloud}
            onClick={() => attempt(saveCloud())}
          />
          <SettingButtons of="cloud.display" />
          <CompareButton view="cloud" />
        </>
      }
      settings={
        <>
          <LightSection views={['cloud']} />
          <ViewSections views={['cloud']} />
          <CameraSection />
        </>
      }
      statusBar={<CloudStatus status={picture.status} />}
    />
  );
}
