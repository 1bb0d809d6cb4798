import type { ReactElement } from 'react';
import { entryAt, selectedEntry } from '../../../core/session/session';
import { useSession } from '../../store/state';
import { ModelList } from '../entries/ModelList';
import { ModelParameters } from '../entries/ModelParameters';
import { Tuner } from '../entries/Tuner';
import { MapsSection } from '../maps/MapsSection';
import { MaterialSection } from './MaterialSection';
import { MeasuredSection } from './MeasuredSection';
import { ScaleAndLight } from './ScaleAndLight';

export function ParametersWidget(): ReactElement {
  const selected = useSession(selectedEntry);
  return (
    <div className="panel">
      <ScaleAndLight />
      <MaterialSection />
      <ModelList list="models" />
      <ModelParameters entry={selected} />
      <Tuner entry={selected} closed />
      <MeasuredSection />
      <MapsSection />
      <ModelParameters entry={useSession((session) => entryAt(session, session.coat))} />
    </div>
  );
}
