/** Reads and changes settings by key, in a `Session` or in a `RenderJob`, which has the same groups. */
import type { Session } from './session';
import type { SettingKey, ValueOf } from './settings';

/** New values for settings, or for whole parts of a session. They are applied in their order. */
export type Patch = Partial<Session> & { [Key in SettingKey]?: ValueOf<Key> };

type Fields = Record<string, unknown>;

export function settingValue<Key extends SettingKey>(holder: object, key: Key): ValueOf<Key> {
  return key.split('.').reduce<unknown>((part, name) => (part as Fields)[name], holder) as ValueOf<Key>;
}

/** A copy with the patches applied. A group in which nothing changes keeps its identity. */
export function patched<Holder extends object>(holder: Holder, ...patches: Patch[]): Holder {
  const result = { ...holder } as Fields;
  for (const [key, value] of patches.flatMap((patch) => Object.entries(patch))) {
    const [name, member] = key.split('.');
    const group = result[name] as Fields;
    if (!member) result[name] = value;
    else if (group[member] !== value) result[name] = { ...group, [member]: value };
  }
  return result as Holder;
}

/** A patch that gives all these settings the same value. */
export function setAll(keys: readonly SettingKey[], value: unknown): Patch {
  return Object.fromEntries(keys.map((key) => [key, value]));
}
