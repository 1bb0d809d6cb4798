import type { ReactElement } from 'react';
import { defaultExposure } from '../../../core/session/lighting';
import { QUANTITIES } from '../../../core/session/quantities';
import { DEFAULT_SESSION } from '../../../core/session/session';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';

export function CameraSection(): ReactElement {
  const tone = useSession((session) => session.tone);
  const fov = useSession((session) => session.camera.fov);
  const initialTone = {
    ...DEFAULT_SESSION.tone,
    exposure: useSession((session) => defaultExposure(session.lighting)),
  };
  return (
    <Section title="Camera">
      {(['exposure', 'gamma'] as const).map((key) => (
        <Slider
          key={key}
          quantity={QUANTITIES[key]}
          value={tone[key]}
          initial={initialTone[key]}
          onChange={(value) => editGroup('tone', { [key]: value })}
        />
      ))}
      <Slider
        quantity={QUANTITIES.fov}
        value={fov}
        initial={DEFAULT_SESSION.camera.fov}
        onChange={(value) => editGroup('camera', { fov: value })}
      />
    </Section>
  );
}
