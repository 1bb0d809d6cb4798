/** The views that draw a picture, by their names on the command line. */
export const VIEW_NAMES = {
  cloud: 'Point Cloud',
  'sphere-model': 'Model Sphere',
  'sphere-reference': 'Reference Sphere',
};
export type View = keyof typeof VIEW_NAMES;
