/** All settings of a session, each under a key such as `cloud.epsilon`. */
import { SCENE_SETTINGS } from '../scene/settings';
import { BRDF_VIEW } from './brdf-view';
import { CAMERA } from './camera';
import { CLOUD } from './cloud';
import { COMPARE } from './compare';
import { ERROR_MAP } from './error-map';
import { LIGHT, LIGHTING, TONE } from './lighting';
import { PLOT, REFERENCE_OPTIONS } from './pencil';
import { LENGTH } from './quantities';
import { choice, number, type Setting, type ValuesOf } from './setting';
import { SPHERE } from './sphere';
import { TECHNIQUE } from './technique';
import { TRACING } from './tracing';

// prettier-ignore
export const UNGROUPED = {
  scale: number({ ...LENGTH, label: 'Scale', default: 30, limits: [0.001, 1e5], slider: [1, 2000], flag: '--scale <mm>', help: "The length of the object's longest side" }),
  time: number({ label: 'Time', unit: 's', otherUnits: { ms: 1e-3, min: 60 }, default: 0, limits: [0, 1e6], flag: '--time <seconds>', help: 'The moment that animations show, in seconds. Past its end, each starts again' }),
  cameraMode: choice({ label: 'Camera', default: 'orbit', options: { orbit: 'Orbit', fly: 'Fly', turntable: 'Turntable' }, help: 'Fly with W, A, S and D, sink and rise with Q and E, and slow down with Shift. Dragging looks around' }),
  materialMode: choice({ label: 'Edit the material by', default: 'coefficients', options: { coefficients: 'Coefficients', appearance: 'Appearance' }, help: 'Edit σa and σs, or the reflectance and the mean free path that they give' }),
};

/** Each group is an object of the same name in a session. */
export const GROUPS = {
  light: LIGHT,
  lighting: LIGHTING,
  camera: CAMERA,
  tone: TONE,
  cloud: CLOUD,
  technique: TECHNIQUE,
  sphere: SPHERE,
  tracing: TRACING,
  reference: REFERENCE_OPTIONS,
  plot: PLOT,
  compare: COMPARE,
  errorMap: ERROR_MAP,
  brdfView: BRDF_VIEW,
};

export type GroupValues = { [Name in keyof typeof GROUPS]: ValuesOf<(typeof GROUPS)[Name]> };

type Grouped = typeof GROUPS & { world: typeof SCENE_SETTINGS };
type GroupedKey = { [Name in keyof Grouped]: `${Name}.${keyof Grouped[Name] & string}` }[keyof Grouped];

export const SETTINGS = {
  ...UNGROUPED,
  ...(Object.fromEntries(
    Object.entries({ ...GROUPS, world: SCENE_SETTINGS }).flatMap(([name, group]) =>
      Object.entries<Setting>(group).map(([key, setting]) => [`${name}.${key}`, setting]),
    ),
  ) as {
    [Key in GroupedKey]: Key extends `${infer Name extends keyof Grouped}.${infer Member}`
      ? Grouped[Name][Member & keyof Grouped[Name]]
      : never;
  }),
};

export type SettingKey = keyof typeof UNGROUPED | GroupedKey;
export type ValueOf<Key extends SettingKey> = (typeof SETTINGS)[Key]['default'];
/** The keys of the settings of one kind. */
export type KeyOfKind<Kind extends Setting['kind']> = {
  [Key in SettingKey]: (typeof SETTINGS)[Key]['kind'] extends Kind ? Key : never;
}[SettingKey];

export const SETTING_KEYS = Object.keys(SETTINGS) as SettingKey[];
