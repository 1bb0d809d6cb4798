import { SlidersHorizontal } from 'lucide-react';
import { type ReactElement, useContext } from 'react';
import { IconButton } from '../controls/IconButton';
import { WidgetContext } from './widget-context';

/** Opens and closes a widget's panel of settings. */
export function SettingsButton({ label }: { label: string }): ReactElement {
  const { showsSettings, setShowsSettings } = useContext(WidgetContext);
  return (
    <IconButton
      icon={SlidersHorizontal}
      label={label}
      pressed={showsSettings}
      onClick={() => setShowsSettings(!showsSettings)}
    />
  );
}
