/** What surrounds a Mitsuba medium's coefficients: its phase function, and the BSDF of the shape that it fills. */
import { InputError } from '../../../core/errors';
import { ROUGHNESS_NOTE } from '../materials/media';
import type { XmlElement } from '../materials/xml';
import type { MitsubaProperties } from './properties';
import { type MitsubaScene, requireResolved } from './scene';

/** The limit on the depth of nested BSDFs and phase functions, which ends a loop of references. */
const MAX_DEPTH = 8;

/** A plugin's children of one kind. An unnamed reference to nothing may be one of them, so it is an error. */
function pluginsIn(scene: MitsubaScene, plugin: XmlElement, tag: string): XmlElement[] {
  return scene
    .childrenOf(plugin)
    .filter(
      (child) =>
        child.tag === tag || (child.tag === 'ref' && [tag, undefined].includes(child.attributes.name)),
    )
    .map(requireResolved);
}

export async function meanCosineOf(
  values: MitsubaProperties,
  medium: XmlElement,
  notes: string[],
): Promise<number> {
  const cosineOf = async (phase: XmlElement, depth: number): Promise<number> => {
    const { type = '' } = phase.attributes;
    if (type === 'isotropic') return 0;
    if (type === 'hg') {
      const g = await values.number(phase, 'g');
      if (g === undefined) notes.push("Its phase function gives no g, so Mitsuba's default of 0.8 is used.");
      return g ?? 0.8;
    }
    notes.push(`Its '${type}' phase function becomes Henyey-Greenstein's with the same mean cosine.`);
    if (type === 'rayleigh') return 0;
    const parts = pluginsIn(values.scene, phase, 'phase');
    const weight = type === 'blendphase' ? await values.number(phase, 'weight') : undefined;
    if (weight === undefined || parts.length !== 2 || depth > MAX_DEPTH)
      throw new InputError(`the mean cosine of its '${type}' phase function cannot be found`);
    return (
      (1 - weight) * (await cosineOf(parts[0], depth + 1)) + weight * (await cosineOf(parts[1], depth + 1))
    );
  };
  const phase = pluginsIn(values.scene, medium, 'phase').at(0);
  return phase ? cosineOf(phase, 0) : 0;
}

/** The dielectric in a plugin, through wrappers such as `bumpmap` and `mask`. */
function dielectricIn(scene: MitsubaScene, plugin: XmlElement, depth = 0): XmlElement | undefined {
  if (plugin.tag === 'bsdf' && /^(rough)?dielectric$/.test(plugin.attributes.type ?? '')) return plugin;
  if (depth > MAX_DEPTH) return undefined;
  for (const bsdf of pluginsIn(scene, plugin, 'bsdf').slice(0, 2)) {
    const found = dielectricIn(scene, bsdf, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** The index of the first shape that the medium fills. In a file with no shapes, it is the first dielectric's. */
export async function boundaryIorOf(
  values: MitsubaProperties,
  medium: XmlElement,
  notes: string[],
): Promise<number> {
  const { scene } = values;
  const shapes = scene.elements.filter(({ tag }) => tag === 'shape');
  // A reference is a copy of its target, which shares the target's children.
  const filled = shapes.filter((shape) =>
    scene
      .childrenOf(shape)
      .some(({ children, attributes }) => children === medium.children && attributes.name !== 'exterior'),
  );
  const loose = scene.elements.filter((each) => each.tag === 'bsdf' && each.parent?.tag === 'scene');
  const holders = shapes.length > 0 ? [medium, ...filled] : [medium, ...loose];
  const dielectrics = holders.flatMap((holder) => dielectricIn(scene, holder) ?? []);
  if (dielectrics.length === 0) {
    notes.push('No dielectric BSDF bounds it, so its index is 1.');
    return 1;
  }
  const iors = [];
  for (const dielectric of dielectrics) iors.push(await values.relativeIor(dielectric));
  if (new Set(iors).size > 1)
    notes.push('Several dielectrics may bound it, and the index is that of the first.');
  if (dielectrics[0].attributes.type === 'roughdielectric') notes.push(ROUGHNESS_NOTE);
  return iors[0];
}
