import type { ReactElement } from 'react';
import { hasInterior } from '../../../core/scene/scene';
import { holderOf, mapSourcesOf } from '../../store/map-edits';
import { editItem } from '../../store/scene';
import { useSession } from '../../store/state';
import { CoatOffer } from './CoatOffer';
import { MapFields } from './MapFields';

/** The maps of a Scene material, if it has an interior. */
export function MaterialMaps({ index }: { index: number }): ReactElement | undefined {
  const holder = useSession((session) => holderOf(session, index));
  const maps = useSession((session) => mapSourcesOf(session, holder));
  const kind = useSession(({ world }) => world.materials[index].kind);
  if (!hasInterior({ kind })) return undefined;
  const isIdle = { normal: kind === 'diffuse', roughness: kind !== 'rough' };
  return (
    <>
      <p className="map-heading">Maps</p>
      {holder === 'geometry' && <p className="hint">These are the maps of the Parameters widget.</p>}
      <MapFields holder={holder} />
      <CoatOffer
        idle={(['normal', 'roughness'] as const).filter((role) => maps?.[role] && isIdle[role])}
        needs="a rough boundary as a coat"
        action="Make it rough"
        onClick={() => editItem('materials', index, { kind: 'rough' })}
      />
    </>
  );
}
