import { FolderOpen, X } from 'lucide-react';
import { type ReactElement, useContext, useEffect } from 'react';
import { type LoadedMap, MAP_ROLES, type MapRole } from '../../../core/maps/map';
import { MAP_LABELS } from '../../../core/maps/own-maps';
import { geometryMapRequests, mapKey, type MapRequest, objectMapRequests } from '../../../core/maps/sources';
import { countOf } from '../../../core/numbers';
import { fileNameOf } from '../../../core/session/paths';
import type { Session } from '../../../core/session/session';
import { Select } from '../../controls/choices';
import { IconButton } from '../../controls/IconButton';
import { chooseMap, editMaps, type MapHolder, mapSourcesOf } from '../../store/map-edits';
import { requireMaps } from '../../store/maps';
import { attempt } from '../../store/notices';
import { getState, useSession, useStore } from '../../store/state';
import { WidgetContext } from '../widget-context';
import { MapThumbnail } from './MapThumbnail';

const FIELDS: Record<MapRole, { label: string; help: string }> = {
  color: { label: 'Colour', help: "The total reflectance at each place, in place of the material's" },
  meanFreePath: {
    label: 'Mean free path',
    help: "A grey map that scales the material's mean free path; white leaves it as it is",
  },
  normal: { label: 'Normal', help: "The coat's normals in tangent space, with green up, as in OpenGL" },
  roughness: { label: 'Roughness', help: "A grey map of the coat's roughness" },
};

/** What is loaded for this role. Of several meshes that share a material, the first stands for all. */
function requestOf(session: Session, holder: MapHolder, role: MapRole): MapRequest | undefined {
  const requests =
    holder === 'geometry'
      ? geometryMapRequests(session)
      : session.world.objects
          .filter(({ material }) => material === holder)
          .flatMap((object) => objectMapRequests(object, session));
  return requests.find((each) => each.role === role);
}

function summaryOf({ layers, usesVertexColors }: LoadedMap): string {
  const tiles = layers.flatMap((layer) => layer?.tiles ?? []);
  const count = new Set(tiles.map(({ udim, texels }) => udim ?? texels)).size;
  const largest = tiles.toSorted((a, b) => b.texels.length - a.texels.length).at(0);
  return [
    largest && `${largest.width} × ${largest.height}`,
    largest?.udim ? countOf(count, 'UDIM tile') : count > 1 && countOf(count, 'image'),
    usesVertexColors && 'vertex colours',
  ]
    .filter(Boolean)
    .join(', ');
}

function MapDetails({ holder, role }: { holder: MapHolder; role: MapRole }): ReactElement {
  const { visible } = useContext(WidgetContext);
  const key = useSession((session) => {
    const wanted = requestOf(session, holder, role);
    return wanted && mapKey(wanted);
  });
  const map = useStore(({ maps }) => (key === undefined ? undefined : maps[key]));
  useEffect(() => {
    const wanted = visible && key && !map && requestOf(getState().session, holder, role);
    if (wanted) requireMaps([wanted]);
  }, [visible, key, map, holder, role]);
  const layer = map?.layers.find((each) => each && each.tiles.length > 0);
  const summary = map && summaryOf(map);
  const fault = key === undefined ? 'No mesh file has this material.' : !summary && map?.warnings.at(0);
  return (
    <div className="map-details">
      {layer && <MapThumbnail role={role} layer={layer} />}
      <span
        className={fault ? 'hint warning' : 'hint'}
        role="status"
        aria-label={`About the ${MAP_LABELS[role]}`}
      >
        {fault || (summary ?? 'Reading…')}
      </span>
      <IconButton
        icon={X}
        label={`Clear the ${MAP_LABELS[role]}`}
        onClick={() => editMaps(holder, { [role]: undefined })}
      />
    </div>
  );
}

function MapField({ holder, role }: { holder: MapHolder; role: MapRole }): ReactElement {
  const source = useSession((session) => mapSourcesOf(session, holder)?.[role]);
  const lacksOwn = useStore(({ geometry }) => holder === 'geometry' && !geometry?.ownMaps.includes(role));
  const file = typeof source === 'object' ? source : undefined;
  return (
    <>
      <Select<string>
        {...FIELDS[role]}
        name={`${FIELDS[role].label} map`}
        options={{ none: 'none', auto: "the mesh's own", ...(file && { file: fileNameOf(file.path) }) }}
        disabled={lacksOwn ? ['auto'] : []}
        value={file ? 'file' : source ? 'auto' : 'none'}
        onChange={(value) => editMaps(holder, { [role]: value === 'auto' ? value : undefined })}
      >
        <IconButton
          icon={FolderOpen}
          label={`Choose an image as the ${MAP_LABELS[role]}`}
          onClick={() => attempt(chooseMap(holder, role))}
        />
      </Select>
      {source && <MapDetails holder={holder} role={role} />}
    </>
  );
}

export function MapFields({ holder }: { holder: MapHolder }): ReactElement[] {
  return MAP_ROLES.map((role) => <MapField key={role} holder={holder} role={role} />);
}
