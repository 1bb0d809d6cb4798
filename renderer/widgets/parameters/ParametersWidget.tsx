import type { ReactElement } from 'react';
import { QUANTITIES } from '../../../core/session/quantities';
import { DEFAULT_SESSION, entryAt, selectedEntry } from '../../../core/session/session';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editGroup, editSession } from '../../store/session';
import { useSession } from '../../store/state';
import { ModelList } from '../entries/ModelList';
import { ModelParameters } from '../entries/ModelParameters';
import { MaterialSection } from './MaterialSection';
import { MeasuredSection } from './MeasuredSection';

export function ParametersWidget(): ReactElement {
  return (
    <div className="panel">
      <ModelList list="models" />
      <ModelParameters entry={useSession(selectedEntry)} />
      <MeasuredSection />
      <MaterialSection />
      <SceneSection />
      <ModelParameters entry={useSession((session) => entryAt(session, session.coat))} />
    </div>
  );
}

function SceneSection(): ReactElement {
  const scale = useSession((session) => session.scale);
  const light = useSession((session) => session.light);
  return (
    <Section title="Scale and light">
      <Slider
        quantity={QUANTITIES.scale}
        value={scale}
        initial={DEFAULT_SESSION.scale}
        onChange={(value) => editSession({ scale: value })}
      />
      {(['theta', 'phi'] as const).map((angle) => (
        <Slider
          key={angle}
          quantity={QUANTITIES[angle]}
          value={light[angle]}
          initial={DEFAULT_SESSION.light[angle]}
          onChange={(value) => editGroup('light', { [angle]: value })}
        />
      ))}
    </Section>
  );
}
