import { House, SlidersHorizontal } from 'lucide-react';
import type { ReactElement } from 'react';
import { Segmented } from '../../controls/choices';
import { IconButton } from '../../controls/IconButton';
import { editGroup } from '../../store/session';
import { type Exportable, useSession } from '../../store/state';
import { ExportButton } from '../ExportButton';

interface Props {
  onResetView: () => void;
  onExport: (format: 'csv' | 'svg') => void;
  view: () => Exportable;
  showsSettings: boolean;
  onShowSettings: (shows: boolean) => void;
}

export function PencilToolbar({
  onResetView,
  onExport,
  view,
  showsSettings,
  onShowSettings,
}: Props): ReactElement {
  const { yScale, channel } = useSession((session) => session.plot);
  return (
    <div className="toolbar">
      <IconButton icon={House} label="Reset the view (Home)" onClick={onResetView} />
      <Segmented
        help="How values are spaced"
        label="Value axis"
        options={{ linear: 'Linear', log: 'Log', sqrt: 'Root' }}
        value={yScale}
        onChange={(value) => editGroup('plot', { yScale: value })}
      />
      <Segmented
        help="The channel that is plotted"
        label="Channel"
        options={{ luminance: 'Luminance', red: 'R', green: 'G', blue: 'B' }}
        value={channel}
        onChange={(value) => editGroup('plot', { channel: value })}
      />
      <span className="spacer" />
      {(['csv', 'svg'] as const).map((format) => (
        <button key={format} type="button" className="text-button" onClick={() => onExport(format)}>
          Export {format.toUpperCase()}
        </button>
      ))}
      <ExportButton view={view} />
      <IconButton
        icon={SlidersHorizontal}
        label="Plot settings"
        pressed={showsSettings}
        onClick={() => onShowSettings(!showsSettings)}
      />
    </div>
  );
}
