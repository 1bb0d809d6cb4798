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

/** It traces rays through a world, so it takes no coat, and its directional light may have a width. */
export function isTraced(view: View): view is 'scene' | 'random-walk' {
  return view === 'scene' || view === 'random-walk';
}

/** It takes only a material, and no model. */
export function isTruth(view: View): boolean {
  return view === 'sphere-reference' || view === 'random-walk';
}
