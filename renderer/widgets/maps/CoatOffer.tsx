import type { ReactElement } from 'react';
import type { MapRole } from '../../../core/maps/map';

interface Props {
  /** The coat's maps that are set and have no effect. */
  idle: MapRole[];
  needs: string;
  action: string;
  onClick: () => void;
}

/** Says which maps have nothing to act on, and offers what they need. */
export function CoatOffer({ idle, needs, action, onClick }: Props): ReactElement | undefined {
  if (idle.length === 0) return undefined;
  return (
    <>
      <p className="hint warning">
        The {idle.join(' and ')} {idle.length > 1 ? 'maps need' : 'map needs'} {needs}.
      </p>
      <button type="button" className="text-button" onClick={onClick}>
        {action}
      </button>
    </>
  );
}
