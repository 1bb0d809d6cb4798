import { House, SlidersHorizontal } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../../controls/IconButton';
import { type Exportable, useSession } from '../../store/state';
import { ExportButton } from '../ExportButton';
import { SettingButtons } from '../SettingField';

interface Props {
  onResetView: () => void;
  /** It is missing while there is nothing to export. */
  onExport?: (format: 'csv' | 'svg') => void;
  view: () => Exportable | undefined;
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
  const isProfile = useSession(({ plot }) => plot.mode === 'profile');
  return (
    <div className="toolbar pencil-toolbar">
      <IconButton icon={House} label="Reset the view (Home)" onClick={onResetView} />
      <SettingButtons of="plot.mode" />
      {isProfile && <SettingButtons of="plot.yScale" />}
      <SettingButtons of="plot.channel" />
      <span className="spacer" />
      {(['csv', 'svg'] as const).map((format) => (
        <button
          key={format}
          type="button"
          className="text-button"
          disabled={!onExport}
          onClick={() => onExport?.(format)}
        >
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
