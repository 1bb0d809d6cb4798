import type { ReactElement } from 'react';
import { entryAt, selectedEntry } from '../../../core/session/session';
import { Section } from '../../controls/Section';
import { useSession } from '../../store/state';
import { ModelList } from '../entries/ModelList';
import { ModelParameters } from '../entries/ModelParameters';
import { Tuner } from '../entries/Tuner';
import { MapsSection } from '../maps/MapsSection';
import { SettingField } from '../SettingField';
import { MaterialSection } from './MaterialSection';
import { MeasuredSection } from './MeasuredSection';
import { RealSizeButton } from './RealSizeButton';

export function ParametersWidget(): ReactElement {
  const selected = useSession(selectedEntry);
  return (
    <div className="panel">
      <ModelList list="models" />
      <ModelParameters entry={selected} />
      <Tuner entry={selected} closed />
      <MeasuredSection />
      <MaterialSection />
      <Section title="Scale and light">
        <SettingField of="scale" />
        <RealSizeButton />
        <SettingField of="light.theta" always />
        <SettingField of="light.phi" always />
      </Section>
      <MapsSection />
      <ModelParameters entry={useSession((session) => entryAt(session, session.coat))} />
    </div>
  );
}
