import type { ReactElement } from 'react';
import { ENGINE_EXPORTS, ENGINE_TARGETS } from '../../../core/techniques/engine-exports';
import type { View } from '../../../core/views';
import { openDialog } from '../../store/dialogs';
import { CompareButton } from './CompareButton';

/** The toolbar of a real-time technique's widget. */
export function TechniqueTools({ view }: { view: View }): ReactElement {
  const target = ENGINE_TARGETS.find((each) => ENGINE_EXPORTS[each].view === view);
  return (
    <>
      <CompareButton view={view} />
      {target && (
        <button
          type="button"
          className="text-button"
          data-help="What an engine needs to draw this picture"
          onClick={() => openDialog({ kind: 'exportForEngine', target })}
        >
          Export the {ENGINE_EXPORTS[target].noun}…
        </button>
      )}
    </>
  );
}
