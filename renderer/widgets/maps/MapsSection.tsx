import type { ReactElement } from 'react';
import { usesEnvironment } from '../../../core/session/lighting';
import { Section } from '../../controls/Section';
import { editSession } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { CoatOffer } from './CoatOffer';
import { MapFields } from './MapFields';

const OFFERED_COAT = 'ggx.brdf';

/** The maps of the explorer's geometry. */
export function MapsSection(): ReactElement {
  const maps = useSession((session) => session.maps);
  // The mirror reflection of an environment takes the maps as a coat does.
  const hasCoat = useSession(
    ({ coat, lighting }) => coat !== undefined || (lighting.showsSurface && usesEnvironment(lighting)),
  );
  const offered = useStore(({ bundled }) => bundled?.brdfs.find(({ name }) => name === OFFERED_COAT));
  return (
    <Section title="Maps">
      <MapFields holder="geometry" />
      <CoatOffer
        idle={(['normal', 'roughness'] as const).filter((role) => maps?.[role] && !hasCoat)}
        needs="a coat to show in the point cloud"
        action="Add a coat"
        onClick={() => editSession({ coat: offered?.path })}
      />
    </Section>
  );
}
