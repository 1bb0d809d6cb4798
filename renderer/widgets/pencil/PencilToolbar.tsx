import { House } from 'lucide-react';
import type { ReactElement } from 'react';
import type { KeyOfKind } from '../../../core/session/settings';
import { IconButton } from '../../controls/IconButton';
import { type Exportable, useSession } from '../../store/state';
import { ExportButton } from '../ExportButton';
import { FigureExports, type FigureFormat } from '../FigureExports';
import { SettingButtons, SettingField } from '../SettingField';
import { SettingsButton } from '../SettingsButton';

interface Props {
  onResetView: () => void;
  onExport?: (format: FigureFormat) => void;
  view: () => Exportable | undefined;
}

/** A row of buttons, or a drop-down list where the widget is narrow. The style sheet shows one of them. */
function Choice({ of: key }: { of: KeyOfKind<'choice'> }): ReactElement {
  return (
    <>
      <SettingButtons of={key} />
      <SettingField of={key} />
    </>
  );
}

export function PencilToolbar({ onResetView, onExport, view }: Props): ReactElement {
  const isProfile = useSession(({ plot }) => plot.mode === 'profile');
  return (
    <div className="toolbar pencil-toolbar">
      <IconButton icon={House} label="Reset the view (Home)" onClick={onResetView} />
      <Choice of="plot.mode" />
      {isProfile && <Choice of="plot.yScale" />}
      <Choice of="plot.channel" />
      <span className="spacer" />
      <FigureExports onExport={onExport} />
      <ExportButton view={view} />
      <SettingsButton label="Plot settings" />
    </div>
  );
}
