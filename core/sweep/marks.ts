import type { Material, Preset } from '../optics/material';
import { CHANNEL_NAMES, CHANNELS } from '../optics/rgb';
import { CHANNEL_COLORS, REFERENCE_COLOR } from '../session/colors';
import type { Mark } from './heat-map';
import { reducedAlbedo } from './media';

const GREEN = 1;

/** A mark for each channel of the material, or one if it is grey. */
export function materialMarks(material: Material): Mark[] {
  const [albedo, { g }] = [reducedAlbedo(material), material];
  if (albedo.every((value) => value === albedo[GREEN]))
    return [{ label: 'The material', albedo: albedo[GREEN], g, color: REFERENCE_COLOR }];
  return CHANNELS.map((c) => ({
    label: `The material's ${CHANNEL_NAMES[c]}`,
    albedo: albedo[c],
    g,
    color: CHANNEL_COLORS.full[c],
  }));
}

export function presetMark({ label, material }: Preset): Mark {
  return { label, albedo: reducedAlbedo(material)[GREEN], g: material.g };
}
