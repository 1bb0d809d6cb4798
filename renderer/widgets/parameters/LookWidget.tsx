import type { ReactElement } from 'react';
import { entryAt } from '../../../core/session/session';
import { Section } from '../../controls/Section';
import { openDialog } from '../../store/dialogs';
import { startPictureExport } from '../../store/exports';
import { attempt } from '../../store/notices';
import { useSession } from '../../store/state';
import { ModelParameters } from '../entries/ModelParameters';
import { MapsSection } from '../maps/MapsSection';
import { MaterialSection } from './MaterialSection';
import { ScaleAndLight } from './ScaleAndLight';
import { Library } from './Library';

const EXPORTS: Record<string, () => void> = {
  Picture: () => attempt(Promise.resolve(undefined).then(startPictureExport)),
  Material: () => openDialog({ kind: 'exportMaterial' }),
  'Game engine': () => openDialog({ kind: 'exportForEngine', target: 'kernel' }),
};

/** The controls for look development, which leave out the models. */
export function LookWidget(): ReactElement {
  return (
    <div className="widget">
      <div className="panel">
        <Section title="Library">
          <Library />
        </Section>
        <MapsSection />
        <ScaleAndLight />
        <MaterialSection />
        <ModelParameters entry={useSession((session) => entryAt(session, session.coat))} />
      </div>
      <div className="button-row look-exports" role="group" aria-label="Export">
        <span className="spacer">Export</span>
        {Object.entries(EXPORTS).map(([label, start]) => (
          <button key={label} type="button" className="text-button" onClick={start}>
            {label}…
          </button>
        ))}
      </div>
    </div>
  );
}
