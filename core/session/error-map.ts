/** The settings of the Error Map widget. */
import { DEFAULT_IOR } from '../sweep/media';
import { QUANTITIES } from './quantities';
import { choice, number, toggle, type ValuesOf } from './setting';

// prettier-ignore
export const ERROR_MAP = {
  mode: choice({ label: 'Show', default: 'selected', options: { selected: 'Selected model', best: 'Best model' }, help: "The selected model's error, or which of the enabled models has the least" }),
  measure: choice({ label: 'Error', default: 'profile', options: { profile: 'Profile', total: 'Total' }, help: 'The share of the light that a model misplaces, or the relative error of its total reflectance' }),
  ior: number({ ...QUANTITIES.ior, label: 'η of the map', default: DEFAULT_IOR, slider: [1, 2], step: 0.05 }),
  showsValues: toggle({ label: 'Values', default: true, help: 'Writes each error, in per cent, in its cell' }),
  showsPresets: toggle({ label: 'Presets', default: true, help: "Marks the presets by their green channel's reduced albedo" }),
};
export type ErrorMapOptions = ValuesOf<typeof ERROR_MAP>;
