/** The measured media that pbrt and Mitsuba 0.6 know by name. Both tables have the bundled presets' sources. */
import { InputError } from '../../../core/errors';
import { JENSEN_PRESETS, type Preset, PRESETS } from '../../../core/optics/material';
import narasimhan from '../../../presets/narasimhan.json';

const MEASURED = [...JENSEN_PRESETS, ...PRESETS.filter(({ credit }) => credit === narasimhan.credit)];

/** Mitsuba's spellings. */
const ALIASES = new Map([
  ['budweiserbeder', 'budweiserbeer'],
  ['orangejuicepowder', 'orangepowder'],
]);

const keyOf = (name: string): string => name.toLowerCase().replaceAll(/[^a-z\d]/g, '');

/** Its coefficients are per mm, and its scattering is reduced. */
export function measuredMedium(name: string): Preset {
  const key = ALIASES.get(keyOf(name)) ?? keyOf(name);
  const preset = MEASURED.find((each) => keyOf(each.name) === key);
  if (!preset)
    throw new InputError(`'${name}' is not the name of a measured medium, such as Skin1 or Marble`);
  return preset;
}
