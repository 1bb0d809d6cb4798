import { SETTINGS } from '../../../core/session/settings';

export const SCENE_UNIT = {
  ...SETTINGS.scale,
  label: 'Scene unit',
  help: "The length of one unit in the other program's scene. Type 1 m or 1 cm.",
};
