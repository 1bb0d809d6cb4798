import type { Rgb } from '../optics/rgb';

/** The colours of a difference image, where the first picture is the brighter or the darker. */
export const BRIGHTER: Rgb = [1, 0.45, 0.15];
export const DARKER: Rgb = [0.2, 0.55, 1];
