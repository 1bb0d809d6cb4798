import { type ReactElement, useContext, useRef } from 'react';
import type { BrdfView } from '../../../core/session/brdf-view';
import { entryAt } from '../../../core/session/session';
import { Section } from '../../controls/Section';
import { type Exportable, useSession } from '../../store/state';
import { CoatSelect } from '../entries/CoatSelect';
import { ModelList } from '../entries/ModelList';
import { ModelParameters } from '../entries/ModelParameters';
import { ExportButton } from '../ExportButton';
import { FigureExports } from '../FigureExports';
import { SettingButtons, SettingField, SettingFields } from '../SettingField';
import { SettingsButton } from '../SettingsButton';
import { WidgetContext } from '../widget-context';
import { BrdfPlot } from './BrdfPlot';
import { Lobe } from './Lobe';
import { Slice } from './Slice';
import { type SliceState, useSlice } from './use-slice';

const DESCRIPTIONS: Record<BrdfView['plot'], string> = {
  polar: 'Luminance in each direction of the plane of incidence',
  view: 'Luminance over the viewing angle, in the plane of incidence',
  half: 'Luminance over the angle between the half vector and the normal',
  difference: 'Luminance over the angle between the light and the half vector',
  albedo: 'The fraction of light that is reflected, over the angle of incidence',
  lobe: 'The selected BRDF in every direction. Yellow points to the light. Drag to turn it',
  slice:
    'The selected BRDF. Its highlight is on the left, Fresnel reflection at the top, and retroreflection at the bottom',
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

function SliceSection({ exportFigure }: SliceState): ReactElement {
  return (
    <Section title="View">
      <SettingField of="brdfView.phiD" />
      <SettingField of="brdfView.phi" label="φh" />
      <SettingFields
        of={[
          'brdfView.exposure',
          'brdfView.gamma',
          'brdfView.sqrtThetaH',
          'brdfView.timesCosine',
          'brdfView.chroma',
        ]}
      />
      <CoatSelect />
      <div className="button-row">
        <FigureExports onExport={exportFigure} />
      </div>
    </Section>
  );
}

export function BrdfWidget(): ReactElement {
  const view = useSession((session) => session.brdfView);
  const entry = useSession((session) => entryAt(session, session.brdfView.selected));
  const { showsSettings } = useContext(WidgetContext);
  const exportable = useRef<() => Exportable | undefined>(undefined);
  const [isSlice, slice] = [view.plot === 'slice', useSlice(view, entry)];
  return (
    <div className="widget">
      <div className="toolbar">
        <SettingButtons of="brdfView.plot" />
        <span className="spacer" />
        <ExportButton view={() => (isSlice ? slice.exportable : exportable.current?.())} />
        <SettingsButton label="BRDF settings" />
      </div>
      <div className="widget-body">
        {view.plot === 'lobe' ? (
          <Lobe {...{ view, entry, exportable }} />
        ) : isSlice ? (
          <Slice {...slice} />
        ) : (
          <BrdfPlot {...{ view, exportable }} />
        )}
        {showsSettings && (
          <div className="panel side-panel">
            <ModelList list="brdfs" />
            {isSlice ? <SliceSection {...slice} /> : <ViewSection view={view} />}
            <ModelParameters entry={entry} />
          </div>
        )}
      </div>
      <div className="status-bar">
        <span className="status-text">{DESCRIPTIONS[view.plot]}</span>
      </div>
    </div>
  );
}
