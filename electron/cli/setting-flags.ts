/** The flags that settings declare. */
import { Option } from 'commander';
import { type Patch, patched, setAll, settingValue } from '../../core/session/patch';
import { DEFAULT_SESSION } from '../../core/session/session';
import type { Setting } from '../../core/session/setting';
import { SETTING_KEYS, type SettingKey, SETTINGS } from '../../core/session/settings';
import { commandLineDefaults } from './defaults';
import { choiceFlag, numberFlag } from './flags';

export interface SettingFlag {
  option: Option;
  /** The settings that it sets. */
  keys: SettingKey[];
}

const DEFAULTS = patched(DEFAULT_SESSION, commandLineDefaults());

function optionOf(usage: string, keys: SettingKey[]): Option {
  const setting: Setting = SETTINGS[keys[0]];
  if (setting.kind === 'toggle')
    return new Option(usage, usage.startsWith('--no-') ? `Turns this off: ${setting.help}` : setting.help);
  if (setting.kind !== 'number' && setting.kind !== 'choice')
    throw new Error(`${keys[0]} cannot have a flag.`);
  const option =
    setting.kind === 'number' ? numberFlag(usage, setting) : choiceFlag(usage, setting.help, setting.values);
  const defaults = new Set(keys.map((key) => settingValue(DEFAULTS, key)));
  // The default exposure depends on the lighting.
  return defaults.size === 1 && keys[0] !== 'tone.exposure' ? option.default([...defaults][0]) : option;
}

/** Each setting's flag, keyed by Commander's name for its value, such as `maxDepth`. */
export const SETTING_FLAGS: Record<string, SettingFlag> = Object.fromEntries(
  [...new Set(SETTING_KEYS.flatMap((key) => SETTINGS[key].flag ?? []))].map((usage) => {
    const keys = SETTING_KEYS.filter((key) => SETTINGS[key].flag === usage);
    const option = optionOf(usage, keys);
    return [option.attributeName(), { option, keys }];
  }),
);

export function settingOptions(...names: string[]): Option[] {
  return names.map((name) => SETTING_FLAGS[name].option);
}

export function settingsPatch(typed: Record<string, unknown>): Patch {
  const given = Object.entries(SETTING_FLAGS).filter(([name]) => typed[name] !== undefined);
  return Object.assign({}, ...given.map(([name, { keys }]) => setAll(keys, typed[name]))) as Patch;
}
