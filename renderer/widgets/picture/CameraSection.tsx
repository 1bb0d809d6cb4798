import type { ReactElement } from 'react';
import { defaultExposure, TONE } from '../../../core/session/lighting';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editSession } from '../../store/session';
import { useSession } from '../../store/state';
import { SettingFields } from '../SettingField';

export function CameraSection(): ReactElement {
  return (
    <Section title="Camera">
      <Slider
        quantity={TONE.exposure}
        value={useSession(({ tone }) => tone.exposure)}
        initial={useSession(({ lighting }) => defaultExposure(lighting))}
        onChange={(value) => editSession({ 'tone.exposure': value })}
      />
      <SettingFields of={['tone.transform', 'tone.gamma', 'camera.fov']} />
    </Section>
  );
}
