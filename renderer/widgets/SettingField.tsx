import type { ReactElement } from 'react';
import { settingValue } from '../../core/session/patch';
import type { Setting } from '../../core/session/setting';
import { type KeyOfKind, type SettingKey, SETTINGS } from '../../core/session/settings';
import { Checkbox, Segmented, Select } from '../controls/choices';
import { RgbSliders } from '../controls/RgbSliders';
import { Slider } from '../controls/Slider';
import { editSession } from '../store/session';
import { useSession } from '../store/state';

interface Props {
  of: SettingKey;
  /** Shows the field even while its setting has no effect. */
  always?: boolean;
  label?: string;
}

/** The field that a setting's declaration describes. It is hidden while the setting has no effect. */
export function SettingField({ of: key, always, label }: Props): ReactElement | undefined {
  const setting: Setting = { ...SETTINGS[key], ...(label && { label }) };
  const value = useSession((session) => settingValue(session, key));
  const isShown = useSession((session) => always ?? setting.when?.holds(session) ?? true);
  // The setting's kind determines the type of its value, which TypeScript cannot infer.
  const binding = { value: value as never, onChange: (next: unknown) => editSession({ [key]: next }) };
  if (!isShown) return undefined;
  switch (setting.kind) {
    case 'number':
      return <Slider quantity={setting} initial={setting.default} {...binding} />;
    case 'vector':
      return <RgbSliders quantity={setting} {...binding} />;
    case 'toggle':
      return <Checkbox {...setting} {...binding} />;
    case 'choice':
      return <Select<string> {...setting} {...binding} />;
    case 'data':
      return undefined;
  }
}

export function SettingFields({ of: keys }: { of: SettingKey[] }): ReactElement[] {
  return keys.map((key) => <SettingField key={key} of={key} />);
}

/** A choice as a row of buttons, for a toolbar. */
export function SettingButtons({
  of: key,
  onChosen,
}: {
  of: KeyOfKind<'choice'>;
  onChosen?: () => void;
}): ReactElement {
  const { label, help, options } = SETTINGS[key];
  return (
    <Segmented<string>
      {...{ label, help, options }}
      value={useSession((session) => settingValue(session, key))}
      onChange={(value) => {
        editSession({ [key]: value });
        onChosen?.();
      }}
    />
  );
}
