import type { ReactElement } from 'react';
import { QUANTITIES } from '../../../core/session/quantities';
import { DEFAULT_EXPOSURE, DEFAULT_SESSION } from '../../../core/session/session';
import { Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { setPointCount } from '../../store/geometry';
import { editGroup, setLighting } from '../../store/session';
import { useSession } from '../../store/state';

export function CloudSettings(): ReactElement {
  const cloud = useSession((session) => session.cloud);
  const tone = useSession((session) => session.tone);
  const fov = useSession((session) => session.camera.fov);
  const initialTone = { ...DEFAULT_SESSION.tone, exposure: DEFAULT_EXPOSURE[cloud.lighting] };
  return (
    <div className="panel side-panel">
      <Section title="Light">
        <Select
          label="Lighting"
          options={{ directional: 'Directional', white: 'White environment' }}
          value={cloud.lighting}
          onChange={setLighting}
        />
        {cloud.lighting === 'directional' && (
          <Select
            label="Shadows"
            help="How the shadow map is read: once, on a grid, or at random over each sample's area"
            options={{ off: 'Off', offset: 'Offset', pcf: 'Percentage-closer', jittered: 'Jittered' }}
            value={cloud.shadows}
            onChange={(shadows) => editGroup('cloud', { shadows })}
          />
        )}
      </Section>
      <Section title="Quality">
        <Slider
          quantity={QUANTITIES.points}
          value={cloud.points}
          initial={DEFAULT_SESSION.cloud.points}
          onChange={setPointCount}
        />
        {cloud.display === 'radiance' &&
          (['epsilon', 'samples'] as const).map((key) => (
            <Slider
              key={key}
              quantity={QUANTITIES[key]}
              value={cloud[key]}
              initial={DEFAULT_SESSION.cloud[key]}
              onChange={(value) => editGroup('cloud', { [key]: value })}
            />
          ))}
      </Section>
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
    </div>
  );
}
