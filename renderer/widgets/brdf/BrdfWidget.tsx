import { type ReactElement, useRef } from 'react';
import { type BrdfView, DEFAULT_BRDF_VIEW } from '../../../core/session/brdf-view';
import { QUANTITIES, type Quantity } from '../../../core/session/quantities';
import { entryAt } from '../../../core/session/session';
import { Checkbox, Segmented } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { editGroup } from '../../store/session';
import { type Exportable, useSession } from '../../store/state';
import { CoatSelect } from '../entries/CoatSelect';
import { ModelList } from '../entries/ModelList';
import { ModelParameters } from '../entries/ModelParameters';
import { ExportButton } from '../ExportButton';
import { BrdfPlot } from './BrdfPlot';
import { Lobe } from './Lobe';

const PLOTS: Record<BrdfView['plot'], [label: string, description: string]> = {
  polar: ['Polar', 'Luminance in each direction of the plane of incidence'],
  view: ['θv', 'Luminance over the angle of the eye, in the plane of incidence'],
  half: ['θh', 'Luminance over the angle between the half vector and the normal'],
  difference: ['θd', 'Luminance over the angle between the light and the half vector'],
  albedo: ['Albedo', 'The share of the light that is reflected, over its angle'],
  lobe: ['3D lobe', 'The selected BRDF in every direction. Yellow points to the light. Drag to turn it'],
};
const LABELS = Object.fromEntries(Object.entries(PLOTS).map(([key, [label]]) => [key, label])) as Record<
  BrdfView['plot'],
  string
>;

function ViewSection({ view }: { view: BrdfView }): ReactElement {
  const { plot } = view;
  const slider = (key: 'theta' | 'phi' | 'heldAngle', quantity: Quantity): ReactElement => (
    <Slider
      quantity={quantity}
      value={view[key]}
      initial={DEFAULT_BRDF_VIEW[key]}
      onChange={(value) => editGroup('brdfView', { [key]: value })}
    />
  );
  const holdsAngle = plot === 'half' || plot === 'difference';
  return (
    <Section title="View">
      {holdsAngle &&
        slider('heldAngle', {
          ...QUANTITIES.incidence,
          label: plot === 'half' ? 'Held θd' : 'Held θh',
          help: 'The other of the two angles',
        })}
      {!holdsAngle &&
        plot !== 'albedo' &&
        slider('theta', {
          ...QUANTITIES.incidence,
          label: 'Incident θ',
          help: 'The angle between the light and the normal',
        })}
      {slider('phi', {
        ...QUANTITIES.phi,
        label: 'Incident φ',
        help: 'The angle from the tangent; it matters to an anisotropic BRDF',
      })}
      {plot !== 'albedo' && (
        <>
          <Checkbox
            label="Multiply by N · L"
            help="Shows reflected radiance in place of the BRDF"
            value={view.timesCosine}
            onChange={(timesCosine) => editGroup('brdfView', { timesCosine })}
          />
          <Checkbox
            label="Logarithmic"
            help="Shows a highlight and its surroundings together"
            value={view.logarithmic}
            onChange={(logarithmic) => editGroup('brdfView', { logarithmic })}
          />
        </>
      )}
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
        <Segmented
          label="BRDF view"
          help="How the enabled BRDFs are shown"
          options={LABELS}
          value={view.plot}
          onChange={(plot) => editGroup('brdfView', { plot })}
        />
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
        <span className="status-text">{PLOTS[view.plot][1]}</span>
      </div>
    </div>
  );
}
