import type { ReactElement } from 'react';
import { Select } from '../../controls/choices';
import { editSession } from '../../store/session';
import { useSession } from '../../store/state';

export function CoatSelect(): ReactElement {
  const [brdfs, coat] = [useSession((session) => session.brdfs), useSession((session) => session.coat)];
  return (
    <Select<string>
      label="Coat"
      help="A BRDF whose reflection is added to the point cloud and the spheres"
      options={{ '': 'none', ...Object.fromEntries(brdfs.map(({ path, name }) => [path, name])) }}
      value={coat ?? ''}
      onChange={(path) => editSession({ coat: path || undefined })}
    />
  );
}
