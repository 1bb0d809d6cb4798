import type { BundledWorkspace } from './workspaces';

export interface Example {
  /** The name of its file in presets/sessions, and of its thumbnail in renderer/thumbnails. */
  name: string;
  title: string;
  /** The one thing that it shows. */
  lesson: string;
  workspace: BundledWorkspace;
}

/** The example that the app starts with. */
export const FIRST_EXAMPLE = 'nautilus';

// prettier-ignore
export const GALLERY: Example[] = [
  { name: FIRST_EXAMPLE, workspace: 'Explore', title: 'Thickness makes the colour', lesson: 'One material, in walls of 0.5 to 4 mm. The longer the path, the more blue and green it absorbs.' },
  { name: 'three-sizes', workspace: 'Scene', title: 'Size makes the look', lesson: 'The same jade at 10, 30 and 90 mm. The glow keeps its depth, so a large object looks opaque.' },
  { name: 'thin-walls', workspace: 'Compare', title: 'Where the dipole fails', lesson: 'Diffusion assumes a thick, flat medium. Lit from behind, thin walls are far from the truth.' },
  { name: 'strong-absorption', workspace: 'Explore', title: 'Absorption breaks diffusion', lesson: 'In ketchup most light scatters only once, so the dipoles miss the peak of the profile.' },
  { name: 'fitted-model', workspace: 'Write', title: 'A model that fits', lesson: 'Five fitted lobes stay close to the reference in every medium of the error map.' },
  { name: 'shadow-edges', workspace: 'Look', title: 'Red bleeds into shadows', lesson: 'Under a chequered light, skin carries red further than blue, which tints every edge.' },
  { name: 'game-engine', workspace: 'Compare', title: 'What a game engine loses', lesson: 'A separable blur sees only the lit pixels on screen. The table gives its error and its frame time.' },
  { name: 'still-life', workspace: 'Scene', title: 'Measured materials', lesson: 'Marble, skin and milk by random walks, beside a ring that the selected model shades.' },
  { name: 'boundaries', workspace: 'Scene', title: 'The boundary matters', lesson: 'One medium behind each kind of boundary, which changes both its highlights and its colour.' },
  { name: 'anemone', workspace: 'Scene', title: 'Translucency in real time', lesson: 'An animated mesh in the hybrid renderer, which rasterizes it and traces its shadows.' },
  { name: 'glass-and-fields', workspace: 'Scene', title: 'Glass and distance fields', lesson: 'Shapes that are written as formulas, with refraction and soft shadows.' },
  { name: 'disney-grid', workspace: 'Scene', title: 'The Disney BSDF', lesson: 'Each column of spheres sweeps one of its parameters, from subsurface to transmission.' },
  { name: 'cornell-box', workspace: 'Scene', title: 'Indirect light', lesson: 'The Cornell box, whose walls tint all that they light. Watch the denoiser fade.' },
];
