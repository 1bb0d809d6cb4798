import type { Rgb } from '../optics/rgb';
import { TONE } from '../session/lighting';
import { EnumLayout } from './packing';

export const VIEW_TRANSFORM = new EnumLayout('TRANSFORM', TONE.transform.values);

/** The colours of a difference image, where the first picture is the brighter or the darker. */
export const BRIGHTER: Rgb = [1, 0.45, 0.15];
export const DARKER: Rgb = [0.2, 0.55, 1];

/** Exposed radiance is clamped to this before a view transform, which would overflow. Each shows it as white. */
export const MAX_EXPOSED = 1e6;
