import { MILLIMETRES_IN, parseQuantity } from '../../core/session/quantities';
import { SETTINGS } from '../../core/session/settings';

/** The value of `--scene-unit` in mm: a unit such as cm, or a length such as 25.4mm. */
export function parseSceneUnit(text: string): number {
  return Object.hasOwn(MILLIMETRES_IN, text) ? MILLIMETRES_IN[text] : parseQuantity(text, SETTINGS.scale);
}
