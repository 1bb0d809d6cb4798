/** The views that draw a picture, by their names on the command line. */
export const VIEW_NAMES = {
  cloud: 'Point Cloud',
  'sphere-model': 'Model Sphere',
  'sphere-reference': 'Reference Sphere',
  scene: 'Scene',
  'random-walk': 'Random Walk',
};
export type View = keyof typeof VIEW_NAMES;

export function isSphere(view: View): boolean {
  return view === 'sphere-model' || view === 'sphere-reference';
}

/** It takes only a material, and no model. */
export function isTruth(view: View): boolean {
  return view === 'sphere-reference' || view === 'random-walk';
}
