import { House, SlidersHorizontal } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../../controls/IconButton';
import type { Exportable } from '../../store/state';
import { ExportButton } from '../ExportButton';
import { SettingButtons } from '../SettingField';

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
  return (
    <div className="toolbar">
      <IconButton icon={House} label="Reset the view (Home)" onClick={onResetView} />
      <SettingButtons of="plot.yScale" />
      <SettingButtons of="plot.channel" />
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
