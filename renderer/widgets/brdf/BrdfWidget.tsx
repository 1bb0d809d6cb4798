import { type ReactElement, useRef } from 'react';
import type { BrdfView } from '../../../core/session/brdf-view';
import { entryAt } from '../../../core/session/session';
import { Section } from '../../controls/Section';
import { type Exportable, useSession } from '../../store/state';
import { CoatSelect } from '../entries/CoatSelect';
import { ModelList } from '../entries/ModelList';
import { ModelParameters } from '../entries/ModelParameters';
import { ExportButton } from '../ExportButton';
import { SettingButtons, SettingField, SettingFields } from '../SettingField';
import { BrdfPlot } from './BrdfPlot';
import { Lobe } from './Lobe';

const DESCRIPTIONS: Record<BrdfView['plot'], string> = {
  polar: 'Luminance in each direction of the plane of incidence',
  view: 'Luminance over the viewing angle, in the plane of incidence',
  half: 'Luminance over the angle between the half vector and the normal',
  difference: 'Luminance over the angle between the light and the half vector',
  albedo: 'The fraction of light that is reflected, over the angle of incidence',
  lobe: 'The selected BRDF in every direction. Yellow points to the light. Drag to turn it',
};

function ViewSection({ view: { plot } }: { view: BrdfView }): ReactElement {
  const holdsAngle = plot === 'half' || plot === 'difference';
  return (
    <Section title="View">
      {holdsAngle && <SettingField of="brdfView.heldAngle" label={plot === 'half' ? 'Held θd' : 'Held θh'} />}
      {!holdsAngle && plot !== 'albedo' && <SettingField of="brdfView.theta" />}
      <SettingField of="brdfView.phi" />
      {plot !== 'albedo' && <SettingFields of={['brdfView.timesCosine', 'brdfView.logarithmic']} />}
      <CoatSelect />
    </Section>
  );
}

export function BrdfWidget(): ReactElement {
  const view = useSession((session) => session.brdfView);
  const entry = useSession((session) => entryAt(session, session.brdfView.selected));
  const exportable = useRef<() => Exportable | undefined>(undefined);
  return (
    <div className="widget">
      <div className="toolbar">
        <SettingButtons of="brdfView.plot" />
        <span className="spacer" />
        <ExportButton view={() => exportable.current?.()} />
      </div>
      <div className="widget-body">
        {view.plot === 'lobe' ? (
          <Lobe {...{ view, entry, exportable }} />
        ) : (
          <BrdfPlot {...{ view, exportable }} />
        )}
        <div className="panel side-panel">
          <ModelList list="brdfs" />
          <ViewSection view={view} />
          <ModelParameters entry={entry} />
        </div>
      </div>
      <div className="status-bar">
        <span className="status-text">{DESCRIPTIONS[view.plot]}</span>
      </div>
    </div>
  );
}
