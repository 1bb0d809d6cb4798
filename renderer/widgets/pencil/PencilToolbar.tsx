import { House, SlidersHorizontal } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../../controls/IconButton';
import { type Exportable, useSession } from '../../store/state';
import { ExportButton } from '../ExportButton';
import { FigureExports, type FigureFormat } from '../FigureExports';
import { SettingButtons } from '../SettingField';

interface Props {
  onResetView: () => void;
  onExport?: (format: FigureFormat) => void;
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
      <FigureExports onExport={onExport} />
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
